"""Maps against a dict, and sequences against a list."""

import random
from collections import abc

import numpy as np
import pandas as pd
import pytest
import succinct_dict as sd


@pytest.mark.parametrize("key", [int, lambda i: 50 - i, lambda i: i << 90, lambda i: b"%020d" % i])
@pytest.mark.parametrize("value", [lambda i: 2**64 - 1 - i, lambda i: "αβ"[: i % 3], str])
def test_a_map_agrees_with_a_dict(key, value, layout):
    truth = {key(i): value(i) for i in range(0, 120, 3)}
    m, queries = sd.Map(truth, layout=layout), [key(i) for i in range(130)]
    assert isinstance(m, abc.Mapping)
    assert m == truth == sd.Map(m) == sd.Map(list(truth.items()) * 2)
    assert list(m.items()) == sorted(truth.items()) == list(zip(m, m.values(), strict=True))
    assert list(reversed(m)) == sorted(truth, reverse=True)
    expected = [truth.get(query) for query in queries]
    assert [m.get(query) for query in queries] == m.get_many(queries, None).tolist() == expected
    assert [query in m for query in queries] == [query in truth for query in queries]
    with pytest.raises(KeyError):
        m[key(1)]


def test_defaults_keep_their_value():
    m = sd.Map(pd.Series([7, 2**40], index=[1, 2]))
    assert m.get_many([1, 3]).tolist() == [7, 0]
    assert m.get_many([2, 3], default=-1).tolist() == [2**40, -1]
    assert (m.get_many(3, default="no"), m.get("a", 5), len(sd.Map())) == ("no", 5, 0)
    assert sd.Map({"x": "7"}).get_many(["x", "y"], default="").tolist() == ["7", ""]
    assert repr(m).startswith("Map({1: 7, 2: 1099511627776}, len=2, universe=3,")
    with pytest.raises(TypeError, match="float"):
        m.get_many([1], default=np.nan)
    with pytest.raises(OverflowError, match="default -1"):
        sd.Map({1: 2**63}).get_many([1], default=-1)


@pytest.mark.parametrize(
    ("keys", "values", "error", "cause"),
    [
        (
            [-8, 5, -8],
            [1, 0, 2],
            ValueError,
            "-8 has the value 1 at position 0 and 2 at position 2",
        ),
        ([8, 8], ["a", "b"], ValueError, "value 'a' at position 0 and 'b'"),
        ([1, 2], [1], ValueError, "shape"),
        ([1], np.array([-1]), OverflowError, "value -1 is not from 0"),
        ([1], [2**64], OverflowError, "value 18446744073709551616"),
        ([1, 2], ["a", 3], TypeError, "3 is of type int"),
        ([1, 2], pd.Series(["a", None]), ValueError, "missing"),
        ([1, 2, 3], None, TypeError, "pairs"),
    ],
)
def test_bad_pairs_are_refused_with_their_cause(keys, values, error, cause):
    with pytest.raises(error, match=cause):
        sd.Map(keys, values)


def test_colliding_fingerprints_are_refused():
    with pytest.raises(ValueError, match="raise fingerprint_bits"):
        sd.Map(["a", "b", "c"], [1, 2, 3], fingerprint_bits=1)


@pytest.mark.parametrize("alphabet", [[], [7], [0, 0, 0, 1, 9, 2**32 - 1]])
def test_a_sequence_agrees_with_a_list(alphabet, layout):
    truth = random.Random(2).choices(alphabet, k=300) if alphabet else []
    s = sd.Sequence(truth, layout)
    assert isinstance(s, abc.Sequence)
    assert list(s) == list(reversed(s))[::-1] == s.to_numpy().tolist() == truth
    assert [s[i] for i in range(-len(s), len(s))] == truth * 2
    assert s.get_many(np.arange(-len(s), len(s))).tolist() == truth * 2
    for part in (slice(5, 99), slice(-9, None), slice(None, None, -7), slice(9, 5)):
        assert s[part] == sd.Sequence(truth[part])
    assert s.alphabet().tolist() == sorted(set(truth))
    for symbol in (*alphabet, 5, -1, 2**32, "a"):
        places = [i for i, other in enumerate(truth) if other == symbol]
        assert (symbol in s, s.count(symbol)) == (bool(places), len(places))
        assert s.rank(symbol, 50) == truth[:50].count(symbol)
        assert [s.select(symbol, k) for k in (0, len(places))] == [[*places, None][0], None]
    for symbol in alphabet:
        assert s.index(symbol, 40) == truth.index(symbol, 40)
    for ask in (s.__getitem__, s.get_many):
        with pytest.raises(IndexError):
            ask(len(s))
    with pytest.raises(ValueError, match="not in the sequence"):
        s.index(5)


def test_symbols_have_32_bits():
    assert repr(sd.Sequence(b"AB")).startswith("Sequence([65, 66], len=2,")
    for symbols in ([2**32], np.array([2**32], np.uint64), np.array([-1])):
        with pytest.raises(OverflowError, match=r"not from 0 to 2\^32 - 1"):
            sd.Sequence(symbols)

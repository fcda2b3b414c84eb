"""Sets of each kind of key, against a sorted list."""

import bisect
import ipaddress
import operator
import pickle
import random
import uuid
from collections import abc

import numpy as np
import pytest
import succinct_dict as sd

RANDOM = random.Random(1)
POOLS = {
    "small": list(range(600)),
    "words": [0, 2**64 - 2, 2**64 - 1, *(RANDOM.getrandbits(64) for _ in range(200))],
    "signed": [-(2**63), -1, 0, 2**63 - 1, *(RANDOM.randrange(-999, 999) for _ in range(200))],
    "signed and large": [-1, 2**64 - 1, -(2**100), 2**100, *range(-20, 20)],
    "wide": [0, 2**128 - 1, *(RANDOM.getrandbits(128) for _ in range(100))],
    "wide and crowded": [(high << 100) + low for high in range(9) for low in range(2 * high)],
    "short bytes": [b"\0\0\0", b"a\0\0", *(RANDOM.randbytes(3) for _ in range(100))],
    "digests": [bytes(20), bytes(19) + b"\1", *(RANDOM.randbytes(20) for _ in range(100))],
}


@pytest.mark.parametrize("name", POOLS)
def test_queries_agree_with_a_sorted_list(name, layout):
    pool = POOLS[name]
    given = pool[:4] + pool[4::2]
    keys, s = sorted(set(given)), sd.Set(given + given[:9], layout=layout)
    queries = pool + ([] if isinstance(pool[0], bytes) else [-5, -(2**200), 2**127, 2**200])
    assert (len(s), s.layout, list(s), list(reversed(s))) == (len(keys), layout, keys, keys[::-1])
    assert s.to_numpy().tolist() == s.select(range(len(keys))).tolist() == keys
    assert [x in s for x in queries] == s.contains(queries).tolist() == [x in keys for x in queries]
    ranks = [bisect.bisect_left(keys, x) for x in queries]
    assert s.rank(queries).tolist() == ranks
    assert s.successor(queries).tolist() == [[*keys, None][rank] for rank in ranks]
    before = [[None, *keys][bisect.bisect_right(keys, x)] for x in queries]
    assert s.predecessor(queries).tolist() == [s.predecessor(x) for x in queries] == before
    assert s.range(keys[2], keys[-2]).tolist() == keys[2:-2]
    assert (s.select(-1), s.range(keys[3], keys[1]).size) == (keys[-1], 0)
    assert sorted(s.key_number(keys).tolist()) == list(range(len(keys)))
    assert (s.key_number(queries) >= 0).tolist() == s.hash(queries).is_key.tolist()
    assert s.hash(queries).is_key.tolist() == [x in keys for x in queries]
    s.verify()


def test_the_hash_numbers_both_sides_without_gaps(layout):
    s = sd.Set([10, 20, 30], universe=64, layout=layout)
    is_key, number = s.hash(np.arange(-1, 66))
    assert sorted(number[is_key]) == [0, 1, 2]
    assert sorted(number[~is_key].compressed()) == list(range(61))
    assert np.flatnonzero(number.mask).tolist() == [0, 65, 66]
    assert s.hash(64) == s.hash(2**64 - 1) == (False, None)
    assert sd.Set([5], universe=2**100).hash(2**100 - 1) == (False, 2**100 - 2)


@pytest.mark.parametrize("universe", [None, 0, 1, 2**64, 2**128])
def test_an_empty_set_answers(universe, layout):
    s = sd.Set([], universe, layout)
    assert (len(s), bool(s), list(s), 0 in s, s.successor(0)) == (0, False, [], False, None)
    assert s.contains([0, "a", b"b"]).tolist() == [False] * 3
    assert s.universe == (universe or 0)
    with pytest.raises(IndexError, match="0 is out of range"):
        s.select(0)


OPERANDS = [[], [1, 2, 3], [2, 3, 2**64 - 1], [-7, 2], [-(2**40), -7, 3], [3, 2**100]]


@pytest.mark.parametrize("left", OPERANDS)
@pytest.mark.parametrize("right", OPERANDS)
def test_operators_agree_with_frozenset(left, right):
    a, b, x, y = sd.Set(left), sd.Set(right), frozenset(left), frozenset(right)
    for combine in (operator.or_, operator.and_, operator.sub, operator.xor):
        for result in (combine(a, b), combine(a, y), combine(x, b)):
            assert isinstance(result, sd.Set)
            assert list(result) == sorted(combine(x, y))
    for compare in (operator.le, operator.lt, operator.ge, operator.gt, operator.eq, operator.ne):
        assert compare(a, b) == compare(a, y) == compare(x, b) == compare(x, y)
    assert a.isdisjoint(b) == a.isdisjoint(y) == a.isdisjoint(right) == x.isdisjoint(y)
    assert (a.issubset(right), a.issuperset(right)) == (x <= y, x >= y)


def test_many_sets_combine_at_once(layout):
    first = sd.Set(range(0, 99, 2), layout=layout)
    threes, fives = sd.Set(range(-3, 99, 3)), np.arange(0, 99, 5)
    for name in ("union", "intersection", "difference"):
        result = getattr(first, name)(threes, fives)
        assert result == getattr(set(first), name)(threes, fives.tolist())
        assert result.layout == layout
    assert (fives & first) == first.intersection(fives) == set(range(0, 99, 10))


def test_keys_of_different_kinds_do_not_combine():
    numbers, words = sd.Set([1]), sd.Set(["a"])
    with pytest.raises(TypeError, match="different forms: decimal and text"):
        numbers | words
    with pytest.raises(OverflowError, match="with negative keys"):
        sd.Set([2**127]) | sd.Set([-1])
    assert sd.Set([2**127]) != sd.Set([-1])
    assert not sd.Set([2**127, 5]).isdisjoint(sd.Set([-1, 5]))
    v4, v6 = sd.Set(["10.0.0.7"], key_format="ipv4"), sd.Set(["::1"], key_format="ipv6")
    assert list(v4 | v6) == ["::1", "10.0.0.7"]
    assert numbers != words
    assert numbers.isdisjoint(words)
    assert list(sd.Set([bytes(20)]) | sd.Set() | [b"a" * 20]) == [bytes(20), b"a" * 20]


def test_an_iterable_is_read_in_the_form_of_the_set():
    assert list(sd.Set([], key_format="ipv4") | ["10.0.0.7"]) == ["10.0.0.7"]
    codes = sd.Set(["ab", "f"], key_format="hex")
    assert list(codes | ["1"]) == list(codes | [1]) == list(codes | np.array([1])) == [1, 15, 171]
    assert sd.Set(codes) == codes
    with pytest.raises(TypeError, match="only one of the sets are bytes"):
        sd.Set([b"ab"]) | [1]


def test_it_is_a_set_of_python():
    s = sd.Set(range(-2, 9))
    assert isinstance(s, abc.Set)
    assert b"._set" not in pickle.dumps(s)
    assert hash(s) == hash(frozenset(range(-2, 9)))
    assert [x in s for x in (np.int8(-2), True, "1", b"1", None, (1,))] == [1, 1, 0, 0, 0, 0]
    assert repr(s) == (
        f"Set({{-2, -1, 0, 1, 2, ...}}, len=11, universe=9, layout='blocked', nbytes={s.nbytes})"
    )
    assert s.stats()["file_bits"] == 8 * len(s.to_bytes()) > s.stats()["optimum_bits"]


def test_text_is_kept_as_fingerprints():
    words = ["", "é", "a\0", "b" * 999]
    s = sd.Set(words, fingerprint_bits=40)
    assert s.contains([*words, "a"]).tolist() == [True] * 4 + [False]
    assert list(s) == sorted(sd.fingerprint(word, 40) for word in words)
    assert sd.Set(s) == s == s | ["é"]
    assert sd.fingerprint("abc") == 0x06B05AB6733A6185


def test_other_forms_are_kept_whole():
    ids = [uuid.UUID(int=7), uuid.UUID(int=2**128 - 1)]
    assert list(sd.Set(ids, key_format="uuid")) == [str(each) for each in ids]
    hosts = sd.Set(["10.0.0.7", "::1"], key_format="ip")
    assert ipaddress.ip_address("10.0.0.7") in hosts
    assert "no address" not in hosts
    with pytest.raises(ValueError, match="'no address' is not an IP address"):
        hosts.contains(["no address"])


@pytest.mark.parametrize(
    ("keys", "options", "error", "cause"),
    [
        ([3, 64], {"universe": 64}, ValueError, "64 at position 1 is outside the universe"),
        (np.array([-3, 5]), {"universe": 5}, ValueError, "key 5 at position 1 is outside"),
        ([1, 2**128], {}, OverflowError, "position 1 does not fit in 128 bits"),
        ([-1, 2**127], {}, OverflowError, "with negative keys"),
        ([1, "a"], {}, TypeError, "'a' is of type str"),
        (["a", 1], {}, TypeError, "1 is of type int"),
        (["a", b"a"], {}, TypeError, "of type bytes"),
        ([b"ab", b"c"], {}, ValueError, "not 2 bytes long"),
        ([bytes(65)], {}, ValueError, "from 1 to 64, not 65"),
        ("abc", {}, TypeError, "an array or an iterable"),
        (["a"], {"universe": 9}, ValueError, "no universe"),
        (["ACG", "AC"], {"key_format": "dna"}, ValueError, "'AC' has 2 bases"),
        ([-1], {"key_format": "decimal"}, ValueError, "negative"),
        ([1], {"universe": -1}, ValueError, "universe must be"),
        ([1], {"universe": 1e9}, TypeError, "of type float"),
        ([1], {"layout": "fast"}, ValueError, "blocked, exact, las-vegas"),
        ([1], {"threads": 0}, ValueError, "threads must be"),
    ],
)
def test_bad_input_is_refused_with_its_cause(keys, options, error, cause):
    with pytest.raises(error, match=cause):
        sd.Set(keys, **options)

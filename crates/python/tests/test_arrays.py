"""Every way to hold integers works, and nothing else is cast."""

import array
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import succinct_dict as sd
from succinct_dict._arrays import CHUNK

KEYS = [0, 3, 4, 100, 127]
SET, MAP, SEQUENCE = sd.Set(KEYS), sd.Map(KEYS, KEYS), sd.Sequence(range(128))


def shapes_of(flat):
    cube = flat.reshape(2, 8, 8)
    unaligned = np.frombuffer(b"\0" + flat.tobytes(), flat.dtype, offset=1)
    broadcast = np.broadcast_to(flat[3], (2, 3))
    return [flat, flat[::-3], cube, cube.T, cube[:, 1::2, ::-1], cube[:0], unaligned, broadcast]


@pytest.mark.parametrize("dtype", [order + code for order in "<>" for code in "bBhHiIlLqQ"])
def test_any_dtype_stride_order_and_shape(dtype):
    for queries in shapes_of(np.arange(128).astype(dtype)):
        found = np.isin(queries, KEYS)
        np.testing.assert_array_equal(SET.contains(queries), found, strict=True)
        np.testing.assert_array_equal(SET.rank(queries), np.searchsorted(KEYS, queries))
        np.testing.assert_array_equal(MAP.get_many(queries), queries * found)
        np.testing.assert_array_equal(SEQUENCE.get_many(queries), queries)
        assert list(sd.Set(queries)) == np.unique(queries).tolist()


@pytest.mark.parametrize(
    "hold",
    [
        *(list, tuple, iter, pd.Series, pd.Index, pd.Categorical, np.ma.masked_array),
        lambda items: pd.Series(items, dtype="UInt8"),
        lambda items: pd.Series(items, dtype="int64[pyarrow]"),
        lambda items: np.array(items, dtype=object),
        lambda items: array.array("h", items),
        lambda items: [np.int16(item) for item in items],
    ],
)
def test_any_container(hold):
    assert SET.contains(hold([4, 5, 100])).tolist() == [True, False, True]
    assert list(sd.Set(hold([5, 4, 5]))) == [4, 5]
    assert SET.select(hold([1, 0])).tolist() == [3, 0]


def test_a_query_outside_the_universe_is_absent():
    s = sd.Set([255, 2**63, 2**64 - 1])
    for dtype in (np.int8, np.int64):
        assert not s.contains(np.array([-1, np.iinfo(dtype).min], dtype)).any()
    assert s.contains([[-1, 2**64 - 1], [2**63, 2**64 + 255]]).tolist() == [[0, 1], [1, 0]]
    signed = sd.Set(np.array([-1, 5]))
    assert signed.contains(np.array([2**64 - 1, 5], np.uint64)).tolist() == [False, True]
    assert signed.rank(np.array([-(2**63), 2**63 - 1])).tolist() == [0, 2]
    assert signed.to_numpy().dtype == np.int64


def test_arrays_of_several_chunks():
    queries = (np.arange(2 * CHUNK + 6, dtype=np.int32) % 131).reshape(2, -1).T
    np.testing.assert_array_equal(SET.contains(queries), np.isin(queries, KEYS))
    keys = np.arange(CHUNK + 9)
    np.testing.assert_array_equal(sd.Set(keys), keys)


def test_an_array_of_words_is_not_copied():
    keys = np.arange(100_000)
    tracemalloc.start()
    sd.Set(keys).contains(keys)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < keys.nbytes / 2


def test_arrays_of_strings():
    digests = np.array([b"ab\0", b"abc"], "S3")
    assert list(sd.Set(digests)) == [b"ab\0", b"abc"]
    words = sd.Set(pd.Series(["ant", "bee"]))
    assert words.contains(np.array([["bee", "fly"]])).tolist() == [[True, False]]
    with pytest.raises(TypeError, match="integers, but the keys are bytes"):
        sd.Set([bytes(20)]).contains(np.arange(3))


@pytest.mark.parametrize(
    ("data", "error", "cause"),
    [
        (np.array([3.0]), TypeError, "floats"),
        ([3, 4.0], TypeError, "float"),
        ([np.float32(3)], TypeError, "float"),
        (np.array([3, np.nan]), ValueError, "missing"),
        (pd.Series([3, None], dtype="Int64"), ValueError, "missing"),
        ([3, None], ValueError, "missing"),
        ([3, pd.NA], ValueError, "missing"),
        ([3, float("nan")], ValueError, "missing"),
        (np.ma.masked_array([3, 4], [False, True]), ValueError, "masked"),
        (np.array([True]), TypeError, "bool"),
        (np.array([3], "datetime64[ns]"), TypeError, "datetime64"),
        (np.array([3j]), TypeError, "complex"),
        ([3, "4"], TypeError, "str"),
    ],
)
def test_nothing_is_cast_silently(data, error, cause):
    as_values = lambda values: sd.Map(range(len(values)), values)  # noqa: E731
    for take in (sd.Set, sd.Sequence, as_values, SET.contains, SET.rank, SET.hash, MAP.get_many):
        with pytest.raises(error, match=cause):
            take(data)
    with pytest.raises((error, TypeError)):
        SET.select(data)


@pytest.mark.parametrize("number", [3.0, np.float32(3)])
def test_a_single_float_is_refused(number):
    for ask in (SET.__contains__, SET.contains, MAP.get, SEQUENCE.__contains__, SEQUENCE.count):
        with pytest.raises(TypeError, match="float"):
            ask(number)

"""From whatever the caller holds to the flat columns of the native module, and back."""

import array as stdlib_array
import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Many: TypeAlias = ArrayLike | Iterable[Any]
Column: TypeAlias = NDArray[np.uint64] | NDArray[np.int64] | list[Any]

# Items in one call of the native module. Ctrl-C is seen between two calls, and a conversion to 64
# bits never copies more than this.
CHUNK = 1 << 18

# An iterator starts with so few items, since many are dropped after the first.
FIRST_CHUNK = 32


def as_array(data: object, role: str) -> Array:
    """`data` as an array, without any conversion that could change a value."""
    if isinstance(data, np.ma.MaskedArray) and np.ma.is_masked(data):
        raise ValueError(f"a {role} is masked; drop it with .compressed() or fill it in")
    if isinstance(data, range) and max(abs(data.start), abs(data.stop), abs(data.step)) < 2**62:
        return data.start + data.step * np.arange(len(data), dtype=np.int64)
    if isinstance(data, str | bytes) or not (isinstance(data, Iterable) or _is_array(data)):
        return np.array(data, dtype=object)
    if not _is_array(data):
        # NumPy's own guess would make floats of [-1, 2**63], and text of [1, "a"].
        return np.array(list(data), dtype=object)  # type: ignore[call-overload]
    array = np.asarray(data)
    kind = array.dtype.kind
    if array.size == 0 and kind not in "iu":
        return array.astype(object)
    if kind == "f" and np.isnan(array).any():
        raise ValueError(f"a {role} is missing (NaN); drop it or fill it in, and use integers")
    if kind == "f":
        raise TypeError(
            f"the {role}s are floats ({array.dtype}), which may have lost digits; "
            "convert them to integers"
        )
    if kind not in "iuOSUTV" or array.dtype.names:
        raise TypeError(f"the {role}s are of type {array.dtype}; convert them to integers")
    # An item of dtype S would lose the zero bytes at its end.
    return array.view(f"V{array.itemsize}") if kind == "S" else array


def _is_array(data: object) -> bool:
    return hasattr(data, "__array__") or isinstance(data, stdlib_array.array | memoryview)


def _flat_column(flat: Array) -> Column:
    if flat.dtype.kind in "iu":
        return np.require(flat, np.int64 if flat.dtype.kind == "i" else np.uint64, ["C", "A"])
    objects: list[Any] = flat.tolist()
    return objects


def column(array: Array, role: str) -> Column:
    """All of `array` as one column, to build from."""
    if array.ndim == 0:
        raise TypeError(f"the {role}s must be an array or an iterable, not {array.item()!r:.80}")
    return _flat_column(array.reshape(-1))


def answers(
    queries: object, role: str, ask: Callable[[Column], tuple[Array, ...]]
) -> tuple[Array, ...]:
    """The arrays that `ask` gives for `queries`, in their shape."""
    array = as_array(queries, role)
    flat = array.reshape(-1) if array.ndim <= 1 or array.flags.c_contiguous else array.flat
    wholes = ask(_flat_column(flat[:CHUNK]))
    if array.size > CHUNK:
        firsts, wholes = wholes, tuple(np.empty(array.size, part.dtype) for part in wholes)
        for start in range(0, array.size, CHUNK):
            parts = ask(_flat_column(flat[start : start + CHUNK])) if start else firsts
            for whole, part in zip(wholes, parts, strict=True):
                whole[start : start + CHUNK] = part
    return tuple(whole.reshape(array.shape) for whole in wholes)


def unwrapped(array: Array) -> Any:
    """`array`, or its item if it answers a single query."""
    return array.item() if array.ndim == 0 else array


def filled(values: Array, found: Array, default: object) -> Any:
    """`values`, with `default` wherever none was `found`. `None` among integers is a mask."""
    if values.ndim == 0:
        return values.item() if found else default
    if values.dtype == object:
        fill = np.empty((), object)
        fill[()] = default
        return np.where(found, values, fill)
    if default is None:
        return np.ma.masked_array(values, ~found)
    number = integer(default, "default")
    for dtype in (values.dtype, np.dtype(np.int64), np.dtype(np.uint64)):
        limits = np.iinfo(dtype)
        extremes = [] if dtype == values.dtype else [values.min(initial=0), values.max(initial=0)]
        if all(limits.min <= int(extreme) <= limits.max for extreme in [number, *extremes]):
            return np.where(found, values.astype(dtype, copy=False), dtype.type(number))
    raise OverflowError(f"no 64-bit integer type holds both the default {number} and the answers")


def integer(value: Any, role: str) -> int:
    """`value`, which must be an integer."""
    try:
        return operator.index(value)
    except TypeError:
        kind = type(value).__name__
        raise TypeError(f"the {role} {value!r:.80} is of type {kind}, not an integer") from None


def positions(indices: Column, size: int) -> NDArray[np.uint64]:
    """`indices` among `size` items. A negative one counts from the end."""
    if isinstance(indices, list):
        array: Array = np.array([integer(index, "index") for index in indices], dtype=object)
    else:
        array = indices
    for extreme in (int(array.min()), int(array.max())) if array.size else ():
        if not -size <= extreme < size:
            raise IndexError(f"the index {extreme} is out of range for {size} items")
    if array.dtype == object:
        return (array % size).astype(np.uint64)
    unsigned = array.view(np.uint64)
    return np.where(array < 0, unsigned + np.uint64(size), unsigned)


def gathered(read: Callable[[int, int], Array], start: int, stop: int) -> Array:
    """The items from `start` to `stop`, of which `read` gives so many from some position."""
    whole = np.empty(max(stop - start, 0), read(0, 0).dtype)
    for at in range(0, whole.size, CHUNK):
        whole[at : at + CHUNK] = read(start + at, min(CHUNK, whole.size - at))
    return whole


def chunks(read: Callable[[int, int], Array], size: int, backward: bool = False) -> Iterator[Array]:
    """All `size` items that `read` gives, in ever larger arrays."""
    done = 0
    while done < size:
        count = min(max(done, FIRST_CHUNK), CHUNK, size - done)
        yield read(size - done - count, count)[::-1] if backward else read(done, count)
        done += count


def items(arrays: Iterable[Array]) -> Iterator[Any]:
    """The items of all `arrays`, as Python objects."""
    for array in arrays:
        yield from array.tolist()


def converted(array: Array, dtype: Any, copy: bool | None) -> Array:
    """What `__array__` returns for `array`, which was just decoded."""
    if copy is False:
        raise ValueError("the items are compressed, so an array of them is always a copy")
    return array if dtype is None else array.astype(dtype, copy=False)

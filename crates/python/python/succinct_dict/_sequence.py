"""Sequences."""

from collections import abc
from typing import Any, Self, SupportsIndex, overload

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _native
from ._arrays import Array, Column, Many
from ._dictionary import Dictionary, Layout


class Sequence(Dictionary, abc.Sequence[int]):
    """An immutable sequence of symbols, in about the entropy of their frequencies.

    Args:
        symbols: Integers from 0 to 2^32 - 1, as an array, `bytes` or any iterable.

    The other arguments are those of `Set`.

    >>> digits = Sequence([3, 1, 4, 1, 5])
    >>> digits[2], digits.count(1), digits.select(1, 1)
    (4, 2, 3)
    """

    def __new__(
        cls,
        symbols: Many = (),
        layout: Layout = "blocked",
        *,
        seed: int = 0,
        threads: int | None = None,
    ) -> Self:
        """Build the sequence. Ctrl-C stops that, and other threads run meanwhile."""
        data = memoryview(symbols) if isinstance(symbols, bytes | bytearray) else symbols
        column = _arrays.column(_arrays.as_array(data, "symbol"), "symbol")
        return cls._of(_native.Recipe(layout, seed, threads).sequence(column))

    @overload
    def __getitem__(self, index: SupportsIndex) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> "Sequence": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "int | Sequence":
        if isinstance(index, slice):
            picked = range(self._core.size)[index]
            symbols = self.range(picked.start, picked.stop) if picked.step == 1 else None
            return Sequence(self.get_many(picked) if symbols is None else symbols, self.layout)
        at = _arrays.integer(index, "index")
        symbol: int | None = self._core.get(at + self._core.size if at < 0 else at)
        if symbol is None:
            raise IndexError(f"the index {at} is out of range for {self._core.size} items")
        return symbol

    def get_many(self, indices: Many) -> NDArray[np.uint32]:
        """The symbol at each index, as in a list: it may raise `IndexError`."""

        def ask(column: Column) -> tuple[Array]:
            _, symbols = self._core.get_many(_arrays.positions(column, self._core.size))
            return (symbols.astype(np.uint32),)

        return _arrays.answers(indices, "index", ask)[0]

    def range(self, start: int | None = None, stop: int | None = None) -> NDArray[np.uint32]:
        """The symbols of the slice `start:stop`, as an array."""
        first, end, _ = slice(start, stop).indices(self._core.size)
        return _arrays.gathered(self._core.symbols_from, first, end)

    def to_numpy(self) -> NDArray[np.uint32]:
        """All symbols."""
        return self.range()

    def alphabet(self) -> NDArray[np.uint32]:
        """The distinct symbols in ascending order."""
        return self._core.alphabet()

    def rank(self, symbol: int, end: int | None = None) -> int:
        """How often `symbol` occurs in the slice `:end`."""
        known, (_, stop, _) = _symbol(symbol), slice(end).indices(self._core.size)
        return 0 if known is None else self._core.rank_symbol(known, stop)

    def select(self, symbol: int, earlier: int) -> int | None:
        """The index of the occurrence of `symbol` that has `earlier` others before it, if any."""
        known, earlier = _symbol(symbol), _arrays.integer(earlier, "count")
        if known is None or not 0 <= earlier < self._core.size:
            return None
        return self._core.select_symbol(known, earlier)

    def count(self, value: Any) -> int:
        """How often `value` occurs."""
        return self.rank(value)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """The first index of `value` in the slice `start:stop`, or else raise `ValueError`."""
        first, end, _ = slice(start, stop).indices(self._core.size)
        at = self.select(value, self.rank(value, first))
        if at is None or at >= end:
            raise ValueError(f"{value!r} is not in the sequence")
        return at

    def __contains__(self, value: Any) -> bool:
        return self.select(value, 0) is not None

    def __iter__(self) -> abc.Iterator[int]:
        return _arrays.items(self._chunks())

    def __reversed__(self) -> abc.Iterator[int]:
        return _arrays.items(self._chunks(backward=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        same_size = self._core.size == other._core.size
        return same_size and all(map(np.array_equal, self._chunks(), other._chunks()))

    def __hash__(self) -> int:
        return hash(tuple(hash(chunk.tobytes()) for chunk in self._chunks()))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return _arrays.converted(self.to_numpy(), dtype, copy)

    def __repr__(self) -> str:
        return self._repr("[]", map(repr, self))

    def _chunks(self, backward: bool = False) -> abc.Iterator[Array]:
        return _arrays.chunks(self._core.symbols_from, self._core.size, backward)


def _symbol(value: Any) -> int | None:
    """`value`, if any sequence could hold it. A float is refused, since it could equal a symbol."""
    if not hasattr(value, "__index__") and not hasattr(value, "__float__"):
        return None
    symbol = _arrays.integer(value, "symbol")
    return symbol if 0 <= symbol < 2**32 else None

"""The queries that sets and maps answer about their keys."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _native
from ._arrays import Array, Column, Many
from ._dictionary import Dictionary, Layout

One: TypeAlias = int | np.integer[Any] | str | bytes
KeyFormat: TypeAlias = Literal[
    "decimal", "signed", "hex", "uuid", "ipv4", "ipv6", "ip", "dna", "mac", "text"
]


class Hashed(NamedTuple):
    """What the two-sided hash says of a query, or of each in an array."""

    is_key: Any
    """Whether it is a key."""

    number: Any
    """Its number among the keys or the non-keys; `None` or masked if it has none."""


class Keyed(Dictionary):
    """A set or a map.

    Each query takes one key and gives one answer, or takes an array, a Series or a list and gives
    an array of the same shape. Keys are ordered as numbers; text is ordered by its fingerprints.
    """

    @staticmethod
    def _recipe(
        keys: object,
        universe: int | None,
        layout: Layout,
        key_format: KeyFormat | None,
        fingerprint_bits: int,
        seed: int,
        threads: int | None,
    ) -> _native.Recipe:
        if isinstance(keys, Keyed) and key_format is None:
            key_format, fingerprint_bits = keys._form()
        digits = None if universe is None else str(_arrays.integer(universe, "universe"))
        return _native.Recipe(layout, seed, threads, digits, key_format, fingerprint_bits)

    def _form(self) -> tuple[KeyFormat | None, int]:
        """The `key_format` and `fingerprint_bits` that build more keys like these."""
        is_plain = self.key_format in ("decimal", "signed")
        return None if is_plain else self.key_format, self._facts.get("fingerprint_bits", 64)

    @property
    def key_format(self) -> KeyFormat:
        """The form of the keys, as `sdict` names it."""
        key_format: KeyFormat = self._facts["key_format"]
        return key_format

    @property
    def universe(self) -> int:
        """The bound that all keys are below."""
        return int(self._facts["universe"] - self._facts.get("key_offset", 0))

    def __iter__(self) -> Iterator[Any]:
        return _arrays.items(_arrays.chunks(self._core.keys_from, self._core.size))

    def __reversed__(self) -> Iterator[Any]:
        return _arrays.items(_arrays.chunks(self._core.keys_from, self._core.size, backward=True))

    @overload
    def contains(self, queries: One) -> bool: ...  # type: ignore[overload-overlap]
    @overload
    def contains(self, queries: Many) -> NDArray[np.bool_]: ...
    def contains(self, queries: Many) -> Any:
        """Whether each query is a key. One outside the universe is not."""
        (found,) = _arrays.answers(queries, "key", lambda column: (self._core.contains(column),))
        return _arrays.unwrapped(found)

    @overload
    def rank(self, queries: One) -> int: ...  # type: ignore[overload-overlap]
    @overload
    def rank(self, queries: Many) -> NDArray[np.int64]: ...
    def rank(self, queries: Many) -> Any:
        """The number of keys strictly below each query, as `np.searchsorted` counts."""
        (ranks,) = _arrays.answers(queries, "key", lambda column: (self._core.rank(column),))
        return _arrays.unwrapped(self._as_indices(ranks))

    def select(self, indices: Many) -> Any:
        """The key at each index of the sorted keys, as in a list: it may raise `IndexError`."""

        def ask(column: Column) -> tuple[Array]:
            return (self._core.select(_arrays.positions(column, self._core.size)),)

        return _arrays.unwrapped(*_arrays.answers(indices, "index", ask))

    def successor(self, queries: Many, default: object = None) -> Any:
        """The smallest key that is at least each query, or else `default`.

        In an array of integers, a default of `None` is a masked entry.
        """

        def ask(column: Column) -> tuple[Array, Array]:
            ranks = self._core.rank(column)
            return self._select_where(ranks, ranks < np.uint64(self._core.size))

        keys, found = _arrays.answers(queries, "key", ask)
        return _arrays.filled(keys, found, default)

    def predecessor(self, queries: Many, default: object = None) -> Any:
        """The largest key that is at most each query, or else `default`, as in `successor`."""

        def ask(column: Column) -> tuple[Array, Array]:
            counts = self._core.rank(column) + self._core.contains(column)
            return self._select_where(counts - np.uint64(1), counts > 0)

        keys, found = _arrays.answers(queries, "key", ask)
        return _arrays.filled(keys, found, default)

    def range(self, start: One | None = None, stop: One | None = None) -> Array:
        """The keys from `start` up to but without `stop`, in ascending order."""
        first = 0 if start is None else self.rank(start)
        end = self._core.size if stop is None else self.rank(stop)
        return _arrays.gathered(self._core.keys_from, first, end)

    def hash(self, queries: Many) -> Hashed:
        """The two-sided minimal perfect hash of each query.

        The n keys are numbered from 0 to n - 1, and the other numbers of the universe likewise from
        0 without gaps. Both ascend, except in the layout "las-vegas". A query outside the universe
        has no number, nor has an absent digest of more than 16 bytes.
        """
        is_key, has_number, numbers = _arrays.answers(queries, "key", self._core.hash)
        return Hashed(_arrays.unwrapped(is_key), _arrays.filled(numbers, has_number, None))

    def key_number(self, queries: Many, default: object = -1) -> Any:
        """The `hash` of each query that is a key, or else `default`, as in `Index.get_indexer`."""
        is_key, _, numbers = _arrays.answers(queries, "key", self._core.hash)
        numbers = np.where(is_key, numbers, np.zeros((), numbers.dtype)).astype(np.uint64)
        return _arrays.filled(self._as_indices(numbers), is_key, default)

    def _as_indices(self, numbers: Array) -> Array:
        # NumPy makes floats of a sum of uint64 and int64.
        return numbers.view(np.int64) if self._core.size < 2**63 else numbers

    def _select_where(self, ranks: Array, found: Array) -> tuple[Array, Array]:
        keys = np.zeros(ranks.size, self._core.key_dtype)
        keys[found] = self._core.select(ranks[found])
        return keys, found

    def _key_details(self) -> dict[str, object]:
        if self.key_format in ("decimal", "signed"):
            return {"universe": self.universe}
        return {"key_format": self.key_format}

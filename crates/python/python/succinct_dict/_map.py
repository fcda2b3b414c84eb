"""Maps."""

from collections import abc
from typing import Any, Self

from . import _arrays
from ._arrays import Array, Many
from ._dictionary import Layout
from ._keyed import Keyed, KeyFormat

_NOTHING: Any = object()


class Map(Keyed, abc.Mapping[Any, Any]):
    """An immutable sorted map, in the space of a `Set` of its keys plus the bits of its values.

    Args:
        keys: As for a `Set`; or without `values` a mapping, a Series or an iterable of pairs.
        values: One for each key: all integers from 0 to 2^64 - 1, or all `str`, of which each
            distinct one is stored once. A key may be repeated with the same value.

    The other arguments are those of `Set`.

    >>> states = Map([1, 6, 8], ["gas", "solid", "gas"])
    >>> states[6], states.get(7), states.get_many([8, 9]).tolist()
    ('solid', None, ['gas', None])
    """

    def __new__(
        cls,
        keys: Many = (),
        values: Many | None = None,
        universe: int | None = None,
        layout: Layout = "blocked",
        *,
        key_format: KeyFormat | None = None,
        fingerprint_bits: int = 64,
        seed: int = 0,
        threads: int | None = None,
    ) -> Self:
        """Build the map. Ctrl-C stops that, and other threads run meanwhile."""
        recipe = cls._recipe(keys, universe, layout, key_format, fingerprint_bits, seed, threads)
        if values is None:
            keys, values = _split(keys)
        key_array, value_array = _arrays.as_array(keys, "key"), _arrays.as_array(values, "value")
        columns = _arrays.column(key_array, "key"), _arrays.column(value_array, "value")
        if key_array.shape != value_array.shape:
            raise ValueError(
                f"the keys have the shape {key_array.shape}, but the values {value_array.shape}"
            )
        return cls._of(recipe.map(*columns))

    def __getitem__(self, key: Any) -> Any:
        value = self._core.get(key)
        if value is None:
            raise KeyError(key)
        return value

    def get(self, key: Any, default: Any = None) -> Any:
        """The value of `key`, or else `default`."""
        value = self._core.get(key)
        return default if value is None else value

    def get_many(self, queries: Many, default: object = _NOTHING) -> Any:
        """The value of each query, or else `default`: if none is given, 0 or for labels `None`.

        Integers come as `uint64`, or as `int64` if the default is negative. Among them, a default
        of `None` is a masked entry.
        """
        found, values = _arrays.answers(queries, "key", self._core.get_many)
        if default is _NOTHING:
            return _arrays.unwrapped(values)
        return _arrays.filled(values, found, default)

    def to_numpy(self) -> tuple[Array, Array]:
        """The keys in ascending order, and their values."""
        keys = self.range()
        return keys, self.get_many(keys)

    def items(self) -> abc.ItemsView[Any, Any]:
        """The pairs, in ascending order of their keys."""
        return _Items(self)

    def values(self) -> abc.ValuesView[Any]:
        """The values, in ascending order of their keys."""
        return _Values(self)

    def __repr__(self) -> str:
        pairs = (f"{key!r}: {value!r:.80}" for key, value in self.items())
        return self._repr("{}", pairs, **self._key_details())

    def _pairs(self) -> abc.Iterator[tuple[Any, Any]]:
        for keys in _arrays.chunks(self._core.keys_from, self._core.size):
            yield from zip(keys.tolist(), self.get_many(keys).tolist(), strict=True)


class _Items(abc.ItemsView[Any, Any]):
    _mapping: Map

    def __iter__(self) -> abc.Iterator[tuple[Any, Any]]:
        return self._mapping._pairs()


class _Values(abc.ValuesView[Any]):
    _mapping: Map

    def __iter__(self) -> abc.Iterator[Any]:
        return (value for _, value in self._mapping._pairs())


def _split(pairs: Any) -> tuple[Many, Many]:
    """The keys and the values of a mapping, a Series or an iterable of pairs."""
    if isinstance(pairs, Map):
        return pairs.to_numpy()
    if isinstance(pairs, abc.Mapping):
        return pairs.keys(), pairs.values()
    if hasattr(pairs, "keys") and hasattr(pairs, "__array__"):
        return pairs.keys(), pairs
    array = _arrays.as_array(pairs, "pair")
    if array.size and array.shape[1:] != (2,):
        raise TypeError("a map needs keys and values, a mapping, or pairs of a key and a value")
    keys, values = array.reshape(-1, 2).T
    return keys, values

"""Sets."""

from collections import abc
from typing import Any, Self

from . import _arrays, _native
from ._arrays import Array, Many
from ._dictionary import Layout
from ._keyed import Keyed, KeyFormat


class Set(Keyed, abc.Set[Any]):
    """An immutable sorted set, in almost exactly the least space that any encoding could take.

    Args:
        keys: An array or any iterable, in any order and with repeats. They are integers of up to
            128 bits, `bytes` of one length, or `str`, of which only a fingerprint is kept.
        universe: A bound that all keys are below. The default is the largest key + 1.
        layout: "blocked" is fast, "exact" is the smallest on keys without a pattern, and
            "las-vegas" is nearly as small and answers in expected constant time.
        key_format: Reads `str` keys as "uuid", "ipv4", "dna" and so on, without any loss.
        fingerprint_bits: The width of the fingerprints of text, from 1 to 128.
        seed: Seeds the random choices of "las-vegas".
        threads: The threads that build. The default is one for each core; the result is the same.

    >>> ids = Set([30, 10, 20])
    >>> ids.rank(25), ids.select(0), list(ids & {20, 40})
    (2, 10, [20])
    """

    # This makes `array & s` an operation on sets, as `s & array` is.
    __array_ufunc__ = None

    def __new__(
        cls,
        keys: Many = (),
        universe: int | None = None,
        layout: Layout = "blocked",
        *,
        key_format: KeyFormat | None = None,
        fingerprint_bits: int = 64,
        seed: int = 0,
        threads: int | None = None,
    ) -> Self:
        """Build the set. Ctrl-C stops that, and other threads run meanwhile."""
        recipe = cls._recipe(keys, universe, layout, key_format, fingerprint_bits, seed, threads)
        return cls._of(recipe.set(_arrays.column(_arrays.as_array(keys, "key"), "key")))

    def to_numpy(self) -> Array:
        """The keys in ascending order: `uint64`, or `int64` if they are signed, or else objects."""
        return self.range()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return _arrays.converted(self.to_numpy(), dtype, copy)

    def __repr__(self) -> str:
        return self._repr("{}", map(repr, self), **self._key_details())

    def union(self, *others: Many) -> "Set":
        """The keys of any of the sets, in the layout of this one."""
        return self._combine("|", self, *others)

    def intersection(self, *others: Many) -> "Set":
        """The keys of all of the sets."""
        return self._combine("&", self, *others)

    def difference(self, *others: Many) -> "Set":
        """The keys of this set that none of the others has."""
        return self._combine("-", self, *others)

    def symmetric_difference(self, other: Many) -> "Set":
        """The keys of exactly one of the two sets."""
        return self._combine("^", self, other)

    def issubset(self, other: Many) -> bool:
        """Whether `other` has all of these keys."""
        return _native.is_empty("-", self._core, self._operand(other))

    def issuperset(self, other: Many) -> bool:
        """Whether this set has all keys of `other`."""
        return _native.is_empty("-", self._operand(other), self._core)

    def isdisjoint(self, other: abc.Iterable[Any]) -> bool:
        """Whether the sets share no key."""
        if isinstance(other, Set):
            return _native.is_empty("&", self._core, other._core)
        return super().isdisjoint(other) if isinstance(other, abc.Set) else not self & other

    def __or__(self, other: abc.Iterable[Any]) -> "Set":
        return self._operator("|", self, other)

    def __and__(self, other: abc.Iterable[Any]) -> "Set":
        return self._operator("&", self, other)

    def __sub__(self, other: abc.Iterable[Any]) -> "Set":
        return self._operator("-", self, other)

    def __xor__(self, other: abc.Iterable[Any]) -> "Set":
        return self._operator("^", self, other)

    def __rsub__(self, other: abc.Iterable[Any]) -> "Set":
        return self._operator("-", other, self)

    __ror__, __rand__, __rxor__ = __or__, __and__, __xor__

    # `abc.Set` derives ==, < and > from these.
    def __le__(self, other: abc.Set[Any]) -> bool:
        if isinstance(other, Set):
            return self._core.size <= other._core.size and self.issubset(other)
        return super().__le__(other)

    def __ge__(self, other: abc.Set[Any]) -> bool:
        return other <= self if isinstance(other, Set) else super().__ge__(other)

    def __hash__(self) -> int:
        return self._hash()

    def _operand(self, keys: Many) -> _native.Core:
        if isinstance(keys, Set):
            return keys._core
        key_format, bits = self._form()
        other = Set(keys, key_format=key_format, fingerprint_bits=bits)
        # Together with hexadecimal numbers, `bytes` would come back as integers.
        if key_format == "hex" and self and other and self._has_bytes() != other._has_bytes():
            raise TypeError("the keys of only one of the sets are bytes")
        return other._core

    def _has_bytes(self) -> bool:
        return isinstance(self.select(0), bytes)

    def _combine(self, operation: str, *operands: Many) -> "Set":
        if len(operands) == 1:
            return self
        cores = [self._operand(keys) for keys in operands]
        return Set._of(_native.combine(operation, cores, _native.Recipe(self.layout)))

    def _operator(self, operation: str, *operands: abc.Iterable[Any]) -> "Set":
        if not all(isinstance(keys, abc.Iterable) for keys in operands):
            return NotImplemented  # type: ignore[no-any-return]
        return self._combine(operation, *operands)

"""What sets, maps and sequences have in common."""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice
from os import PathLike
from typing import Any, Literal, Self, TypeAlias

from . import _native

Layout: TypeAlias = Literal["blocked", "exact", "las-vegas"]

SHOWN_ITEMS = 5


class Dictionary(_native.Base):
    """An immutable structure that is queried in the bytes of its file."""

    @classmethod
    def _of(cls, core: _native.Core) -> Self:
        return _native.Base.__new__(cls, core)

    @classmethod
    def _unpickle(cls, data: bytes) -> Self:
        return cls._of(_native.from_bytes(data))

    @cached_property
    def _facts(self) -> dict[str, Any]:
        facts = self._core.facts()
        return {name: _number(text) if is_number else text for name, text, is_number in facts}

    def stats(self) -> dict[str, Any]:
        """The fields of `sdict info`, such as `file_bits` and the least possible `optimum_bits`."""
        return dict(self._facts)

    @property
    def layout(self) -> Layout:
        """The trade between size and speed that it was built with."""
        layout: Layout = self._facts["layout"]
        return layout

    @property
    def nbytes(self) -> int:
        """The size of its file, which is also its size in memory."""
        return int(self._facts["file_bits"]) // 8

    def save(self, path: str | PathLike[str]) -> None:
        """Write the file that `open` and `sdict` read. An old one is replaced in one step."""
        self._core.save(path)

    def to_bytes(self) -> bytes:
        """The bytes of its file, which `from_bytes` reads."""
        return self._core.to_bytes()

    def verify(self) -> None:
        """Check the whole structure, and raise `FormatError` if it contradicts itself."""
        self._core.verify()

    def __len__(self) -> int:
        return self._core.size

    def __bool__(self) -> bool:
        return self._core.size > 0

    def __sizeof__(self) -> int:
        return super().__sizeof__() + self.nbytes

    def __reduce__(self) -> tuple[Callable[[bytes], Self], tuple[bytes]]:
        return type(self)._unpickle, (self.to_bytes(),)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def _repr(self, brackets: str, items: Iterable[str], **details: object) -> str:
        shown = [*islice(items, SHOWN_ITEMS), *["..."] * (self._core.size > SHOWN_ITEMS)]
        fields = {"len": self._core.size, **details, "layout": self.layout, "nbytes": self.nbytes}
        rest = ", ".join(f"{name}={value!r}" for name, value in fields.items())
        return f"{type(self).__name__}({brackets[0]}{', '.join(shown)}{brackets[1]}, {rest})"


def _number(text: str) -> float:
    return int(text) if text.isdigit() else float(text)

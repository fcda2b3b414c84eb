"""Opening files of any kind."""

from os import PathLike
from typing import Any

from . import _native
from ._dictionary import Dictionary
from ._map import Map
from ._sequence import Sequence
from ._set import Set

_CLASSES: dict[str, type[Dictionary]] = {"set": Set, "map": Map, "sequence": Sequence}


def open(path: str | PathLike[str], *, verify: bool = True) -> Any:
    """Map the file of a `Set`, a `Map` or a `Sequence`, from `save` or from `sdict`.

    All processes that open a file share its pages. It may be replaced by `save` or `sdict`
    meanwhile, but must not be changed or shortened in place.

    Args:
        path: The file.
        verify: Whether to read the file once for its checksum. Without that, opening takes
            constant time, and damage may give wrong answers.

    Raises:
        FormatError: If the file is no dictionary, is damaged, or is of a newer version.
        OSError: If it cannot be read.
    """
    return _wrapped(_native.open(path, verify))


def from_bytes(data: bytes | bytearray | memoryview) -> Any:
    """Open a copy of the bytes of a file, as `to_bytes` gives them."""
    return _wrapped(
        _native.from_bytes(data if isinstance(data, bytes) else bytes(memoryview(data)))
    )


def _wrapped(core: _native.Core) -> Dictionary:
    return _CLASSES[core.kind]._of(core)

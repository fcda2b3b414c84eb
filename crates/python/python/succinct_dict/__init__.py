"""Static sets, maps and sequences in almost exactly the minimum of space, queried in place.

>>> import succinct_dict as sd
>>> primes = sd.Set([7, 2, 5, 3])
>>> 5 in primes
True
>>> primes.contains([4, 5, -1])
array([False,  True, False])
"""

from ._files import from_bytes, open
from ._keyed import Hashed
from ._map import Map
from ._native import FormatError, fingerprint
from ._sequence import Sequence
from ._set import Set

__all__ = ["FormatError", "Hashed", "Map", "Sequence", "Set", "fingerprint", "from_bytes", "open"]

# A pickle names its class, and must outlive the private modules.
for _public in (Hashed, Map, Sequence, Set):
    _public.__module__ = __name__

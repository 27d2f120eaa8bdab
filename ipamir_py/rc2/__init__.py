"""Stand-ins for python-sat's RC2, RC2Stratified and Hitman. Change the import, and nothing else.

Each runs on one incremental solver. The keywords that tune python-sat's search are ignored.
"""

from pysat.examples.hitman import Atom

from ._hitman import Hitman
from ._maxsat import RC2, RC2Stratified

__all__ = ["RC2", "Atom", "Hitman", "RC2Stratified"]

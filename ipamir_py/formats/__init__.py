"""Reading and writing WCNF, CNF, .wcnfi, .bicnf and .wcsp.

Every reader takes a path, "-" for standard input, or an open file. It decompresses and decodes by
content, and raises FormatError, which names the file and the line, rather than guess.
"""

from ..instance import Instance
from .bicnf import BiObjectiveInstance, read_bicnf
from .errors import FormatError, FormatWarning
from .trace import Query, Replayer, read_trace
from .wcnf import read_wcnf, stream_wcnf, write_wcnf
from .wcsp import read_wcsp

__all__ = [
    "BiObjectiveInstance",
    "FormatError",
    "FormatWarning",
    "Instance",
    "Query",
    "Replayer",
    "read_bicnf",
    "read_trace",
    "read_wcnf",
    "read_wcsp",
    "stream_wcnf",
    "write_wcnf",
]

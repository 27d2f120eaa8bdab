"""Reading and writing WCNF, CNF, .wcnfi, .bicnf, MCNF, .wcsp, OPB and WBO.

Every reader takes a path, "-" for standard input, or an open file. It decompresses and decodes by
content, and raises FormatError, which names the file and the line, rather than guess.
"""

from ..instance import Instance, Sum
from ._opb_instance import OPBInstance
from ._opb_result import OPBResult
from .bicnf import BiObjectiveInstance, read_bicnf
from .errors import FormatError, FormatWarning
from .mcnf import MultiObjectiveInstance, read_mcnf
from .opb import read_opb
from .trace import Query, Replayer, read_trace
from .wcnf import read_wcnf, stream_wcnf, write_wcnf
from .wcsp import read_wcsp

__all__ = [
    "BiObjectiveInstance",
    "FormatError",
    "FormatWarning",
    "Instance",
    "MultiObjectiveInstance",
    "OPBInstance",
    "OPBResult",
    "Query",
    "Replayer",
    "Sum",
    "read_bicnf",
    "read_mcnf",
    "read_opb",
    "read_trace",
    "read_wcnf",
    "read_wcsp",
    "stream_wcnf",
    "write_wcnf",
]

"""OPB and WBO, the formats of the pseudo-Boolean competition."""

from array import array

from .._core.warnings import warn
from .._native import lib
from ._intake import OPB_FORMATS, Source, open_source
from ._opb_constraints import Constraints
from ._opb_instance import OPBInstance
from ._parser import Parser
from .errors import FormatWarning


def read_opb(source: Source) -> OPBInstance:
    """Read OPB or WBO. If every name is xN, then xN is the solver's variable N."""
    with open_source(source) as intake:
        intake.require(*OPB_FORMATS)
        parser = Parser(intake, lib.IPAMIR_FORMAT_OPB)
        for _ in parser.events():
            pass
    problem = _number(parser, lib.IPAMIR_OPB_PROBLEM)
    if parser.number(lib.IPAMIR_READER_HEADER_LINE):
        declares_constraints = _number(parser, lib.IPAMIR_OPB_DECLARES_CONSTRAINTS)
        parser.compare_with_header("constraints" if declares_constraints else None)
    elif problem == lib.IPAMIR_OPB_DECISION and not parser.number(lib.IPAMIR_READER_CLAUSES):
        warn(f"{intake.name}: the file is empty: it has no constraints", FormatWarning)
    top = _wide_number(parser, lib.IPAMIR_OPB_TOP_HIGH, lib.IPAMIR_OPB_TOP_LOW)
    return OPBInstance(
        variable_count=_number(parser, lib.IPAMIR_OPB_VARIABLES),
        has_objective=problem != lib.IPAMIR_OPB_DECISION,
        maximises=problem == lib.IPAMIR_OPB_MAX,
        offset=_wide_number(parser, lib.IPAMIR_OPB_OFFSET_HIGH, lib.IPAMIR_OPB_OFFSET_LOW),
        top=top if _number(parser, lib.IPAMIR_OPB_HAS_TOP) else None,
        _names=parser.output("B", lib.ipamir_reader_opb_names).tobytes().decode().split(),
        _constraints=_constraints(parser),
        _products=parser.output("i", lib.ipamir_reader_opb_products),
        _clauses=parser.clauses(),
        _objective_line=min(parser.soft_lines(), default=0),
    )


def _constraints(parser: Parser) -> Constraints:
    def table(which: int) -> "array[int]":
        return parser.output("Q", lib.ipamir_reader_opb_table, which)

    literals = parser.output("i", lib.ipamir_reader_opb_literals)
    return Constraints(
        literals=literals,
        coefficients=table(lib.IPAMIR_OPB_COEFFICIENTS),
        kinds=table(lib.IPAMIR_OPB_KINDS),
        starts=table(lib.IPAMIR_OPB_STARTS) + array("Q", [len(literals)]),
        bounds=table(lib.IPAMIR_OPB_BOUNDS),
        weights=table(lib.IPAMIR_OPB_WEIGHTS),
        lines=table(lib.IPAMIR_OPB_LINES),
    )


def _number(parser: Parser, which: int) -> int:
    return int(lib.ipamir_reader_opb_number(parser.reader, which))


def _wide_number(parser: Parser, high: int, low: int) -> int:
    unsigned = _number(parser, high) << 64 | _number(parser, low)
    return unsigned - (unsigned >> 127 << 128)

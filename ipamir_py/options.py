"""The engine's table of options."""

from itertools import count, takewhile
from typing import NamedTuple

from ._native import lib, text


class Option(NamedTuple):
    """One row of the table."""

    name: str
    default: str
    values: str
    """What it accepts: "a|b|c", "LOW..HIGH", or "" for any text."""
    help: str


def list_options() -> list[Option]:
    """Every option that Solver takes by keyword."""
    columns = (
        lib.ipamir_option_name,
        lib.ipamir_option_default,
        lib.ipamir_option_values,
        lib.ipamir_option_help,
    )
    rows = takewhile(lib.ipamir_option_name, count())
    return [Option(*(text(column(row)) for column in columns)) for row in rows]

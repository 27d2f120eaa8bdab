""".wcsp, the format of toulbar2."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

from .._core.arguments import EXACT_FLOATS, FOR_OTHER_COSTS
from .._core.warnings import warn
from ..wcsp import WCSP
from ..wcsp._table import MAX_ARITY, MAX_COST, MAX_TUPLES, Table
from ._intake import Intake, Source, lines_in, open_source
from .errors import FormatError, FormatWarning, UnreadableError, shown

MAX_TOKEN = 64
MAX_NAME = 4096
_FLOAT = re.compile(rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?")
_LARGEST_DENSE_ARITY = 3
"""toulbar2 keeps such a table with its default filled in, so reusing it reuses that too."""
_SPACES = b" \t\n\r\v\f"


def read_wcsp(source: Source) -> WCSP:
    """Read a weighted CSP whose functions are tables. A global cost function is refused."""
    return read_noting_lines(source, None)


def read_noting_lines(source: Source, lines: list[int] | None) -> WCSP:
    """The same. It appends the line on which each cost function begins."""
    with open_source(source) as intake:
        intake.require("wcsp")
        tokens = _Tokens(intake)
        try:
            return _read_problem(tokens, lines)
        except FormatError:
            raise
        except (ValueError, UnreadableError) as error:
            raise FormatError(intake.name, tokens.line(), str(error)) from None


class _Tokens:
    """The words of the file, a block at a time. Lines are counted only on demand."""

    def __init__(self, intake: Intake) -> None:
        self.file = intake.name
        self.has_warned_of_default = False
        self._blocks = _blocks(intake.chunks)
        self._block = b""
        self._first_line = self._next_line = 1
        self._words: list[bytes] = []
        self._line_ends: list[int] = []
        self._taken = 0

    def at_end(self) -> bool:
        while self._taken == len(self._words):
            block = next(self._blocks, None)
            if block is None:
                return True
            if words := block.split():
                self._block, self._words, self._taken = block, words, 0
                self._first_line, self._line_ends = self._next_line, []
            self._next_line += lines_in(block)
        return False

    def word(self, what: str) -> bytes:
        if self.at_end():
            raise ValueError(f"the file ends where {what} should be: it may be cut short")
        self._taken += 1
        return self._words[self._taken - 1]

    def signed(self, what: str) -> int:
        word = self.word(what)
        if len(word) > MAX_TOKEN:
            raise ValueError(f"the token {shown(word)} is over the limit of {MAX_TOKEN} characters")
        digits = word[1:] if word[0] in b"+-" else word
        if digits.isdigit():
            return int(word)
        if not _FLOAT.fullmatch(word):
            raise ValueError(f"stray token {shown(word)} where {what} should be")
        number = Fraction(word.decode())
        if not what.endswith("cost") or number.denominator != 1 or abs(number) >= EXACT_FLOATS:
            raise ValueError(f"{what} must be a whole number, not {shown(word)}{_advice(what)}")
        return number.numerator

    def natural(self, what: str) -> int:
        number = self.signed(what)
        if number < 0:
            raise ValueError(f"{what} cannot be negative, but is {number}{_advice(what)}")
        return number

    def upcoming(self, count: int) -> list[bytes]:
        """Up to `count` words from this block, without taking them."""
        return [] if self.at_end() else self._words[self._taken : self._taken + count]

    def skip(self, count: int) -> None:
        self._taken += count

    def line(self, ahead: int = 0) -> int:
        """Of the word last taken, or a later one of this block."""
        if not self._line_ends:
            self._line_ends += accumulate(len(line.split()) for line in self._block.splitlines())
        return self._first_line + bisect_right(self._line_ends, self._taken - 1 + ahead)


def _advice(what: str) -> str:
    return f": {FOR_OTHER_COSTS}" if what.endswith("cost") else ""


def _blocks(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The text, cut so as to split neither a word nor a CRLF."""
    rest = b""
    for chunk in chunks:
        text = rest + chunk.replace(b"\x1a", b" ")  # Ctrl-Z ends a DOS file
        cut = max(text.rfind(space, 0, len(text) - text.endswith(b"\r")) for space in _SPACES) + 1
        if len(text) - cut > MAX_NAME:
            yield text  # the word that it ends with is refused for its length
            return
        rest = text[cut:]
        yield text[:cut]
    yield rest


def _read_problem(tokens: _Tokens, lines: list[int] | None) -> WCSP:
    name = tokens.word("the problem's name")
    if len(name) > MAX_NAME:
        raise ValueError(f"the name {shown(name)} is over the limit of {MAX_NAME} characters")
    if name == b"p" and tokens.upcoming(1) in ([b"wcnf"], [b"cnf"]):
        raise ValueError("wrong format: this is a .wcnf file, where .wcsp is expected")
    variable_count = tokens.natural("the number of variables")
    largest_domain = tokens.natural("the largest domain size")
    function_count = tokens.natural("the number of cost functions")
    top = tokens.natural("the forbidden cost")
    if not 1 <= top <= MAX_COST:
        raise ValueError(f"the forbidden cost must be 1 to {MAX_COST}, not {top}")
    header = f"{tokens.file}:{tokens.line()}"

    def doubt_header(claim: str) -> None:
        warn(f"{header}: the header declares {claim}", FormatWarning)

    problem = WCSP(top)
    for _ in range(variable_count):
        size = tokens.signed("a domain size")
        if size < 0:
            raise ValueError(f"the domain size {size} marks an interval, which is not supported")
        problem.add_variable(size)
    sizes = [len(domain) for domain in problem.domains]
    shared: list[Table] = []
    found = 0
    while not tokens.at_end():
        if lines is not None:
            lines.append(tokens.line(ahead=1))
        problem._add_table(_read_function(tokens, problem, sizes, shared))
        found += 1
    if found != function_count:
        doubt = ": it may be cut short" if found < function_count else ""
        doubt_header(f"{function_count} cost functions, but the file has {found}{doubt}")
    if max(sizes, default=0) > largest_domain:
        doubt_header(f"domains of up to {largest_domain} values, but one has {max(sizes)}")
    return problem


def _read_function(tokens: _Tokens, problem: WCSP, sizes: list[int], shared: list[Table]) -> Table:
    arity = tokens.signed("an arity")
    if abs(arity) > MAX_ARITY:
        raise ValueError(f"the arity {abs(arity)} is over the limit of {MAX_ARITY}")
    scope = array("I", problem._scope(tokens.natural("a variable") for _ in range(abs(arity))))
    default = tokens.signed("a default cost")
    if default == -1 and not b"".join(tokens.upcoming(1)).lstrip(b"+-").isdigit():
        name = shown(tokens.word("the name of a global cost function"))
        raise ValueError(f"the global cost function {name} is not supported: only tables are")
    if default < 0:
        raise ValueError(f"a default cost cannot be negative, but is {default}: {FOR_OTHER_COSTS}")
    count = tokens.signed("the number of tuples")
    if count > MAX_TUPLES:
        raise ValueError(f"a table of {count} tuples is over the limit of {MAX_TUPLES}")
    domains = [sizes[variable] for variable in scope]
    if count >= 0:
        table = Table(scope, min(default, problem.top), array("I"), array("Q"))
        while len(table.costs) < count:
            _read_tuples(tokens, table, count - len(table.costs), domains, problem.top)
    elif -count > len(shared):
        raise ValueError(f"there is no shared table {-count}: {len(shared)} are defined so far")
    else:
        table = shared[-count - 1]
        if [sizes[variable] for variable in table.scope] != domains:
            raise ValueError(f"the shared table {-count} is for other domain sizes than these")
        table = table._replace(
            scope=scope, default=_reused_default(tokens, table, min(default, problem.top))
        )
    if arity < 0:
        shared.append(table)
    return table


def _reused_default(tokens: _Tokens, table: Table, stated: int) -> int:
    """Where the two lines disagree, the one that toulbar2 takes."""
    taken = table.default if len(table.scope) <= _LARGEST_DENSE_ARITY else stated
    if stated != table.default and not tokens.has_warned_of_default:
        tokens.has_warned_of_default = True
        warn(
            f"{tokens.file}:{tokens.line()}: a shared table with the default cost {table.default} "
            f"is reused with {stated}: taking {taken}, as toulbar2 does at this arity",
            FormatWarning,
        )
    return taken


def _read_tuples(tokens: _Tokens, table: Table, wanted: int, domains: list[int], top: int) -> None:
    """As many as this block holds, at once if they are plainly right, and else one by one."""
    width = len(domains) + 1
    words = tokens.upcoming(wanted * width)
    del words[len(words) // width * width :]
    if words and b"".join(words).isdigit() and max(map(len, words)) <= MAX_TOKEN:
        numbers = list(map(int, words))
        if all(max(numbers[column::width]) < size for column, size in enumerate(domains)):
            costs = numbers[width - 1 :: width]
            del numbers[width - 1 :: width]
            table.tuples.extend(numbers)
            table.costs.extend(costs if max(costs) <= top else [min(cost, top) for cost in costs])
            tokens.skip(len(words))
            return
    for _ in range(max(1, len(words) // width)):
        for variable, size in zip(table.scope, domains, strict=True):
            value = tokens.natural("a value")
            if value >= size:
                raise ValueError(
                    f"the variable {variable} has the values 0 to {size - 1}, not {value}"
                )
            table.tuples.append(value)
        table.costs.append(min(tokens.natural("a cost"), top))

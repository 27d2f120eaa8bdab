"""Bad and doubtful OPB files, and telling OPB from other formats."""

import gzip
import io

import pytest

from ipamir_py import Solver, Status, read_opb, read_wcnf
from ipamir_py._native import ffi, lib
from ipamir_py.formats import FormatError, FormatWarning
from support.opb import read


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("+1 x1 >= 1 +1 x2 >= 1 ;", 1, "missing ';' before '+1'"),
        ("+1 x1\n+1 x2 >= 1\n+1 x3 >= 1\n", 2, "missing ';' before '+1'"),
        ("+1 x1 >= 1 ;\n+1 x2 >= 1\n", 2, "cut short"),
        ("+1 x1 >= 1", 1, "cut short"),
        ("min: +1 x1\n", 1, "cut short"),
        ("*\nmin: +1 x1\n+1 x3\n+1 x2 >= 1 ;", 2, "missing ';' after the objective"),
        ("soft: 5 [1] +1 x2 >= 1 ;", 1, "missing ';' before '['"),
        ("+1 x1 >= 1 ;\r\n+1 x1\r+1 x2 >= 1", 2, "cut short"),
        ("+1 x1 ;", 1, "without >=, = or <="),
        ("+1 x1 <> 0 ;", 1, "expected >=, >, =, !=, < or <=, but found '<>'"),
        ("+1 x1 >= x2 ;", 1, "expected a number on the right side"),
        ("3 -x1 >= 1 ;", 1, "a '-' after a coefficient is ambiguous"),
        ("+3e1+2e2 >= 1 ;", 1, "put a space before a name such as e1"),
        ("+3e1x >= 1 ;", 1, "'+3e1x' is ambiguous"),
        ("+1_000 x1 >= 1 ;", 1, "expected a coefficient, but found '+1_000'"),
        ('+1 "a b >= 1 ;\n', 1, "no closing quote"),
        ('+1 "" >= 1 ;', 1, "is empty"),
        ("+1 x1 - -1 x2 >= 1 ;", 1, "expected a coefficient, but found '-1'"),
        ("+1 x1 + >= 1 ;", 1, "expected a coefficient, but found '>='"),
        ("+1 x1, +1 x2 >= 1 ;", 1, "found ','"),
        ("+1 x\xe9 >= 1 ;", 1, r"found '\xc3\xa9'"),
        ("*\nc a remark\n+1 x1 >= 1 ;", 2, "a comment begins with '*'"),
        ("*\nminimize: +1 x1 ;", 2, "but found 'minimize:' and no relation"),
        ("models: count ;", 1, "counting or listing models, which is not supported"),
        ("min +1 x1 ;", 1, "the LP format"),
        ("*\nmin +1 x1 ;", 2, "expected ':'"),
        ("min : +1 x1 +5 ;", 1, "expected a variable, but found ';'"),
        ("+1 ~~x1 >= 1 ;", 1, "expected a variable, but found '~'"),
        ("+1 x1 * a remark\n>= 1 ;", 1, "is ambiguous"),
        ("\n+1.5 x1 >= 1 ;", 2, "fractional number +1.5"),
        pytest.param(f"\n-{10**4000} x1 >= 1 ;", 2, "limit of 4000 digits", id="long number"),
        pytest.param(f"1 x1 >= {'9' * 5000} ;", 1, "limit of 4096 characters", id="long token"),
        pytest.param("min: 1 x1 ;\n" * 256, 256, "limit of 255", id="many objectives"),
        ("min: 1 x1 ;\nsoft: ;", 2, "second objective"),
        ("soft: ;\nmin: 1 x1 ;", 2, "second objective"),
        ("* SCIP STATISTICS\nmin: +1 x1-b ;", 2, "the sign after 'x1' is ambiguous"),
        ("* Obj. scale : 0\nmin: 1 x1 ;", 1, "'0' is no scale"),
        ("*\n* Obj. offset : 1e9999\nmin: 1 x1 ;", 2, "'1e9999' is no offset"),
        ("* Obj. scale : -1\nmax: 1 x1 ;", 1, "scale or offset is ambiguous"),
        ("* Obj. scale : 2\nsoft: ;", 1, "scale or offset is ambiguous"),
        ("min: 1 x1 ;\n[1] 1 x1 >= 1 ;", 2, "only after 'soft:"),
        ("soft: -1 ;", 1, "negative TOP"),
        ("soft: ;\n[-1] 1 x1 >= 1 ;", 2, "negative weight"),
        ("soft: ;\n[] 1 x1 >= 1 ;", 2, "expected a weight"),
        ("soft: ;\n[1 1 x1 >= 1 ;", 2, "expected ']'"),
        (f"1 {'x' * 256} >= 1 ;", 1, "limit of 255 characters"),
        ("* #variable= 2147483648\n", 1, "over the limit of 2147483647"),
        (f"* #variable= 1 #constraint= {2**64}\n", 1, "number of constraints"),
        ("1 x1 x2147483647 >= 1 ;", 1, "products together are over the limit"),
    ],
)
def test_a_bad_file_is_refused_and_changes_nothing(text, line, cause, tmp_path):
    path = tmp_path / "bad.opb"
    path.write_bytes(text.encode())
    solver = Solver()
    with pytest.raises(FormatError) as caught:
        solver.load(path)
    assert caught.value.line == line
    assert cause in caught.value.cause
    assert repr(solver) == repr(Solver())


@pytest.mark.filterwarnings("error")
def test_a_file_cut_anywhere_gives_an_error_or_a_warning():
    text = "* #variable= 2 #constraint= 2\nsoft: 10 ;\n[3] +1 x1 ~x2 >= 1 ;\n-12 x2 = -12 ;"
    assert read(text).top == 10
    for size in set(range(len(text))) - set(range(text.index("2"), text.index("2\n") + 1)):
        with pytest.raises((FormatError, FormatWarning)):
            read(text[:size])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("* #variable= 1 #constraint= 2\n1 x1 >= 1;", ":1: .* 2 constraints, .* has 1: .* cut"),
        ("*\n* #variable=1 #constraint=0\n1 x1 >= 1;", ":2: .* 0 constraints, but the file has 1$"),
        ("* #variable= 1\n1 x3 >= 1;", "declares 1 variables, but the file uses 3"),
        ("* #variable= 1\n1 a 1 b >= 1;", "declares 1 variables, but the file uses 2"),
        ("* a remark\n", "the file is empty"),
        ("* #variable = 1 #constraint= 2\n1 x1 >= 1\n", "declares 2 constraints"),
        ("1 x1 >= 1\n12 x2 >= 1", ":2: .* neither a ';' nor a line end: .* cut short"),
        ("* #variable= 1\n1 x1 >= 1;\n1 x1 >= 0\n1 x1 >= 1;", ":3: missing ';'"),
        ("min: 1 x1\n1 x2 >= 1;", ":1: missing ';'"),
        ("min: -1 x1;\n* objective offset for previous objective: 1\n", ":2: .* objective offset"),
    ],
)
def test_warnings(text, message):
    with pytest.warns(FormatWarning, match=message) as caught:
        read(text)
    assert len(caught) == 1


@pytest.mark.parametrize(
    "start",
    [
        "* a remark\n",
        "min: ;",
        "max:;",
        "soft: ;",
        "+1 x2 >= 0;",
        "1*~a <= 1;",
        "+1x2>-1;",
        '1 "a" < 2;',
        "~x2 != 2\n",
        "a + b \u2265 0;",
        "-a < 1;",
    ],
)
@pytest.mark.parametrize("encode", [str.encode, lambda text: gzip.compress(text.encode("utf-16"))])
@pytest.mark.filterwarnings("ignore:.*missing ';'")
def test_the_content_tells_the_format(start, encode):
    data = encode(start + "+1 x1 +1 ~x1 >= 2 ;")
    assert Solver(io.BytesIO(data)).solve().status == Status.UNSATISFIABLE
    with pytest.raises(FormatError, match=r"this is a \.opb file"):
        read_wcnf(io.BytesIO(data))


def test_the_suffix_tells_the_format(tmp_path):
    for name in ("a.opb", "a.WBO", "a.wcnf", "a.lp"):
        (tmp_path / name).write_text("min: +2 x1 ;\n+1 x1 >= 1 ;\n")
    assert Solver(tmp_path / "a.opb").solve().cost == Solver(tmp_path / "a.WBO").solve().cost == 2
    with pytest.raises(FormatError, match=r"this is a \.wcnf file, where \.opb is expected"):
        read_opb(tmp_path / "a.wcnf")
    with pytest.raises(FormatError, match="the LP format"):
        Solver(tmp_path / "a.lp")


def test_c_callers_get_no_provisional_literals():
    reader = ffi.gc(lib.ipamir_reader_init(lib.IPAMIR_FORMAT_OPB), lib.ipamir_reader_release)
    text, size = b"+1 x7 -1 x5 >= 0 ;\n", ffi.new("size_t *")
    assert lib.ipamir_reader_feed(reader, text, len(text), size) == lib.IPAMIR_READ_MORE
    lib.ipamir_reader_opb_literals(reader, size)
    assert size[0] == 0
    assert lib.ipamir_reader_feed(reader, text, 0, size) == lib.IPAMIR_READ_END
    assert ffi.unpack(lib.ipamir_reader_opb_literals(reader, size), 3) == [7, -5, 0]
    assert size[0] == 3
    assert (lib.ipamir_reader_opb_table(reader, 99, size), size[0]) == (ffi.NULL, 0)

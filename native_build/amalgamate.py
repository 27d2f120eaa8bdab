"""Joins Cython's extension modules into one piece of plain C++, with no trace of Python.

Cython marks the sections of its output. We keep those with the module's own types and functions,
and leave its Python initialiser and support code. Each module repeats what it cimports, of which
we keep the first copy.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from . import steps

_STRING = r'"(?:[^"\\\n]|\\.)*"'
_CHARACTER = r"'(?:[^'\\\n]|\\.)*'"
_SECTION = re.compile(r"/\* #### Code section: (\w+) ### \*/")
_EARLY_INCLUDES = re.compile(r"/\* Early includes \*/\n(.*?)#ifdef _OPENMP", re.DOTALL)
_COMMENT = re.compile(rf"({_STRING}|{_CHARACTER})|/\*.*?\*/", re.DOTALL)
_QUOTED = re.compile(f"{_STRING}|{_CHARACTER}")
_NAMED_STRING = re.compile(r"^static const char (__pyx_k_\w*)\[\] = (.*);$", re.MULTILINE)
_LINE_MARK = re.compile(r"^#line .*\n", re.MULTILINE)
_LONG = re.compile(rf"({_STRING}|{_CHARACTER}|long long|long double)|\b(unsigned )?long\b")
_LONG_LITERAL = re.compile(rf"({_STRING}|{_CHARACTER})|\b((?:\d+|0x[\dA-Fa-f]+)U?L)\b")
_CLASS_HEAD = re.compile(r"^struct (__pyx_t_\w+)(?= : | \{|\n)", re.MULTILINE)
_BASE_CLASS = re.compile(r"\bpublic (__pyx_t_\w+)")
_MISTAKES = {
    re.compile(
        r"^ *#(?!include|line)\w+", re.MULTILINE
    ): "has a directive that belongs in a header",
    re.compile(r"\(\*__pyx_f_\w+\)"): "cimports a function that is neither a method nor inline",
    re.compile(r"\b(?:_?Py[A-Z]|__Pyx_(?!FakeReference))\w+"): "has code that needs Python",
}


def amalgamate(translated: Sequence[Path], output: Path) -> Path:
    """Bring `output` up to date with these files of Cython's."""
    wanted = steps.fingerprint(None, [*translated, Path(__file__)])
    if not steps.is_current(output, wanted):
        steps.begin(output, "join")
        output.write_bytes(_joined(translated).encode())
        steps.finish(output, wanted)
    return output


def without_line_marks(code: str) -> str:
    """For a reader who does not have the .pyx files."""
    return _LINE_MARK.sub("", code)


def _joined(translated: Sequence[Path]) -> str:
    parts: dict[str, dict[str, str]] = {}
    for path in translated:
        for kind, code in _parts_of(path).items():
            known = parts.setdefault(kind, {})
            for definition in _definitions(code):
                known.setdefault(" ".join(without_line_marks(definition).split()), definition)
    includes, *rest = ("".join(known.values()) for known in parts.values())
    types, prototypes, functions = map(_with_64_bit_longs, rest)
    exports = "".join(re.findall(r"^EXPORTED .*\n", prototypes, re.MULTILINE))
    prototypes = re.sub(r"^EXPORTED .*\n", "", prototypes, flags=re.MULTILINE)
    # Only the tests' shims are called from outside. Without them, all can be private.
    opening, closing = ("", "") if exports else ("namespace {\n", "}\n")
    exports = exports.replace("EXPORTED", 'extern "C" [[gnu::visibility("default")]]')
    return "".join([includes, opening, _sealed(types), exports, prototypes, functions, closing])


def _parts_of(path: Path) -> dict[str, str]:
    head, *rest = _SECTION.split(path.read_text("utf-8"))
    sections = dict(zip(rest[::2], rest[1::2], strict=True))
    [includes] = _EARLY_INCLUDES.findall(head)
    strings = dict(_NAMED_STRING.findall(sections["string_decls"]))
    _, _, prototypes = sections["module_declarations"].partition("/* Module declarations")
    prototypes = prototypes.partition("\n")[2]
    prototypes = re.sub(r"__PYX_EXTERN_C (?=.*\bshim_)", "EXPORTED ", prototypes)
    parts = {
        "includes": includes,
        "types": sections["numeric_typedefs"] + sections["type_declarations"],
        "prototypes": prototypes.replace("__PYX_EXTERN_C ", ""),
        "functions": re.sub(r"__pyx_k_\w*", lambda name: strings[name[0]], sections["module_code"]),
    }
    parts = {kind: _COMMENT.sub(lambda found: found[1] or "", code) for kind, code in parts.items()}
    kept = "".join(parts.values())
    for pattern, mistake in _MISTAKES.items():
        if found := pattern.search(kept):
            raise steps.BuildError(f"{path.stem}.pyx {mistake}: see {found[0]} in {path}")
    return parts


def _definitions(code: str) -> Iterator[str]:
    """What stands at the top level. Each line keeps the last #line that came before it."""
    lines: list[str] = []
    mark, depth = "", 0
    for line in code.splitlines(keepends=True):
        if line.startswith("#line"):
            mark = line
        elif line.strip():
            lines += [mark, line]
            mark = ""
            bare = _QUOTED.sub("", line).strip()
            depth += bare.count("{") - bare.count("}")
            if depth == 0 and (bare.startswith("#") or bare.endswith((";", "}"))):
                yield "".join(lines)
                lines = []


def _with_64_bit_longs(code: str) -> str:
    """Cython does mixed arithmetic in `long`, which has only 32 bits on Windows."""
    code = _LONG.sub(lambda found: found[1] or ("uint64_t" if found[2] else "int64_t"), code)
    return _LONG_LITERAL.sub(lambda found: found[1] or f"{found[2]}L", code)


def _sealed(types: str) -> str:
    """Cython makes every method virtual. Calls into a `final` class can be inlined."""
    bases = set(_BASE_CLASS.findall(types))
    return _CLASS_HEAD.sub(lambda head: head[0] if head[1] in bases else f"{head[0]} final", types)

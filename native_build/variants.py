"""The ways in which the engine can be compiled."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Variant:
    """Compiler flags with a build folder of their own, build/NAME."""

    name: str
    flags: tuple[str, ...]
    """Given to both the compiler and the linker."""


_CHECKED = ("-O1", "-DIPAMIR_CHECKED", "-D_GLIBCXX_ASSERTIONS", "-g1", "-fno-omit-frame-pointer")

VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("release", ("-O3", "-DNDEBUG", "-g1", "-flto=auto", "-fno-semantic-interposition")),
        Variant("checked", _CHECKED),
        Variant("asan", (*_CHECKED, "-fsanitize=address,undefined", "-fno-sanitize-recover=all")),
        Variant("tsan", ("-O1", "-DNDEBUG", "-g1", "-fsanitize=thread")),
    )
}

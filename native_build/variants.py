"""The ways in which the engine can be compiled."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Variant:
    """Compiler flags with a build folder of their own, build/NAME."""

    name: str
    flags: tuple[str, ...]
    """Given to both the compiler and the linker."""


_CHECKED = ("-DIPAMIR_CHECKED", "-D_GLIBCXX_ASSERTIONS", "-g1", "-fno-omit-frame-pointer")
_SANITIZED = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all")

VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("release", ("-O3", "-DNDEBUG", "-g1", "-flto=auto", "-fno-semantic-interposition")),
        Variant("checked", ("-O1", *_CHECKED)),
        Variant("asan", ("-Og", *_CHECKED, *_SANITIZED)),
        Variant("tsan", ("-O1", "-DNDEBUG", "-g1", "-fsanitize=thread")),
    )
}

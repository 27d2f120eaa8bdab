"""The ways in which the engine can be compiled."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Variant:
    """Compiler flags with a build folder of their own."""

    name: str
    flags: tuple[str, ...]
    """Given to both the compiler and the linker."""
    has_shims: bool = False
    """Whether it has the shim_* functions, by which tests reach the engine's parts."""


COMMON_FLAGS = (
    "-std=c++17",
    "-fPIC",
    "-fvisibility=hidden",
    # On Arm, `char` would otherwise be unsigned, and sums of products would round differently.
    "-fsigned-char",
    "-ffp-contract=off",
    "-I.",
    "-Iinclude",
)
_OPTIMISED = ("-O3", "-DNDEBUG")
_CHECKED = ("-DIPAMIR_CHECKED", "-D_GLIBCXX_ASSERTIONS", "-g1", "-fno-omit-frame-pointer")
_SANITIZED = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all")

VARIANTS = {
    variant.name: variant
    for variant in (
        Variant("release", (*_OPTIMISED, "-g1")),
        Variant("wheel", (*_OPTIMISED, "-g0")),
        Variant("checked", ("-O1", *_CHECKED), has_shims=True),
        Variant("asan", ("-Og", *_CHECKED, *_SANITIZED)),
        Variant("tsan", ("-O1", "-DNDEBUG", "-g1", "-fsanitize=thread")),
    )
}

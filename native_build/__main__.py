"""python -m native_build VARIANT [--static] [--shims], from the project's root."""

import argparse
import sys
from pathlib import Path

from .bindings import write_bindings
from .install import install, link_highs
from .library import Library
from .steps import BuildError
from .variants import VARIANTS

_IN_CHECKOUT = Path("ipamir_py")


def main() -> None:
    """Build what the command line asks for."""
    parser = argparse.ArgumentParser(prog="python -m native_build")
    parser.add_argument("variant", choices=VARIANTS)
    parser.add_argument("--static", action="store_true", help="also build libipamir.a")
    parser.add_argument("--shims", action="store_true", help="also build libipamir_shims.so")
    parser.add_argument("--package", type=Path, default=_IN_CHECKOUT, help="where release goes")
    parser.add_argument("--strip", action="store_true", help="install it without line tables")
    arguments = parser.parse_args()

    try:
        library = Library(VARIANTS[arguments.variant])
        write_bindings(arguments.package)
        products = library.products(with_archive=arguments.static)
        if arguments.shims:
            library.shims()
        link_highs(library.folder)
        if arguments.variant == "release":
            install(products, arguments.package, arguments.strip)
            if arguments.package == _IN_CHECKOUT:
                link_highs(_IN_CHECKOUT / "lib")
    except BuildError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()

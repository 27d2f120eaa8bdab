"""python -m native_build VARIANT, from the project's root."""

import argparse
import sys
from pathlib import Path

from .bindings import write_bindings
from .install import install, link_highs
from .library import Library
from .platforms import IMPORT_LIBRARY, NATIVE, chosen_platform
from .steps import BuildError
from .variants import VARIANTS

_IN_CHECKOUT = Path("ipamir_py")


def main() -> None:
    """Build what the command line asks for."""
    parser = argparse.ArgumentParser(prog="python -m native_build")
    parser.add_argument("variant", choices=VARIANTS)
    parser.add_argument("--package", type=Path, help="install the result in this package")
    arguments = parser.parse_args()

    try:
        platform = chosen_platform()
        library = Library(VARIANTS[arguments.variant], platform)
        products = [*library.build(), *library.folder.glob(IMPORT_LIBRARY)]
    except BuildError as error:
        sys.exit(str(error))
    write_bindings(arguments.package or _IN_CHECKOUT)
    if arguments.package:
        install(products, library.engine, arguments.package, platform.system)
    if platform is NATIVE:
        link_highs(library.folder)
    if arguments.package == _IN_CHECKOUT:
        link_highs(_IN_CHECKOUT / "lib")


if __name__ == "__main__":
    main()

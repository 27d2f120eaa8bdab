# The module itself is generated from include/*.h by the build.
from typing import Any

ffi: Any

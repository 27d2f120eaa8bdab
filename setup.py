"""Adds the native libraries to the package. Everything declarative is in pyproject.toml."""

import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import ClassVar

from setuptools import Command, Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build import build
from setuptools.errors import CompileError

sys.path.insert(0, str(Path(__file__).parent))
from native_build.platforms import chosen_platform


class BuildNative(Command):
    """Builds libipamir into the wheel or, for an editable install, into the checkout."""

    editable_mode = False

    def initialize_options(self) -> None:
        self.build_lib = ""

    def finalize_options(self) -> None:
        self.build_lib = self.get_finalized_command("build").build_lib

    def run(self) -> None:
        variant, site = ("release", "") if self.editable_mode else ("wheel", self.build_lib)
        package = str(Path(site, "ipamir_py"))
        command = [sys.executable, "-m", "native_build", variant, "--package", package]
        if subprocess.run(command, check=False).returncode != 0:
            raise CompileError("the native library could not be built; the cause is above")


class Build(build):
    """The usual steps, then ours."""

    sub_commands: ClassVar = [*build.sub_commands, ("build_native", None)]

    def run(self) -> None:
        # Setuptools would pack all that an earlier build left, perhaps for another platform.
        if Path(self.build_lib).resolve().is_relative_to(Path("build").resolve()):
            shutil.rmtree(Path(self.build_lib, "ipamir_py"), ignore_errors=True)
        super().run()


class NativeDistribution(Distribution):
    """Holds machine code, although none of it is an extension module."""

    def has_ext_modules(self) -> bool:
        return True


class AnyPythonWheel(bdist_wheel):
    """The library does not link with Python, so one wheel serves every version."""

    def get_tag(self) -> tuple[str, str, str]:
        # A universal Python does not make our library universal.
        native = re.sub(r"\d+_\d+_universal2", f"11_0_{platform.machine()}", super().get_tag()[2])
        return "py3", "none", chosen_platform().wheel_tag or native


setup(
    distclass=NativeDistribution,
    cmdclass={"build": Build, "build_native": BuildNative, "bdist_wheel": AnyPythonWheel},
)

"""Adds the native libraries to the package. Everything declarative is in pyproject.toml."""

import subprocess
import sys
from pathlib import Path
from typing import ClassVar

from setuptools import Command, Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build import build
from setuptools.errors import CompileError


class BuildNative(Command):
    """Builds libipamir into the wheel or, for an editable install, into the checkout."""

    editable_mode = False

    def initialize_options(self) -> None:
        self.build_lib = ""

    def finalize_options(self) -> None:
        self.build_lib = self.get_finalized_command("build").build_lib

    def run(self) -> None:
        command = [sys.executable, "-m", "native_build", "release", "--static"]
        if not self.editable_mode:
            command += ["--strip", "--package", str(Path(self.build_lib, "ipamir_py"))]
        if subprocess.run(command, check=False).returncode != 0:
            raise CompileError("the native library could not be built; the cause is above")


class Build(build):
    """The usual steps, then ours."""

    sub_commands: ClassVar = [*build.sub_commands, ("build_native", None)]


class NativeDistribution(Distribution):
    """Holds machine code, although none of it is an extension module."""

    def has_ext_modules(self) -> bool:
        return True


class AnyPythonWheel(bdist_wheel):
    """The library does not link with Python, so one wheel serves every version."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    distclass=NativeDistribution,
    cmdclass={"build": Build, "build_native": BuildNative, "bdist_wheel": AnyPythonWheel},
)

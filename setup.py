"""Builds the Python package's module and its copies of the programs with CMake.

XNFKIT_PREBUILT may name a build folder that already has xnfkit_python and the PROGRAMS.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup  # type: ignore[import]
from setuptools.command.build_ext import build_ext  # type: ignore[import]

ROOT = Path(__file__).resolve().parent
PROGRAMS = ["xnf-check", "xnf-distance", "xnf-solve"]


def version() -> str:
    text = (ROOT / "cmake/Foundation.cmake").read_text()
    return text.split("set(XNFKIT_VERSION ")[1].split(")")[0]


def build_with_cmake(folder: Path) -> Path:
    for program in ["cmake", "ninja"]:
        if shutil.which(program) is None:
            sys.exit(f"{program} is missing; docs/python.md lists what the build needs")
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), "--preset", "release",
                    "-DXNFKIT_WHEEL=ON", f"-DXNFKIT_MODULE_PYTHON={sys.executable}"], check=True)
    subprocess.run(["cmake", "--build", str(folder), "--target", "xnfkit_python", *PROGRAMS],
                   check=True)
    return folder


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        prebuilt = os.environ.get("XNFKIT_PREBUILT")
        folder = Path(prebuilt) if prebuilt else build_with_cmake(Path(self.build_temp).resolve())
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python" / module.name, module)
        for program in PROGRAMS:
            shutil.copy(folder / "bin" / program, module.parent)


setup(version=version(),
      ext_modules=[Extension("xnfkit._native", sources=[])],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build-wheel"}})

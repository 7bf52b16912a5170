"""Finds the packages and compiles the hot modules with mypyc.

A module is hot if it has the line ``# lagshop: compile``. Set LAGSHOP_INTERPRETED=1 to skip
compiling; a machine with no compiler gets the same, interpreted, install.
"""

import os
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

SOURCE_PACKAGES = ["lagshop", "core_search", "scheduling", "reports"]
CONSTRAINT_FOLDERS = ("core_search/csp/", "core_search/wcsp/", "scheduling/cars/")
# Hidden symbols let gcc inline small methods. A fused multiply-add rounds differently, which
# would make a run depend on the machine. Checking the generated code's indentation takes gcc
# longer than compiling it.
UNIX_FLAGS = ["-fvisibility=hidden", "-ffp-contract=off", "-Wno-misleading-indentation"]


def hot_modules() -> list[str]:
    return sorted(
        path.as_posix()
        for package in SOURCE_PACKAGES
        for path in Path(package).rglob("*.py")
        if "# lagshop: compile" in path.read_text(encoding="utf-8").splitlines()
    )


def libraries(modules: list[str]) -> list[tuple[list[str], str | None]]:
    """Calls are inlined within a library, and several libraries compile side by side."""
    constraints = [path for path in modules if path.startswith(CONSTRAINT_FOLDERS)]
    others = [path for path in modules if path not in constraints]
    return [(others, "core_search.hot"), (constraints, "core_search.hot_constraints")]


def extensions() -> list[Extension]:
    if os.environ.get("LAGSHOP_INTERPRETED"):
        return []
    from mypyc.build import mypycify

    # The application's own dependencies are absent from the build environment.
    options = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
    # mypyc's cache of a library that has not changed breaks the build of one that has.
    options.append(f"--cache-dir={os.devnull}")
    modules = hot_modules()
    found = mypycify(
        [*options, *modules], opt_level="3", debug_level="0", separate=libraries(modules)
    )
    for extension in found if os.name != "nt" else ():
        extension.extra_compile_args = [*extension.extra_compile_args, *UNIX_FLAGS]
    return found


class BuildAllOrNothing(build_ext):
    """Compiled modules call each other directly, so either all are installed or none."""

    def build_extensions(self) -> None:
        self.parallel = True
        try:
            super().build_extensions()
        except (CCompilerError, ExecError, PlatformError) as error:
            self.warn(f"installing interpreted, as compiling failed: {error}")
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []


setup(
    packages=[
        *find_packages(include=[f"{package}*" for package in SOURCE_PACKAGES]),
        "scheduling.data",
    ],
    package_dir={"scheduling.data": "data"},
    package_data={
        "": ["py.typed"],
        "scheduling.board": ["static/*"],
        "scheduling.data": ["**/*"],
    },
    exclude_package_data={"scheduling.data": ["__pycache__/*"]},
    cmdclass={"build_ext": BuildAllOrNothing},
    ext_modules=extensions(),
)

"""Finds the packages and compiles the hot modules with mypyc.

A module is hot if it has the line ``# lagshop: compile``. Set LAGSHOP_INTERPRETED=1 to skip
compiling; a machine with no compiler gets the same, interpreted, install.
"""

import os
import re
import sys
import sysconfig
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
# mypyc's error handling makes even a tiny method look too large to gcc, unless it is told that
# errors are rare. With that and the higher limits, ruin and recreate runs 15% faster.
INLINING_FLAGS = ["--param=max-inline-insns-auto=120", "--param=inline-unit-growth=200"]
PRELUDE = """struct _object;
void CPy_AddTraceback(const char *, const char *, int, struct _object *) __attribute__((cold));
"""
# The starts of the functions that only Python calls: wrappers, module bodies, getters and setters.
GLUE = re.compile(
    r"^(?=PyObject \*CPyPy_|char CPyDef_\w+__top_level__\(|int CPyExec_|PyObject \*CPyInit"
    r"|static (?:PyObject \*|int)\n\w+_[gs]et_\w+\(.*\)\n\{)",
    re.MULTILINE,
)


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


def uses_gcc() -> bool:
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC") or ""
    return sys.platform == "linux" and "gcc" in compiler


def tune_for_gcc(extension: Extension) -> None:
    """Spend the compiler's effort on the search, and none on the glue, which is most of the C."""
    extension.extra_compile_args += INLINING_FLAGS
    for path in map(Path, extension.sources):
        if path.name.startswith("__native"):
            code = re.sub(r"(?m)^ +", "", path.read_text(encoding="utf-8"))
            code = GLUE.sub('__attribute__((optimize("O0"))) ', code)
            path.write_text(PRELUDE + code, encoding="utf-8")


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
        if uses_gcc():
            tune_for_gcc(extension)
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

"""The source files of a user's method, which travel with it and are run in place of the disk's."""

import ast
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import invalidate_caches
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, spec_from_file_location
from pathlib import Path
from types import CodeType

from scheduling.benchmarks.digests import digest

LAGSHOP_PACKAGES = ("lagshop", "scheduling", "core_search", "reports")


@dataclass(frozen=True)
class Source:
    """One module. `file` is text, as a path of one system can't be unpickled on another."""

    file: str
    content: bytes
    package_folder: str | None = None

    @property
    def is_compiled(self) -> bool:
        return not self.file.endswith(".py")


def is_reserved(module: str) -> bool:
    """Python's and Lagshop's own modules are on every worker, and are never replaced."""
    top = module.partition(".")[0]
    return top in sys.stdlib_module_names or top in LAGSHOP_PACKAGES


def is_installed(file: Path | str) -> bool:
    return any(map(Path(file).resolve().is_relative_to, _installed_folders()))


def sources_of(named: Iterable[str], imported: Iterable[str], folder: Path) -> dict[str, Source]:
    """The `named` modules, and what they import from their own packages or the user's folders.

    Nothing is run: imports are read from the text.
    """
    invalidate_caches()
    waiting = list(named)
    packages = {name.partition(".")[0] for name in waiting}
    waiting += imported
    roots: dict[str, Path | None] = {}
    found: dict[str, Source] = {}
    while waiting:
        name = waiting.pop()
        top = name.partition(".")[0]
        if name in found or not top or is_reserved(top):
            continue
        if top not in roots:
            root = _root_of(top, folder)
            roots[top] = root if root and (top in packages or not is_installed(root)) else None
        waiting.append(name.rpartition(".")[0])
        if (root := roots[top]) and (source := _source_at(root.joinpath(*name.split(".")))):
            found[name] = source
            waiting += _imports(name, source)
    return found


def digest_of_sources(sources: Mapping[str, Source]) -> str:
    """Comments, layout and the folder's place leave it as it is."""
    trees = {name: _parsed(source) for name, source in sorted(sources.items())}
    return digest([(n, ast.unparse(t) if t else sources[n].content) for n, t in trees.items()])


class SourceFinder:
    """On `sys.meta_path`, imports these sources. A package with compiled parts is left alone."""

    def __init__(self, sources: Mapping[str, Source]) -> None:
        self._sources = sources
        self._compiled = {name.partition(".")[0] for name, s in sources.items() if s.is_compiled}

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        source = self._sources.get(name)
        if source is None or name.partition(".")[0] in self._compiled:
            return None
        folders = None if source.package_folder is None else [source.package_folder]
        loader = _Loader(name, source)
        return spec_from_file_location(
            name, source.file, loader=loader, submodule_search_locations=folders
        )


class _Loader(SourceFileLoader):
    def __init__(self, name: str, source: Source) -> None:
        super().__init__(name, source.file)
        self._content = source.content

    def get_code(self, fullname: str) -> CodeType:
        return compile(self._content, self.path, "exec", dont_inherit=True)


@cache
def _installed_folders() -> list[Path]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages()]
    folders += [entry for entry in sys.path if entry.endswith(("site-packages", "dist-packages"))]
    return [Path(folder).resolve() for folder in folders]


def _root_of(top: str, folder: Path) -> Path | None:
    """The folder that holds this module or package. A mere subfolder yields to an installed one."""
    spec = PathFinder.find_spec(top, [str(folder)])
    if spec is None or spec.origin is None:
        with suppress(ValueError, ImportError):
            other = find_spec(top)
            spec = other if spec is None or (other and other.origin) else spec
    if spec is None:
        return None
    place = next(iter(spec.submodule_search_locations or ()), spec.origin)
    return None if place is None else Path(place).parent


def _source_at(stem: Path) -> Source | None:
    package = stem / "__init__.py"
    if package.is_file():
        return Source(str(package), package.read_bytes(), str(stem))
    for file in (stem.with_name(stem.name + suffix) for suffix in (*EXTENSION_SUFFIXES, ".py")):
        if file.is_file():
            return Source(str(file), file.read_bytes())
    return Source(str(package), b"", str(stem)) if stem.is_dir() else None


def _parsed(source: Source) -> ast.Module | None:
    try:
        return None if source.is_compiled else ast.parse(source.content)
    except (SyntaxError, ValueError):
        return None  # importing it will say what is wrong


def _imports(name: str, source: Source) -> Iterator[str]:
    package = name.split(".") if source.package_folder else name.split(".")[:-1]
    tree = _parsed(source)
    for node in ast.walk(tree) if tree else ():
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = [*base, node.module] if node.module else base
            yield from (".".join([*module, alias.name]) for alias in node.names)

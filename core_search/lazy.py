"""Public names that load on first use, so that `--help` and worker processes start quickly."""

from collections.abc import Callable, Mapping
from importlib import import_module


def lazy_names(package: str, homes: Mapping[str, str]) -> Callable[[str], object]:
    """A module's `__getattr__`. `homes` has the names that each module holds, parted by spaces."""

    def load(name: str) -> object:
        for module, names in homes.items():
            if name in names.split():
                found = getattr(import_module(module), name)
                if isinstance(found, type) and not found.__doc__:
                    from core_search.docstrings import restore_docstrings

                    restore_docstrings(found)
                return found
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load

"""Makes sure, before any search, that output can be written and harms no input."""

import re
from collections.abc import Iterable
from pathlib import Path

from core_search.errors import Fault, InputError
from reports.files import scratch_folder


def default_folder(source: Path, suffix: str) -> Path:
    """Named after the input, with the suffix if that name is the input's own or a file's."""
    folder = Path(source.resolve().stem)
    is_taken = folder.is_file() or folder.resolve() == source.resolve()
    return Path(f"{folder}-{suffix}") if is_taken else folder


def replan_folder(default: Path, earlier_plan: Path) -> Path:
    """A re-plan of one in the default folder, or in a re-plan's, gets the next NAME-replan-N."""
    home = default.resolve()
    series = re.compile(re.escape(home.name) + r"-replan(?:-([0-9]{1,9}))?")
    sources = (path for path in earlier_plan.resolve().parents if path.parent == home.parent)
    if not any(path == home or series.fullmatch(path.name) for path in sources):
        return default
    taken = (series.fullmatch(path.name) for path in home.parent.iterdir())
    last = max((int(found[1] or 1) for found in taken if found), default=0)
    return Path(f"{default}-replan-{last + 1}" if last else f"{default}-replan")


def prepare_folder(folder: Path, names: Iterable[str] = (), inputs: Iterable[Path] = ()) -> None:
    """Nothing is left, so a run that ends with no answer leaves no empty folder."""
    remedy = "Choose another folder with --output"
    read = list(inputs)
    for target in (folder / name for name in names):
        if target.exists() and any(target.samefile(path) for path in read):
            raise InputError(Fault(str(target), "this input would be overwritten", remedy))
    whole = folder.resolve()
    nearest = next((path for path in (whole, *whole.parents) if path.exists()), None)
    if nearest is None:
        raise InputError(Fault(str(folder), "there is no such drive", remedy))
    try:
        with scratch_folder(nearest) as scratch:
            # Only the system knows which names it takes; Windows has no folder "a?" or "a:b".
            (scratch / whole.relative_to(nearest)).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        problem = f"nothing can be written here ({error.strerror})"
        raise InputError(Fault(str(folder), problem, remedy)) from None

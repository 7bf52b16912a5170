"""The file of a CSP or a weighted CSP, for a process that may not see it."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from core_search.csp.model import Csp
from core_search.errors import Fault, InputError
from core_search.formats.models import read_model
from core_search.formats.packed import read_bytes
from core_search.wcsp.model import Wcsp
from scheduling.benchmarks.digests import digest


@dataclass(frozen=True)
class ModelFile:
    """It has a path at home. Pickling puts its content in place of that, so it can go anywhere."""

    name: str
    identity: str
    source: Path | bytes

    @classmethod
    def at(cls, path: Path) -> "ModelFile":
        return cls(path.name, digest(read_bytes(path)), path)

    def __reduce__(self) -> tuple[type, tuple[str, str, bytes]]:
        return ModelFile, (self.name, self.identity, self._content())

    def read(self) -> Csp | Wcsp:
        with self.on_disk() as path:
            return read_model(path)

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder, self.name)
            path.write_bytes(self._content())
            yield path

    def _content(self) -> bytes:
        if isinstance(self.source, bytes):
            return self.source
        content = read_bytes(self.source)
        if digest(content) != self.identity:
            problem = "it has changed since the batch began"
            raise InputError(Fault(str(self.source), problem, "Start the batch again"))
        return content

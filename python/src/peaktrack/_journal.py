"""A run's journal, from which its history and its page are made."""

import contextlib
import csv
import io
import json
import os
import shutil
import tempfile
import weakref
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

from ._errors import PeakTrackError
from ._link import run_tool
from ._space import Choice, Variable

Row: TypeAlias = dict[str, Any]

# About a million evaluations of two variables. A run without an end must not fill the disk with what nobody asked for.
MOST_BYTES = 120 << 20
_COUNTS = ("evaluation", "changes", "trial")


class Journal:
    """The user's file, or a temporary one. While no tool writes to it, its content is held here, and can be pickled."""

    def __init__(self, path: str | os.PathLike[str] | None, *, is_bounded: bool = True) -> None:
        self._is_temporary, self._is_bounded = path is None, is_bounded
        self._path = None if path is None else os.path.abspath(path)
        self._packed: bytes | None = None
        self._remove: weakref.finalize | None = None
        self.inputs: dict[str, Variable] = {}
        """The variables, and behind them the conditions."""
        self.was_opened = False
        self.is_dropped = False

    def __getstate__(self) -> dict[str, Any]:
        path = None if self._is_temporary else self._path
        return vars(self) | {"_path": path, "_packed": self._pack(), "_remove": None}

    @property
    def is_too_large(self) -> bool:
        if not (self._is_temporary and self._is_bounded) or self._path is None:
            return False
        try:
            return os.path.getsize(self._path) > MOST_BYTES or shutil.disk_usage(self._path).free < MOST_BYTES
        except OSError:  # The temporary folder has been cleaned.
            return True

    def open(self) -> str:
        """The file for a tool that starts or resumes the run."""
        if self._path is None:
            folder = tempfile.mkdtemp(prefix="peaktrack-")
            self._remove = weakref.finalize(self, _remove, folder, os.getpid())
            self._path = os.path.join(folder, "run.journal")
        if self._packed is not None and not os.path.exists(self._path):
            Path(self._path).write_bytes(zlib.decompress(self._packed))
        self._packed = None
        return self._path

    def close(self) -> None:
        """A result must outlast the file, which its user may delete, or use for another run."""
        self._packed = self._pack()
        self._release()

    def drop(self) -> None:
        self.is_dropped = True
        self._release()

    def history(self, count: int) -> list[Row]:
        """The first rows of `peaktrack export`, as Python's values."""
        with self._file() as path:
            table = csv.reader(io.StringIO(run_tool("export", path), newline=""))
        header = [_unmarked(name) for name in next(table)]
        kinds = dict(zip(header[len(_COUNTS):], self.inputs.values()))
        kinds = {f"asked_{name}": kind for name, kind in self.inputs.items()} | kinds
        return [
            {name: _value(cell, name, kinds.get(name)) for name, cell in zip(header, cells)}
            for _, cells in zip(range(count), table)
        ]

    def page(self) -> str:
        with self._file() as path, tempfile.TemporaryDirectory(prefix="peaktrack-") as folder:
            page = Path(folder, "run.html")
            run_tool("report", path, f"--out={page}")
            return page.read_text(encoding="utf-8")

    def _pack(self) -> bytes | None:
        if self._packed is None and self._path is not None:
            with contextlib.suppress(OSError):  # The run could not start.
                if self._is_temporary or os.path.getsize(self._path) <= MOST_BYTES:
                    return zlib.compress(Path(self._path).read_bytes(), level=1)
        return self._packed

    def _release(self) -> None:
        if self._remove is not None:
            self._remove()
            self._path = self._remove = None

    @contextlib.contextmanager
    def _file(self) -> Iterator[str]:
        if self._packed is not None:
            with tempfile.TemporaryDirectory(prefix="peaktrack-") as folder:
                copy = Path(folder, os.path.basename(self._path or "run.journal"))
                copy.write_bytes(zlib.decompress(self._packed))
                yield str(copy)
        elif self._path is not None:
            yield self._path
        else:
            raise PeakTrackError("The run has outgrown its temporary journal, so it has no history. Give it a 'journal'.")


def began_in_rounds(path: Any) -> bool:
    """Whether this is the journal of a run that is not asynchronous. The tool judges any other file."""
    try:
        with open(os.fspath(path), "rb") as file:
            return "async" not in json.loads(file.readline())
    except (OSError, TypeError, ValueError):
        return False


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # A forked child leaves it to its parent.
        shutil.rmtree(folder, ignore_errors=True)


def _unmarked(text: str) -> str:
    """The export puts an apostrophe before what a spreadsheet would take for a formula."""
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def _value(cell: str, column: str, kind: Variable | None) -> Any:
    if cell == "":
        return None
    if isinstance(kind, Choice):
        return cell if cell in kind.names else _unmarked(cell)
    try:
        if kind is not None:
            return kind._read(float(cell))
        return int(cell) if column in _COUNTS else float(cell)
    except (ValueError, OverflowError):
        return {"true": True, "false": False}.get(cell, cell)

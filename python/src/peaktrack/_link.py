"""The `peaktrack serve` process: its start, its lines and its end."""

import contextlib
import itertools
import json
import logging
import os
import subprocess
import sys
import tempfile
import uuid
import weakref
from pathlib import Path
from typing import IO, Any, TypeAlias

from ._errors import InputError, PeakTrackError

Json: TypeAlias = dict[str, Any]

LOG = logging.getLogger("peaktrack")
_BAD_INPUT = 2
_PIPE_BYTES = 1 << 16
_NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# Time to finish the request under way and to sync the journal. Told values are safe even if it is killed.
_SECONDS_TO_END = 10
_links: "weakref.WeakSet[Link]" = weakref.WeakSet()


def find_tool() -> str:
    """The build in the wheel, unless PEAKTRACK_TOOL names another."""
    bundled = Path(__file__).with_name("tool") / ("PeakTrack.Cli.exe" if sys.platform == "win32" else "PeakTrack.Cli")
    path = os.environ.get("PEAKTRACK_TOOL") or str(bundled)
    if not os.path.isfile(path):
        raise PeakTrackError(f"The tool {path!r} is missing. Install the package with pip, or set PEAKTRACK_TOOL to a build.")
    return path


def run_tool(*arguments: str) -> str:
    """The output of a command that reads no input."""
    done = subprocess.run([find_tool(), *arguments], stdin=subprocess.DEVNULL, capture_output=True, creationflags=_NO_WINDOW)
    if done.returncode != 0:
        raise PeakTrackError(done.stderr.decode(errors="replace").strip().removeprefix("peaktrack: error: "))
    return done.stdout.decode()


class Link:
    """One request at a time. The process ends with `close`, with this object, or with Python, however that ends."""

    def __init__(self, arguments: list[str], scratch: str) -> None:
        """`scratch` is a folder of temporary inputs, which the tool's messages need not name."""
        command = [find_tool(), "serve", "-"]
        self._scratch = scratch + os.sep
        self.has_failed = False

        # A file cannot fill up and block the tool, as an unread pipe would.
        self._errors = tempfile.TemporaryFile()
        try:
            self._process = _start(command, self._errors)
        except (OSError, ValueError) as error:
            self._errors.close()
            raise PeakTrackError(f"Cannot start {command[0]!r}: {error}") from error
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        self._chunks = map(os.read, itertools.repeat(self._output.fileno()), itertools.repeat(_PIPE_BYTES))
        self._end = weakref.finalize(self, _end, self._process, self._errors)
        self._why_closed = "The tracker is closed."
        _links.add(self)
        self._send(json.dumps(arguments).encode())  # A command line would be too short for many guesses.

    @property
    def is_open(self) -> bool:
        return self._end.alive

    def request(self, request: Json, received: list[bytes]) -> Json:
        """The reply, which may be a refusal. Its bytes gather in `received`, for `catch_up` after an interrupt."""
        self._send(json.dumps(request).encode())
        self._receive(received)
        reply: Json = json.loads(b"".join(received).partition(b"\n")[0].decode())
        if reply.get("stopReason") in ("interrupted", "failed"):
            raise self._failure()  # These are the tool's last words.
        if "error" in reply:
            self.catch_up(received)  # Raises if it was no refusal but a failure that ends the tool, such as a full disk.
        return reply

    def catch_up(self, received: list[bytes]) -> Json:
        """The reply to a request that was broken off, or a refusal if it never went out. An unknown op marks the end."""
        mark = uuid.uuid4().hex[:16].encode()
        self._send(b'\n{"op": "%s"}' % mark)
        while mark not in (lines := b"".join(received)) or not lines.endswith(b"\n"):
            self._receive(received)
        reply: Json = json.loads(lines.partition(b"\n")[0])
        return reply

    def log_warnings(self) -> None:
        for line in self._messages():
            LOG.warning("%s", line)

    def close(self) -> None:
        self._end()

    def _send(self, line: bytes) -> None:
        if not self.is_open:
            raise PeakTrackError(self._why_closed)
        try:
            self._input.write(line + b"\n")
            self._input.flush()
        except OSError as error:
            if self._process.poll() is None and not isinstance(error, BrokenPipeError):
                raise  # Such as the TimeoutError of the caller's own alarm.
            raise self._failure() from None

    def _receive(self, received: list[bytes]) -> None:
        """Reads to the end of a line. Reading and keeping are one call into C, so no interrupt can come between them."""
        while True:
            received.extend(itertools.islice(self._chunks, 1))
            if received[-1].endswith(b"\n"):
                return
            if not received[-1]:
                raise self._failure()

    def _messages(self) -> list[str]:
        self._errors.seek(0)
        messages = self._errors.read().decode(errors="replace").replace(self._scratch, "")
        return [line.removeprefix("peaktrack: ") for line in messages.splitlines()]

    def _failure(self) -> PeakTrackError:
        status = _wait(self._process)
        lines = self._messages()
        causes = [line.removeprefix("error: ") for line in lines if line.startswith("error: ")]
        self._why_closed = "\n".join(causes or [f"The tool ended with status {status}.", *lines])
        self.has_failed = True
        self.close()
        return InputError(self._why_closed) if status == _BAD_INPUT else PeakTrackError(self._why_closed)

    def _disown(self) -> None:
        """A forked child must neither speak for its parent nor keep the tool's input open."""
        if self._end.detach():
            self._why_closed = "A tracker works only in the process that made it."
            with open(os.devnull, "r+b") as nowhere:
                for pipe in (self._input, self._output):
                    if not pipe.closed:
                        os.dup2(nowhere.fileno(), pipe.fileno(), inheritable=False)


def _start(command: list[str], errors: IO[bytes]) -> "subprocess.Popen[bytes]":
    """Out of the terminal's reach, so that Ctrl+C is Python's alone and the tool can still be asked for the result."""
    flags = _NO_WINDOW
    if sys.platform == "win32":
        flags |= subprocess.CREATE_NEW_PROCESS_GROUP
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, start_new_session=True, creationflags=flags
    )


def _wait(process: "subprocess.Popen[bytes]") -> int:
    """The tool exits when its input ends."""
    try:
        for pipe in (process.stdin, process.stdout):
            with contextlib.suppress(OSError):
                assert pipe
                pipe.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_END)
    finally:
        process.kill()
    return process.wait()


def _end(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    with errors:
        _wait(process)


def _disown_all() -> None:
    for link in _links:
        link._disown()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)

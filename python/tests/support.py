"""What the tests share. They look at processes through /proc, so they need Linux."""

import contextlib
import importlib
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

BOX = [(-5, 5), (-5, 5)]


def himmelblau(point):
    x, y = point
    return (x * x + y - 11) ** 2 + (x + y * y - 7) ** 2


def tools_of(pid=None):
    """The ids of a process's children that are the tool, zombies included."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            head, _, tail = stat.read_text().rpartition(") ")
            if head.endswith("(PeakTrack.Cli") and int(tail.split()[1]) == (pid or os.getpid()):
                found.append(int(stat.parent.name))
    return found


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def needs(module):
    """Skips the tests that need a missing package, except in CI."""
    return importlib.import_module(module) if os.environ.get("CI") == "true" else pytest.importorskip(module)


def start_python(code):
    """In a process group of its own, as in a terminal."""
    prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    return subprocess.Popen(
        [sys.executable, "-u", "-c", prelude + textwrap.dedent(code)],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True,
    )


def command(*arguments):
    return subprocess.run([sys.executable, "-m", "peaktrack", *map(str, arguments)], capture_output=True, text=True)

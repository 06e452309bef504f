"""A progress bar on standard error."""

import contextlib
import os
import sys
import time
from datetime import timedelta

from ._tracker import Tracker

SECONDS_BETWEEN_UPDATES = 0.25
_BAR_WIDTH = 20


class Progress:
    """Shows how much of the budget or the time is spent, and the best value. By default it does so only on a terminal."""

    def __init__(self, tracker: Tracker, budget: int | None, seconds: float, wanted: bool | None) -> None:
        self._tracker, self._budget, self._seconds = tracker, budget, seconds
        self._stream = sys.stderr
        self._is_shown = self._stream is not None and (_columns() is not None if wanted is None else bool(wanted))
        self._start = self._due = time.monotonic()
        self._before = tracker.evaluations
        self._length = 0

    def update(self) -> None:
        if self._is_shown and time.monotonic() >= self._due:
            self._draw("\r")  # A message from elsewhere then covers the bar, and does not follow it.
            self._due = time.monotonic() + SECONDS_BETWEEN_UPDATES

    def finish(self) -> None:
        if self._is_shown:
            self._draw("\n")

    def _draw(self, end: str) -> None:
        line = self._line()[:(_columns() or 80) - 1]
        with contextlib.suppress(OSError):  # A terminal that has hung up is no reason to lose the run.
            self._stream.write(f"\r{line:{self._length}}{end}")
            self._stream.flush()
        self._length = len(line)

    def _line(self) -> str:
        done, elapsed = self._tracker.evaluations, time.monotonic() - self._start
        share, left = elapsed / self._seconds, self._seconds - elapsed
        line = f"{done} evaluations"
        if self._budget:
            share, line = max(share, done / self._budget), f"{done}/{int(self._budget)}"
            if done > self._before:
                left = min(left, elapsed * (self._budget - done) / (done - self._before))
        if self._budget or share > 0:
            line = f"[{'#' * int(_BAR_WIDTH * min(share, 1)):-<{_BAR_WIDTH}}] {line}"
        if (best := self._tracker.result().best) is not None:
            line += f", best {best.value:.6g}"
        if 1 <= left < timedelta.max.days:
            line += f", {timedelta(seconds=round(left))} left"
        return line


def _columns() -> int | None:
    """None if standard error is no terminal."""
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns if sys.stderr.isatty() else None
    except (AttributeError, OSError, ValueError):
        return None

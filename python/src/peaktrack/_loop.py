"""`minimize` and `maximize`: loops on top of a tracker."""

from __future__ import annotations

import contextlib
import dataclasses
import math
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ._errors import InputError, PeakTrackError
from ._link import LOG
from ._numbers import number, plain
from ._options import Options
from ._records import Context, Evaluation, Result, Trial
from ._space import Bounds, Point
from ._tracker import Tracker

if TYPE_CHECKING:
    from typing_extensions import Unpack

Objective: TypeAlias = Callable[[Point], object]


def minimize(
    objective: Objective,
    bounds: Bounds,
    *,
    workers: int = 1,
    executor: Executor | None = None,
    time_limit: float | None = None,
    **options: Unpack[Options],
) -> Result:
    """Finds the good minima of `objective(point)`, within a `budget` of evaluations or a `time_limit` in seconds.

    The objective returns a number, None for a failure, `(value, constraints)` or an `Evaluation`. `workers` evaluations run at
    once, on threads or in the `executor`. Ctrl+C returns what was found, with the `stop_reason` "interrupted". An exception
    passes through, with what was found as its `peaktrack_result`.
    """
    return _optimize("minimize", objective, bounds, workers, executor, time_limit, options)


def maximize(
    objective: Objective,
    bounds: Bounds,
    *,
    workers: int = 1,
    executor: Executor | None = None,
    time_limit: float | None = None,
    **options: Unpack[Options],
) -> Result:
    """Finds the good maxima of `objective(point)`. See `minimize`."""
    return _optimize("maximize", objective, bounds, workers, executor, time_limit, options)


def _optimize(
    goal: Literal["minimize", "maximize"],
    objective: Objective,
    bounds: Bounds,
    workers: int,
    executor: Executor | None,
    time_limit: float | None,
    options: Options,
) -> Result:
    seconds = math.inf if time_limit is None else number(time_limit, "'time_limit'")
    if not seconds > 0:
        raise InputError(f"'time_limit' must be above 0, but is {time_limit!r}.")
    if time_limit is None and all(options.get(end) is None for end in ("budget", "target", "patience")):
        raise InputError("Give a 'budget' or a 'time_limit'. With time_limit=math.inf, the run goes on until Ctrl+C.")
    if not isinstance(plain(workers), int) or workers < 1:
        raise InputError(f"'workers' must be a whole number from 1, but is {workers!r}.")
    if not callable(objective):
        raise InputError(f"The objective must be a function, but is {objective!r}.")

    with Tracker(bounds, goal, **options) as tracker:
        loop = _Loop(tracker, objective, time.monotonic() + seconds, options.get("context") or {})
        try:
            if workers == 1 and executor is None:
                loop.run_in_turn()
            else:
                loop.run_at_once(workers, executor)
        except KeyboardInterrupt:
            result = loop.salvage("interrupted")
            LOG.warning("Interrupted after %d evaluations. The result has what was found.", result.evaluations)
            return result
        except Exception as error:
            with contextlib.suppress(PeakTrackError, AttributeError):
                setattr(error, "peaktrack_result", loop.salvage("failed"))
            raise
    result = tracker.result()
    return dataclasses.replace(result, stop_reason=result.stop_reason or "time")


class _Loop:
    def __init__(self, tracker: Tracker, objective: Objective, deadline: float, conditions: Iterable[str]) -> None:
        self._tracker, self._objective, self._deadline = tracker, objective, deadline
        # The conditions come with the answers, so the first trials are chosen without them.
        self._unread: Context | None = None if tracker.evaluations else dict.fromkeys(conditions) or None
        self._running: dict[Future[object], Trial] = {}
        self._latest: tuple[Trial, object] | None = None

    def run_in_turn(self) -> None:
        while not self._tracker.finished:
            trial = self._tracker.ask(context=self._unread)
            self._latest = trial, self._objective(trial.point)
            self._tell(*self._latest)
            if time.monotonic() >= self._deadline:
                return

    def run_at_once(self, workers: int, executor: Executor | None) -> None:
        pool = executor or ThreadPoolExecutor(workers, thread_name_prefix="peaktrack")
        try:
            while True:
                if len(self._running) < workers and time.monotonic() < self._deadline:
                    for trial in self._tracker.ask_batch(workers - len(self._running), context=self._unread):
                        self._running[pool.submit(self._objective, trial.point)] = trial
                if not self._running:
                    return
                done, _ = wait(self._running, return_when=FIRST_COMPLETED)
                for future in sorted(done, key=lambda future: self._running[future].id):
                    self._tell(self._running[future], future.result())
                    del self._running[future]
        except Exception:
            wait(self._running)  # The evaluations under way are paid for.
            raise
        finally:
            for future in self._running:
                future.cancel()
            if executor is None:
                pool.shutdown(wait=False)

    def salvage(self, reason: Literal["interrupted", "failed"]) -> Result:
        """Tells the values that have arrived and may not have been told."""
        answers = [self._latest] if self._latest else []
        for future, trial in self._running.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                answers.append((trial, future.result()))
        for trial, answer in answers:
            with contextlib.suppress(InputError):  # It was told, or is what caused the stop.
                self._tell(trial, answer)
        return dataclasses.replace(self._tracker.result(), stop_reason=reason)

    def _tell(self, trial: Trial, answer: Any) -> None:
        if isinstance(answer, Evaluation) and answer.context:
            self._unread = None
        elif self._unread and answer is not None and (not isinstance(answer, Evaluation) or answer.value is not None):
            raise InputError(f"The objective must return an Evaluation with the context {list(self._unread)}, but gave {answer!r}.")
        if isinstance(answer, Evaluation):
            self._tracker.tell(
                trial,
                answer.value,
                answer.constraints,
                changed=answer.changed,
                point=answer.point,
                time=answer.time,
                context=answer.context,
                sigma=answer.sigma,
                readings=answer.readings,
            )
        elif isinstance(answer, tuple) and len(answer) > 1:
            self._tracker.tell(trial, answer[0], answer[1] if len(answer) == 2 else answer[1:])
        else:
            self._tracker.tell(trial, answer)

"""`minimize` and `maximize`: loops on top of a tracker."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias

from ._errors import InputError, PeakTrackError
from ._journal import began_in_rounds
from ._link import LOG
from ._numbers import number, plain
from ._options import Options
from ._pool import Pool
from ._progress import SECONDS_BETWEEN_UPDATES, Progress
from ._records import Context, Evaluation, Result, Trial
from ._scipy import Problem, take_problem
from ._space import Bounds, Point
from ._tracker import Tracker

if TYPE_CHECKING:
    from typing_extensions import Unpack

Objective: TypeAlias = Callable[..., object]

# As for the crashes of `peaktrack run`. The cause is then hardly in the points.
_MOST_DEATHS_IN_A_ROW = 20
# Any algorithm has a narrow round now and then.
_NARROW_ROUNDS_TO_WARN = 3


class DaskClient(Protocol):
    def get_executor(self) -> Any: ...


class LoopOptions(Options, total=False):
    """What `minimize` and `maximize` take besides a tracker's options."""

    bounds: Bounds
    x0: Point
    args: tuple[object, ...]
    callback: Callable[..., object] | None
    progress: bool | None


def minimize(
    objective: Objective,
    bounds_or_x0: Any = None,
    *,
    workers: int | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    **options: Unpack[LoopOptions],
) -> Result:
    """Finds the good minima of `objective(point, *args)`, within a `budget` of evaluations or a `time_limit` in seconds.

    Call it as `minimize(objective, bounds, ...)`, or in SciPy's way as `minimize(objective, x0, bounds=bounds, ...)`.

    The objective returns a number, None for a failure, `(value, constraints)` or an `Evaluation`. `workers` evaluations run at
    once, on threads or in the `executor`. Ctrl+C returns what was found, with the `stop_reason` "interrupted". An exception
    passes through, with what was found as its `peaktrack_result`.
    """
    return _optimize("minimize", objective, bounds_or_x0, workers, executor, {**options, "time_limit": time_limit})


def maximize(
    objective: Objective,
    bounds_or_x0: Any = None,
    *,
    workers: int | None = None,
    executor: Executor | DaskClient | None = None,
    time_limit: float | None = None,
    **options: Unpack[LoopOptions],
) -> Result:
    """Finds the good maxima of `objective(point, *args)`. See `minimize`."""
    return _optimize("maximize", objective, bounds_or_x0, workers, executor, {**options, "time_limit": time_limit})


def _optimize(
    goal: Literal["minimize", "maximize"],
    objective: Objective,
    bounds_or_x0: Any,
    workers: int | None,
    executor: Executor | DaskClient | None,
    options: dict[str, Any],
) -> Result:
    if not callable(objective):
        raise InputError(f"The objective must be a function, but is {objective!r}.")
    problem = take_problem(objective, bounds_or_x0, options)
    time_limit, wants_progress = options.pop("time_limit"), options.pop("progress", None)
    seconds = math.inf if time_limit is None else number(time_limit, "'time_limit'")
    if not seconds > 0:
        raise InputError(f"'time_limit' must be above 0, but is {time_limit!r}.")
    if time_limit is None and all(options.get(end) is None for end in ("budget", "target", "patience")):
        raise InputError("Give a 'budget' or a 'time_limit'. With time_limit=math.inf, the run goes on until Ctrl+C.")
    pool = _choose_pool(workers, executor, options)

    with Tracker(problem.bounds, goal, **options) as tracker:
        progress = Progress(tracker, options.get("budget"), seconds, wants_progress)
        loop = _Loop(tracker, problem, progress, time.monotonic() + seconds, options.get("context") or {})
        try:
            if pool is None:
                loop.run_in_turn()
            else:
                loop.run_at_once(pool, advises=not _sets_width(options))
        except KeyboardInterrupt:
            result = loop.salvage("interrupted")
            LOG.warning("Interrupted after %d evaluations. The result has what was found.", result.evaluations)
            return result
        except BaseException as error:
            with contextlib.suppress(PeakTrackError, AttributeError):
                setattr(error, "peaktrack_result", loop.salvage("failed"))
            raise
    progress.finish()
    result = tracker.result()
    return result._stopped(result.stop_reason or loop.stop_reason or "time")


def _choose_pool(workers: int | None, executor: object, options: dict[str, Any]) -> Pool | None:
    """An executor without `workers` is used whole, so the run becomes asynchronous unless it says otherwise."""
    if workers is not None and (not isinstance(plain(workers), int) or workers < 1):
        raise InputError(f"'workers' must be a whole number from 1, but is {workers!r}.")
    if executor is None and workers in (None, 1):
        return None
    if workers is None and (options.get("live") or options.get("max_step") is not None):
        workers = 1  # A machine has one setting at a time.
    pool = Pool(executor, workers)
    is_parallel = workers is None and (pool.size > 1 or not pool.dies_whole)
    if is_parallel and not _sets_width(options) and not began_in_rounds(options.get("journal")):
        options["asynchronous"] = True
    return pool


def _sets_width(options: dict[str, Any]) -> bool:
    return options.get("batch") is not None or options.get("asynchronous") is not None


class _Loop:
    def __init__(
        self, tracker: Tracker, problem: Problem, progress: Progress, deadline: float, conditions: Iterable[str]
    ) -> None:
        self._tracker, self._problem, self._progress, self._deadline = tracker, problem, progress, deadline
        self.stop_reason: Literal["callback", "time"] | None = None
        # The conditions come with the answers, so the first trials are chosen without them.
        self._unread: Context | None = None if tracker.evaluations else dict.fromkeys(conditions) or None
        self._running: dict[Future[object], Trial] = {}
        self._latest: tuple[Trial, object] | None = None
        self._narrow_rounds = 0

        # A trial whose worker has died may be a bystander, so it is tried once more, apart from the other suspects.
        self._suspects: list[Trial] = []
        self._retry: Future[object] | None = None
        self._deaths: list[BaseException] = []
        self._has_answer = False

    def run_in_turn(self) -> None:
        while not self._tracker.finished and self.stop_reason is None:
            self._progress.update()
            trial = self._tracker.ask(context=self._unread)
            self._latest = trial, self._problem.objective(trial.point, *self._problem.args)
            self._tell(*self._latest)
            self._check_stop()

    def run_at_once(self, pool: Pool, advises: bool) -> None:
        try:
            while True:
                self._progress.update()
                if self.stop_reason is None and time.monotonic() < self._deadline:
                    self._fill(pool, advises)
                if not self._running:
                    break
                done, _ = wait(self._running, SECONDS_BETWEEN_UPDATES, FIRST_COMPLETED)
                for future in sorted(done, key=lambda future: self._running[future].id):
                    self._collect(future, pool)
            if self._deaths and not self._has_answer:
                raise self._deaths[-1]
        except KeyboardInterrupt:
            raise
        except BaseException:
            wait(self._running)  # The evaluations under way are paid for.
            raise
        finally:
            for future in self._running:
                future.cancel()
            pool.close()

    def salvage(self, reason: Literal["interrupted", "failed"]) -> Result:
        """Tells the values that have arrived and have not been told."""
        self._tracker._recover()
        answers = [self._latest] if self._latest else []
        for future, trial in self._running.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                answers.append((trial, future.result()))
        untold = {trial.id for trial in self._tracker.pending}
        for trial, answer in answers:
            if trial.id in untold:
                with contextlib.suppress(InputError):  # It is what caused the stop.
                    self._tell(trial, answer)
        self._progress.finish()
        return self._tracker.result()._stopped(reason)

    def _fill(self, pool: Pool, advises: bool) -> None:
        if self._suspects and self._retry is None and not (pool.dies_whole and self._running):
            try:
                self._retry = self._submit(self._suspects[0], pool)
            except Exception as error:
                if pool.is_death(error):  # The pool is gone for good, and a resume must get past the guilty point.
                    for trial in self._suspects:
                        self._tell(trial, None)
                raise
            del self._suspects[0]
        if pool.dies_whole and (self._suspects or self._retry is not None):
            return

        free = pool.size - len(self._running)
        trials = self._tracker.ask_batch(free, context=self._unread) if free > 0 else []
        if advises and trials and not self._running:
            self._advise(len(trials), free)
        for trial in trials:
            self._submit(trial, pool)

    def _advise(self, width: int, workers: int) -> None:
        if self._narrow_rounds < _NARROW_ROUNDS_TO_WARN:
            self._narrow_rounds = self._narrow_rounds + 1 if 2 * width <= workers else 0
            if self._narrow_rounds == _NARROW_ROUNDS_TO_WARN:
                LOG.warning("Only %d of %d workers had a trial. Give batch=%d or asynchronous=True.", width, workers, workers)

    def _submit(self, trial: Trial, pool: Pool) -> Future[object]:
        future = pool.submit(self._problem.objective, trial.point, *self._problem.args)
        self._running[future] = trial
        return future

    def _collect(self, future: Future[object], pool: Pool) -> None:
        trial, error = self._running[future], future.exception()
        if error is None or not pool.is_death(error):
            self._tell(trial, future.result())
            self._deaths, self._has_answer = [], True
            self._check_stop()
        elif future is self._retry:
            LOG.warning("Trial %d has killed its worker again, and counts as failed. Its point is %s.", trial.id, trial.point)
            self._tell(trial, None)
            self._deaths.append(error)
            if len(self._deaths) == _MOST_DEATHS_IN_A_ROW:
                raise error
        else:
            self._suspects.append(trial)
        del self._running[future]
        if future is self._retry:
            self._retry = None

    def _check_stop(self) -> None:
        if self.stop_reason is not None:
            return
        if self._problem.should_stop is not None and self._problem.should_stop(self._tracker.result()):
            self.stop_reason = "callback"
        elif time.monotonic() >= self._deadline:
            self.stop_reason = "time"

    def _tell(self, trial: Trial, answer: Any) -> None:
        if isinstance(answer, Evaluation) and answer.context:
            self._unread = None
        elif self._unread and answer is not None and (not isinstance(answer, Evaluation) or answer.value is not None):
            names = list(self._unread)
            raise InputError(f"The objective must return an Evaluation with the context {names}, but gave {answer!r}.")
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

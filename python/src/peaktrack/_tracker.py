"""Ask and tell."""

from __future__ import annotations

import itertools
import operator
import tempfile
import threading
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Literal, SupportsFloat

from ._errors import InputError, NoTrialError, PeakTrackError
from ._inputs import input_files
from ._journal import Journal
from ._link import LOG, Json, Link
from ._numbers import listed, number, plain
from ._options import Options, flags
from ._records import Context, Event, Forecast, Readings, Result, Trial, read_event, read_forecast, read_result
from ._space import Bounds, Point, Space, conditions, write_context

if TYPE_CHECKING:
    from typing_extensions import Unpack

_REPORTS_BETWEEN_CHECKS = 256
# A thread that ends while it holds a trial tells nobody.
_SECONDS_BETWEEN_LOOKS = 0.1


class Tracker:
    """One run, for a program that owns the loop. Threads may share it. Use it in a `with` statement, or call `close`.

        with Tracker({"x": (0, 10)}, "maximize", budget=100) as tracker:
            for trial in tracker:
                tracker.tell(trial, measure(trial.point["x"]))
        print(tracker.result().best)
    """

    def __init__(self, bounds: Bounds, goal: Literal["minimize", "maximize"], **options: Unpack[Options]) -> None:
        if goal not in ("minimize", "maximize"):
            raise InputError(f"The goal must be 'minimize' or 'maximize', but is {goal!r}.")
        self._space = Space(bounds)
        self._on_event = options.get("on_event")
        self._lock = threading.RLock()
        self._told = threading.Condition(self._lock)
        self._out: dict[int, Json] = {}
        self._holders: dict[int, threading.Thread] = {}
        self._token = uuid.uuid4().hex
        self._unclaimed: dict[int, Json] = {}
        self._events: list[Event] = []
        self._unanswered: tuple[Json, list[bytes], list[Event]] | None = None
        self._final: Result | None = None
        self._is_closed = False
        self._reports = itertools.count()
        self._files = input_files(options, self._space)
        self._flags = [f"--{goal}", *flags({name: x for name, x in options.items() if name not in self._files}, self._space)]
        self._journal = self._choose_journal(options)
        self._journal.inputs = {**self._space.variables, **conditions(options.get("context") or {})}
        try:
            self._start()
        except BaseException:
            self._journal.close()
            raise

    def __enter__(self) -> Tracker:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[Trial]:
        """The trials that are out, as after an interrupt, and then new ones until the run is finished. Tell each in turn.

        Several threads can each have such a loop. A trial goes to one of them, and to another only if that loop is left.
        """
        given: set[int] = set()
        try:
            while (trial := self._claim(given)) is not None:
                given.add(trial.id)
                yield trial
        finally:
            for trial_id in given:
                self._holders.pop(trial_id, None)

    @property
    def evaluations(self) -> int:
        """The trials told, also before a resume."""
        return self._evaluations

    @property
    def finished(self) -> bool:
        """Whether the whole budget has been told, or the target or the patience has ended the run."""
        return self._finished

    @property
    def pending(self) -> list[Trial]:
        """The trials that were handed out and are not told yet."""
        with self._lock:
            self._catch_up()
            return [self._trial(trial) for trial in self._out.values()]

    def ask(self, *, time: float | None = None, at: Point = None, probe: bool = True, context: Context | None = None) -> Trial:
        """The next trial. Raises `NoTrialError` if there is none.

        `at` says where the machine stands now. `probe=False` pauses a live run: the trial is the best safe setting within a step.
        `context` has the present conditions, and defaults to the latest.
        """
        trials = self.ask_batch(1, time=time, at=at, probe=probe, context=context)
        if trials:
            return trials[0]
        if self._finished:
            raise NoTrialError(f"The budget is spent or the run has ended early, after {self._evaluations} evaluations.")
        raise NoTrialError(f"There is no trial until those that are out are told: {list(self._out)}. None gives one up.")

    def ask_batch(
        self, count: int, *, time: float | None = None, at: Point = None, probe: bool = True, context: Context | None = None
    ) -> list[Trial]:
        """Up to `count` trials. There are none when the budget is out, or the next ones depend on untold values."""
        count = _whole(count, "'count'")
        if not isinstance(plain(probe), bool):
            raise InputError(f"'probe' must be True or False, but is {probe!r}.")
        wishes = _under(context, {} if probe else {"probe": False})
        if at is not None:
            wishes["at"] = self._space.write(at)
        with self._lock:
            self._catch_up()
            if wishes:  # The trials of an ask that Ctrl+C broke off were chosen without them, and stay pending.
                self._out.update(self._unclaimed)
                self._unclaimed.clear()
            if not 0 < count <= len(self._unclaimed):
                self._request(_timed({"op": "ask", "count": count - len(self._unclaimed), **wishes}, time))
            trials = list(itertools.islice(self._unclaimed.values(), count))
            for trial in trials:
                self._out[trial["trial"]] = trial
                self._holders[trial["trial"]] = threading.current_thread()
                del self._unclaimed[trial["trial"]]
        return [self._trial(trial) for trial in trials]

    def tell(
        self,
        trial: Trial | int,
        value: SupportsFloat | None,
        constraints: Iterable[SupportsFloat] = (),
        *,
        changed: bool = False,
        point: Point = None,
        time: float | None = None,
        context: Context | None = None,
        sigma: SupportsFloat | None = None,
        readings: Readings | None = None,
    ) -> list[Event]:
        """Tells a trial's value, and returns the events that this caused. None, NaN or an infinity fails the trial.

        `changed` says that the function changed just before. `point` is the setting that was really applied, if that differs.
        `context` has the conditions of the measurement, and defaults to those of the ask. `sigma` is the value's standard error.
        `readings` has further numbers by name, which are only recorded, exported and drawn.
        """
        trial_id = trial.id if isinstance(trial, Trial) else _whole(trial, "A trial's id")
        request = _measured(_under(context, {"op": "tell", "trial": trial_id}), value, sigma, constraints, time)
        if changed:
            request["changed"] = True
        if point is None and isinstance(trial, Trial) and trial._origin != self._token:
            point = trial.point  # After a resume, the id alone may be unknown or mean another point.
        if point is not None:
            request["point"] = self._space.write(point)
        return self._report(_beside(readings, request))

    def observe(
        self,
        point: Point,
        value: SupportsFloat | None,
        constraints: Iterable[SupportsFloat] = (),
        *,
        time: float | None = None,
        context: Context | None = None,
        sigma: SupportsFloat | None = None,
        readings: Readings | None = None,
    ) -> list[Event]:
        """Gives a measurement that was not asked for. It costs no budget. Outside the bounds it is only recorded."""
        request = _under(context, {"op": "observe", "point": self._space.write(point)})
        return self._report(_beside(readings, _measured(request, value, sigma, constraints, time)))

    def notify_change(self) -> list[Event]:
        """Announces that the function has just changed."""
        return self._report({"op": "change"})

    def result(self, context: Context | None = None) -> Result:
        """The best point and the optima, under the latest conditions or the given ones. The first also works after `close`."""
        with self._lock:
            if self._final is not None and context is None:
                return self._final
            self._catch_up()
            return read_result(self._request(_under(context, {"op": "optima"})), self._space, self._journal)

    def predict(self, point: Point, context: Context | None = None) -> Forecast:
        """What the model expects at a point, under the latest conditions or the given ones."""
        with self._lock:
            self._catch_up()
            return read_forecast(self._request(_under(context, {"op": "predict", "point": self._space.write(point)})))

    def close(self) -> None:
        """Ends the tool's process, and closes the journal."""
        with self._lock:
            try:
                if not self._is_closed and (self._link.is_open or self._link.has_failed):
                    self._final = self._recover()
            except PeakTrackError as error:  # Raising it could hide the exception that is on its way out of a `with`.
                LOG.warning("The last result could not be read: %s", error)
            finally:
                self._is_closed = True
                self._link.close()
                self._journal.close()

    def _choose_journal(self, options: Options) -> Journal:
        return Journal(options.get("journal"))

    def _start(self) -> None:
        """Starts the tool, which resumes the run if its journal has one."""
        words = self._flags if self._journal.is_dropped else [*self._flags, f"--journal={self._journal.open()}"]
        with tempfile.TemporaryDirectory(prefix="peaktrack-") as scratch:
            for name, content in self._files.items():
                Path(scratch, name).write_text(content, encoding="utf-8", newline="")
                words = [*words, f"--{name.replace('_', '-')}={Path(scratch, name)}"]
            self._link, self._unanswered = Link(words, scratch), None
            try:
                result = self.result()
                if not self._journal.was_opened:
                    self._link.log_warnings()
            except BaseException:
                self._link.close()
                raise
        self._journal.was_opened = True
        self._evaluations, self._finished = result.evaluations, result.stop_reason is not None

    def _recover(self) -> Result:
        """The result, even if the tool has died: another one then resumes the journal."""
        with self._lock:
            try:
                return self.result()
            except PeakTrackError:
                if not self._link.has_failed or self._journal.is_dropped:
                    raise
            self._start()
            return self.result()

    def _claim(self, given: set[int]) -> Trial | None:
        """The next trial for a loop that has been `given` some. It waits while the next round depends on other threads."""
        me = threading.current_thread()
        with self._lock:
            while True:
                self._catch_up()
                given.intersection_update(self._out)
                others_are_busy = False
                for trial_id, trial in self._out.items():
                    holder = self._holders.get(trial_id, me)
                    if holder is not me and holder.is_alive():
                        others_are_busy = True
                    elif trial_id not in given:
                        self._holders[trial_id] = me
                        return self._trial(trial)
                if self._finished:
                    return None
                if trials := self.ask_batch(1):
                    return trials[0]
                if others_are_busy:
                    self._told.wait(_SECONDS_BETWEEN_LOOKS)
                elif not self._finished:
                    return self.ask()  # It says why there is none.

    def _trial(self, trial: Json) -> Trial:
        return Trial(trial["trial"], self._space.read(trial["point"]), self._token, trial.get("probe", False))

    def _report(self, request: Json) -> list[Event]:
        with self._lock:
            self._catch_up()
            self._request(request)
            if next(self._reports) % _REPORTS_BETWEEN_CHECKS == 0 and self._journal.is_too_large:
                self._request({"op": "closeJournal"})
                self._journal.drop()
            self._told.notify_all()
            events, self._events = self._events, []
        for event in events:
            if event.message is not None:
                LOG.warning("%s: %s", event.kind, event.message)
        if self._on_event is not None:
            for event in events:
                self._on_event(event)
        return events

    def _request(self, request: Json) -> Json:
        received: list[bytes] = []
        self._unanswered = request, received, self._events
        reply = self._link.request(request, received)
        self._take_in(request, reply, self._events)
        if "error" in reply:
            raise InputError(reply["error"])
        return reply

    def _catch_up(self) -> None:
        """Keeps the trials and events of a request that Ctrl+C broke off."""
        if self._unanswered is not None:
            request, received, earlier = self._unanswered
            self._take_in(request, self._link.catch_up(received), earlier)

    def _take_in(self, request: Json, reply: Json, earlier: list[Event]) -> None:
        """Doing this twice does no harm, as it may be broken off too."""
        if "trials" in reply:
            for trial in reply["trials"]:
                self._unclaimed[trial["trial"]] = trial
            self._finished = reply["finished"]
        elif "events" in reply:
            if "trial" in request:
                self._out.pop(request["trial"], None)
                self._holders.pop(request["trial"], None)
                self._unclaimed.pop(request["trial"], None)
            self._evaluations, self._finished = reply["evaluations"], reply["finished"]
            if reply["events"]:
                self._events = earlier + [read_event(event, self._space) for event in reply["events"]]
        self._unanswered = None


def _whole(value: int, what: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"{what} must be a whole number, but is {value!r}.") from None


def _under(context: Context | None, request: Json) -> Json:
    if context is not None:
        request["context"] = write_context(context)
    return request


def _beside(readings: Readings | None, request: Json) -> Json:
    if readings is not None:
        if not hasattr(readings, "items") or not all(isinstance(name, str) for name in readings.keys()):
            raise InputError(f"The readings must be a dict from names to numbers, but are {readings!r}.")
        request["readings"] = {name: number(value, f"The reading {name!r}") for name, value in readings.items()}
    return request


def _timed(request: Json, time: float | None) -> Json:
    if time is not None:
        request["time"] = number(time, "The time")
    return request


def _measured(request: Json, value: object, sigma: object, constraints: object, time: float | None) -> Json:
    request["value"] = number(value, "The value")
    if sigma is not None:
        request["sigma"] = number(sigma, "The sigma")
    constraints = plain(constraints)
    if constraints != ():
        values = listed(constraints, "The constraints") if isinstance(constraints, Iterable) else [constraints]
        request["constraints"] = [number(constraint, "Each constraint") for constraint in values]
    return _timed(request, time)

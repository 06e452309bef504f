"""What goes to a tracker and comes back. docs/protocol.md describes each member."""

import copy
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, SupportsFloat, TypeAlias

from ._errors import PeakTrackError
from ._journal import Journal, Row
from ._link import Json
from ._notebook import Page, table
from ._numbers import number
from ._space import Point, Space

Context: TypeAlias = Mapping[str, SupportsFloat | str | None]
Readings: TypeAlias = Mapping[str, SupportsFloat | None]
"""A reading for each condition, by its name. None marks one that is missing."""


@dataclass(frozen=True)
class Trial:
    """A point to evaluate."""

    id: int
    point: Point
    _origin: str = field(default="", repr=False, compare=False)
    probe: bool = False
    """In a live run, whether it is an experiment, and not the best known setting."""


@dataclass(frozen=True)
class Evaluation:
    """What an objective returns when a value is not enough. The members are the arguments of `Tracker.tell`."""

    value: SupportsFloat | None
    constraints: Iterable[SupportsFloat] = ()
    changed: bool = False
    point: Point = None
    time: float | None = None
    context: Context | None = None
    sigma: SupportsFloat | None = None
    readings: Readings | None = None


@dataclass(frozen=True)
class Optimum:
    """A good point. Its id stays with it while it moves, and is None for a best point that lies on no settled optimum."""

    id: int | None
    point: Point
    value: float
    uncertainty: float | None = None
    """The standard deviation of a predicted value; None for a measured one."""
    evaluation: int | None = None
    """In `best_measured`, the id of the trial that measured it."""
    time: float | None = None
    """In `best_measured`, the time that was told with it."""

    @property
    def predicted(self) -> bool:
        return self.uncertainty is not None


@dataclass(frozen=True)
class Expectation:
    """What the model expects of a quantity, and the standard deviation of that. Both are NaN if it knows nothing."""

    value: float
    uncertainty: float


@dataclass(frozen=True)
class Forecast(Expectation):
    """What the model expects of the objective at a point, and of each constraint."""

    constraints: list[Expectation]
    evidence: bool
    """Whether it rests on measurements under such conditions. If not, it is a guess."""


@dataclass(frozen=True)
class Event:
    """A change of the function, which has `announced`; news of an optimum, which has `optimum`; or an alert with a `message`."""

    kind: Literal["change", "appeared", "moved", "vanished", "holding", "tuning", "clock", "magnitude", "overdue"]
    evaluations: int
    optimum: Optimum | None
    announced: bool | None
    message: str | None = None


_ENDINGS = {
    None: "The run goes on.",
    "budget": "The budget is spent.",
    "time": "The time is up.",
    "target": "The target is reached.",
    "patience": "The best value has stopped improving.",
    "callback": "The callback has stopped the run.",
    "interrupted": "The run was interrupted.",
    "failed": "The run has failed.",
}


class _Recorded:
    """Holds a result's journal in slots, where `asdict`, `vars` and comparisons do not see it."""

    __slots__ = ("_journal", "_history")
    _journal: Journal
    _history: list[Row]

    def __setstate__(self, state: Any) -> None:
        for members in state if isinstance(state, tuple) else [state]:
            for name, value in members.items():
                object.__setattr__(self, name, value)

    def _recorded(self) -> Journal:
        if not hasattr(self, "_journal"):
            raise PeakTrackError("This result does not come straight from a run, so it has no history and no page.")
        return self._journal


@dataclass(frozen=True)
class Result(_Recorded):
    """What is known of the function as it is now. `best` is None if no point was valid and feasible."""

    best: Optimum | None
    optima: list[Optimum]
    best_measured: Optimum | None
    closest_to_feasible: Optimum | None
    stop_reason: Literal["budget", "target", "patience", "time", "callback", "interrupted", "failed"] | None
    algorithm: str
    seed: int
    evaluations: int
    failures: int
    changes: int
    observations: int
    restarts: int
    breaches: int = 0
    worst_excess: float = 0.0
    hold_reason: str | None = None
    context: Context | None = None
    """The conditions under which the optima hold."""
    evidence: bool | None = None
    """With conditions or a cycle, whether `best` rests on measurements under such conditions."""

    @property
    def holding(self) -> bool:
        return self.hold_reason is not None

    @property
    def x(self) -> Point:
        """The best point, or else the one that is closest to feasible, or else None."""
        found = self.best or self.closest_to_feasible
        return None if found is None else found.point

    @property
    def fun(self) -> float:
        """The value at `x`, or NaN."""
        found = self.best or self.closest_to_feasible
        return math.nan if found is None else found.value

    @property
    def nfev(self) -> int:
        return self.evaluations

    @property
    def nit(self) -> int:
        """An iteration is one evaluation."""
        return self.evaluations

    @property
    def success(self) -> bool:
        """Whether there is a feasible best point, and the run was not broken off."""
        return self.best is not None and self.stop_reason not in ("callback", "interrupted", "failed")

    @property
    def status(self) -> int:
        return 0 if self.success else 1

    @property
    def message(self) -> str:
        return _ENDINGS[self.stop_reason] + (" No valid and feasible point is known." if self.best is None else "")

    @property
    def history(self) -> list[Row]:
        """A flat dict for each evaluation and observation up to this result, with the columns of `peaktrack export`."""
        if not hasattr(self, "_history"):
            object.__setattr__(self, "_history", self._recorded().history(self.evaluations + self.observations))
        return self._history

    def page(self) -> Page:
        """The run's page, as far as the run has come."""
        return Page(self._recorded().page())

    def __getitem__(self, name: str) -> Any:
        """SciPy's results are also read as `result["x"]`."""
        if not isinstance(name, str):
            raise TypeError(f"A result is no sequence. Read its members, such as x and fun, and not the item {name!r}.")
        try:
            return getattr(self, name)
        except AttributeError:
            raise KeyError(name) from None

    def _repr_html_(self) -> str:
        return table(self)

    def _stopped(self, reason: str) -> "Result":
        stopped = copy.copy(self)
        object.__setattr__(stopped, "stop_reason", reason)
        return stopped


def read_event(event: Json, space: Space) -> Event:
    optimum = _optimum(event, space) if "point" in event else None
    return Event(event["event"], event["evaluations"], optimum, event.get("announced"), event.get("message"))


def read_result(reply: Json, space: Space, journal: Journal) -> Result:
    def optional(name: str) -> Optimum | None:
        return _optimum(reply[name], space) if reply.get(name) else None

    result = Result(
        best=optional("best"),
        optima=[_optimum(optimum, space) for optimum in reply["optima"]],
        best_measured=optional("bestMeasured"),
        closest_to_feasible=optional("closestToFeasible"),
        stop_reason=reply["stopReason"],
        algorithm=reply["algorithm"],
        seed=reply["seed"],
        evaluations=reply["evaluations"],
        failures=reply["failures"],
        changes=reply["changes"],
        observations=reply.get("observations", 0),
        restarts=reply.get("restarts", 0),
        breaches=reply.get("breaches", 0),
        worst_excess=math.inf if (excess := reply.get("worstExcess", 0)) is None else float(excess),
        hold_reason=reply.get("holdReason"),
        context=reply.get("context"),
        evidence=reply.get("evidence"),
    )
    object.__setattr__(result, "_journal", journal)
    return result


def read_forecast(reply: Json) -> Forecast:
    def numbers(expected: Json) -> tuple[float, float]:
        return number(expected["value"], "The value"), number(expected["uncertainty"], "The uncertainty")

    return Forecast(*numbers(reply), [Expectation(*numbers(each)) for each in reply["constraints"]], reply["evidence"])


def _optimum(optimum: Json, space: Space) -> Optimum:
    point, value = space.read(optimum["point"]), float(optimum["value"])
    return Optimum(optimum.get("id"), point, value, optimum.get("uncertainty"), optimum.get("evaluation"), optimum.get("time"))

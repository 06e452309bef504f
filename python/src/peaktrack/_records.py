"""What goes to a tracker and comes back. docs/protocol.md describes each member."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, SupportsFloat, TypeAlias

from ._link import Json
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


@dataclass(frozen=True)
class Result:
    """What is known of the function as it is now. `best` is None if no point was valid and feasible."""

    best: Optimum | None
    optima: list[Optimum]
    best_measured: Optimum | None
    closest_to_feasible: Optimum | None
    stop_reason: Literal["budget", "target", "patience", "time", "interrupted", "failed"] | None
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


def read_event(event: Json, space: Space) -> Event:
    optimum = _optimum(event, space) if "point" in event else None
    return Event(event["event"], event["evaluations"], optimum, event.get("announced"), event.get("message"))


def read_result(reply: Json, space: Space) -> Result:
    def optional(name: str) -> Optimum | None:
        return _optimum(reply[name], space) if reply.get(name) else None

    return Result(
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


def read_forecast(reply: Json) -> Forecast:
    def numbers(expected: Json) -> tuple[float, float]:
        return number(expected["value"], "The value"), number(expected["uncertainty"], "The uncertainty")

    return Forecast(*numbers(reply), [Expectation(*numbers(each)) for each in reply["constraints"]], reply["evidence"])


def _optimum(optimum: Json, space: Space) -> Optimum:
    point, value = space.read(optimum["point"]), float(optimum["value"])
    return Optimum(optimum.get("id"), point, value, optimum.get("uncertainty"), optimum.get("evaluation"), optimum.get("time"))

"""What goes to a tracker and comes back. docs/protocol.md describes each member."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, SupportsFloat

from ._link import Json
from ._space import Point, Space


@dataclass(frozen=True)
class Trial:
    """A point to evaluate."""

    id: int
    point: Point
    _origin: str = field(default="", repr=False, compare=False)


@dataclass(frozen=True)
class Evaluation:
    """What an objective returns when a value is not enough. The members are the arguments of `Tracker.tell`."""

    value: SupportsFloat | None
    constraints: Iterable[SupportsFloat] = ()
    changed: bool = False
    point: Point = None
    time: float | None = None


@dataclass(frozen=True)
class Optimum:
    """A good point. Its id stays with it while it moves, and is None for a best point that lies on no settled optimum."""

    id: int | None
    point: Point
    value: float
    uncertainty: float | None = None
    """The standard deviation of a predicted value; None for a measured one."""

    @property
    def predicted(self) -> bool:
        return self.uncertainty is not None


@dataclass(frozen=True)
class Event:
    """A change of the function, which has `announced`, or news of an optimum, which has `optimum`."""

    kind: Literal["change", "appeared", "moved", "vanished"]
    evaluations: int
    optimum: Optimum | None
    announced: bool | None


@dataclass(frozen=True)
class Result:
    """What is known of the function as it is now. `best` is None if no point was valid and feasible."""

    best: Optimum | None
    optima: list[Optimum]
    best_measured: Optimum | None
    closest_to_feasible: Optimum | None
    stop_reason: Literal["budget", "time", "interrupted", "failed"] | None
    algorithm: str
    seed: int
    evaluations: int
    failures: int
    changes: int
    observations: int
    restarts: int


def read_event(event: Json, space: Space) -> Event:
    optimum = _optimum(event, space) if "point" in event else None
    return Event(event["event"], event["evaluations"], optimum, event.get("announced"))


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
    )


def _optimum(optimum: Json, space: Space) -> Optimum:
    return Optimum(optimum.get("id"), space.read(optimum["point"]), float(optimum["value"]), optimum.get("uncertainty"))

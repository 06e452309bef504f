"""The kinds of variable, and points in the form that the bounds were given in."""

import contextlib
import importlib
import reprlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias

from ._errors import InputError
from ._numbers import listed, number, plain, text

Bounds: TypeAlias = Mapping[str, Any] | Iterable[Any]
"""For each variable a `(low, high)` pair, a `Variable`, or a list of names."""

Point: TypeAlias = Any
"""A dict if the bounds are one, a NumPy array if they are one or the arguments are SciPy's, and else a list."""


class Variable(ABC):
    """One input of the objective."""

    @abstractmethod
    def _flag(self, name: str) -> str:
        """The tool's flag for this variable."""

    def _read(self, value: Any) -> Any:
        return float(value)

    def _write(self, value: Any, name: str) -> float | str:
        return number(value, f"The value of {name!r}")


@dataclass(frozen=True)
class _Range(Variable):
    low: float
    high: float

    def _flag(self, name: str) -> str:
        return f"--var={name}={text(self.low, f'The low bound of {name!r}')}:{text(self.high, f'The high bound of {name!r}')}"


class Real(_Range):
    """Any number from `low` to `high`, as for a plain pair. Equal bounds fix it."""


class Int(_Range):
    """A whole number from `low` to `high`, both included."""

    def _flag(self, name: str) -> str:
        return super()._flag(name) + ":int"

    def _read(self, value: Any) -> int:
        return int(value)


class Log(_Range):
    """A positive number, with equal attention to each decade."""

    def _flag(self, name: str) -> str:
        return super()._flag(name) + ":log"


@dataclass(frozen=True)
class Angle(_Range):
    """A number whose range is a circle, so that `high` is the same as `low`."""

    step: float | None = None

    def _flag(self, name: str) -> str:
        flag = super()._flag(name) + ":wrap"
        return flag if self.step is None else flag + _step(self.step, name)


@dataclass(frozen=True)
class Step(_Range):
    """A multiple of `step`, counted from 0, for a device that cannot set every value."""

    step: float

    def _flag(self, name: str) -> str:
        return super()._flag(name) + _step(self.step, name)


@dataclass(frozen=True, init=False)
class Levels(Variable):
    """One of some numbers, in their order."""

    levels: tuple[float, ...]

    def __init__(self, *levels: float) -> None:
        object.__setattr__(self, "levels", levels)

    def _flag(self, name: str) -> str:
        return f"--levels={name}={','.join(text(level, f'Each level of {name!r}') for level in self.levels)}"

    def _read(self, value: Any) -> Any:
        """The level as it was given, so that an int stays one."""
        return next((level for level in self.levels if level == value), value)


@dataclass(frozen=True, init=False)
class Choice(Variable):
    """One of some names, with no order implied."""

    names: tuple[str, ...]

    def __init__(self, *names: str) -> None:
        for name in names:
            # The flag would split or trim these. The tool judges the rest.
            if not isinstance(name, str) or "," in name or name != name.strip():
                raise InputError(f"Each name of a choice must be text without a comma or padding, but one is {name!r}.")
        object.__setattr__(self, "names", names)

    def _flag(self, name: str) -> str:
        if "=" in name:
            raise InputError(f"The variable of a choice cannot have '=' in its name, but is {name!r}.")
        return f"--choice={name}={','.join(self.names)}"

    def _read(self, value: Any) -> str:
        return str(value)

    def _write(self, value: Any, name: str) -> str:
        if not isinstance(value, str) or value not in self.names:
            raise InputError(f"The value of {name!r} must be one of {', '.join(self.names)}, but is {reprlib.repr(value)}.")
        return value


class VectorBounds(list[Any]):
    """Bounds whose user will compute with points, as in `2 * x`."""

    @staticmethod
    def of(bounds: Any) -> "VectorBounds":
        if not hasattr(bounds, "lb"):
            return VectorBounds(listed(bounds, "The bounds"))
        lows, highs = (list(ends) if isinstance(plain(ends), Iterable) else [ends] for ends in (bounds.lb, bounds.ub))
        count = max(len(lows), len(highs))
        return VectorBounds(zip(lows * count if len(lows) == 1 else lows, highs * count if len(highs) == 1 else highs))


class _Row(list[Any]):
    """Stands in for an array. A plain list would be repeated by `*` and extended by `+`, without a word."""

    def _refuse(self, other: object) -> NoReturn:
        raise TypeError("This point is a list, as NumPy is missing or a variable is a choice. Compute with its items.")

    __add__ = __radd__ = __iadd__ = __mul__ = __rmul__ = __imul__ = _refuse  # type: ignore[assignment]


class Space:
    """Translates between the caller's points and the tool's."""

    def __init__(self, bounds: Bounds) -> None:
        self._named = isinstance(bounds, Mapping)
        if hasattr(bounds, "lb") or hasattr(bounds, "__array_interface__"):
            bounds = VectorBounds.of(bounds)
        wants_vectors = isinstance(bounds, VectorBounds)
        if not isinstance(bounds, Mapping):
            bounds = {f"x{index}": entry for index, entry in enumerate(listed(bounds, "The bounds"))}
        if not bounds:
            raise InputError("The bounds need at least one variable, but are empty.")
        self._variables = {name: _variable(name, entry) for name, entry in bounds.items()}
        self._sequence: Callable[[list[Any]], Point] = _Row if wants_vectors else list
        if wants_vectors and not any(isinstance(variable, Choice) for variable in self._variables.values()):
            with contextlib.suppress(ImportError):
                self._sequence = importlib.import_module("numpy").array

    @property
    def variables(self) -> Mapping[str, Variable]:
        return self._variables

    def flags(self) -> list[str]:
        return [variable._flag(name) for name, variable in self._variables.items()]

    def read(self, point: Mapping[str, Any]) -> Point:
        values = [variable._read(point[name]) for name, variable in self._variables.items()]
        if self._named:
            return dict(zip(self._variables, values))
        return self._sequence(values)

    def name(self, point: Point) -> dict[str, Any]:
        """The values of a sequence, under the variables' names."""
        values = listed(point, "A point")
        if len(values) != len(self._variables):
            raise InputError(f"A point needs {len(self._variables)} values, but {reprlib.repr(point)} has {len(values)}.")
        return dict(zip(self._variables, values))

    def write(self, point: Point) -> dict[str, float | str]:
        """Takes a dict or a sequence, whichever the bounds are. Missing names are left to the tool, as they may be fixed."""
        if not hasattr(point, "keys") or not self._named:
            point = self.name(point)
        for name in point.keys():
            if name not in self._variables:
                raise InputError(f"Unknown variable {name!r}. Choose from: {', '.join(self._variables)}.")
        return {name: variable._write(point[name], name) for name, variable in self._variables.items() if name in point}

    def guess(self, point: Point) -> str:
        values = self.write(point)
        for name in self._variables:
            if name not in values:
                raise InputError(f"The guess {reprlib.repr(point)} has no {name!r}.")
        return ",".join(value if isinstance(value, str) else text(value, "A guess") for value in values.values())


def conditions(context: Mapping[str, Any]) -> dict[str, Variable]:
    return {name: _variable(name, entry) for name, entry in context.items()}


def context_flags(context: Mapping[str, Any]) -> list[str]:
    """The tool spells a condition as it does a variable, behind another flag."""
    return ["--context=" + condition._flag(name).partition("=")[2] for name, condition in conditions(context).items()]


def write_context(context: Any) -> dict[str, float | str]:
    """None becomes NaN, which marks a missing reading. The tool judges the names."""
    if not hasattr(context, "keys"):
        raise InputError(f"The context must be a dict of readings, but is {reprlib.repr(context)}.")
    readings = {str(name): context[name] for name in context.keys()}
    return {name: x if isinstance(x, str) else number(x, f"The condition {name!r}") for name, x in readings.items()}


def _step(size: float, name: str) -> str:
    return ":step=" + text(size, f"The step of {name!r}")


def _variable(name: object, entry: Any) -> Variable:
    if not isinstance(name, str) or name != name.strip():
        raise InputError(f"A variable's name must be text without padding, but is {name!r}.")
    if isinstance(entry, Variable):
        return entry
    items = listed(entry, f"The (low, high) pair of {name!r}")
    if items and all(isinstance(item, str) for item in items):
        return Choice(*items)
    if len(items) != 2:
        raise InputError(
            f"{name!r} needs a (low, high) pair, or an Int, Log, Step, Levels, Angle or Choice, but has {reprlib.repr(entry)}."
        )
    return Real(*items)

"""SciPy's arguments, in this package's terms. SciPy itself is not needed."""

import inspect
import math
import reprlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ._errors import InputError
from ._link import LOG
from ._numbers import listed, number, plain
from ._records import Result
from ._space import Bounds, Space, VectorBounds

# As for SciPy's method of Powell, which has no gradient either.
_EVALUATIONS_PER_VARIABLE = 1000


class Problem(NamedTuple):
    objective: Callable[..., object]
    args: tuple[object, ...]
    bounds: Bounds
    should_stop: Callable[[Result], bool] | None


def take_problem(objective: Callable[..., object], second: Any, options: dict[str, Any]) -> Problem:
    """Takes SciPy's arguments out of the options. The second argument is `x0` if the bounds come by name, as from SciPy."""
    bounds, x0 = second, options.pop("x0", None)
    if "bounds" in options:
        if second is not None and x0 is not None:
            raise InputError("The bounds or 'x0' are given twice: by name, and as the second argument.")
        bounds, x0 = options.pop("bounds"), x0 if second is None else second
    if bounds is None:
        raise InputError("The search needs 'bounds': a finite (low, high) pair for each variable.")

    wants_vectors = x0 is not None or "args" in options or "callback" in options
    args, callback = options.pop("args", ()), options.pop("callback", None)
    if x0 is not None and not isinstance(plain(x0), Iterable):
        x0 = [x0]
    if hasattr(bounds, "lb") and x0 is not None and len(pairs := VectorBounds.of(bounds)) == 1:
        bounds = VectorBounds(pairs * len(x0))
    if wants_vectors and not isinstance(bounds, Mapping):
        bounds = VectorBounds.of(bounds)
    if x0 is not None:
        guesses = options.get("guesses")
        options["guesses"] = [x0, *([] if guesses is None else listed(guesses, "'guesses'"))]

    _rename(options)
    if isinstance(options.get("constraints"), (Mapping, list, tuple)) or hasattr(options.get("constraints"), "lb"):
        objective = _constrain(objective, bounds, x0, options)
    if x0 is not None and options.get("budget") is None and options.get("time_limit") is None:
        options["budget"] = _EVALUATIONS_PER_VARIABLE * len(x0)
    return Problem(objective, args if isinstance(args, tuple) else (args,), bounds, _watcher(callback))


def _rename(options: dict[str, Any]) -> None:
    """An iteration is one evaluation here, so the lowest limit holds."""
    limits = {name: limit for name in ("maxfev", "maxfun", "maxiter") if (limit := options.pop(name, None)) is not None}
    if limits:
        if options.get("budget") is not None:
            limits["budget"] = options["budget"]
        options["budget"] = min(number(limit, repr(name)) for name, limit in limits.items())
    if "disp" in options:
        options.setdefault("progress", bool(options.pop("disp")))
    for name in ("jac", "hess", "hessp", "tol"):
        if options.pop(name, None) is not None:
            LOG.warning("%r is not used. The search needs only values, and goes on until its budget is spent.", name)


def _watcher(callback: Any) -> Callable[[Result], bool] | None:
    if callback is None:
        return None
    if not callable(callback):
        raise InputError(f"'callback' must be a function, but is {callback!r}.")
    try:
        wants_result = list(inspect.signature(callback).parameters) == ["intermediate_result"]
    except ValueError:  # Some built-in functions have no signature.
        wants_result = False

    def should_stop(result: Result) -> bool:
        if result.x is None:
            return False
        try:
            return plain(callback(intermediate_result=result) if wants_result else callback(result.x)) is True
        except StopIteration:
            return True

    return should_stop


def _constrain(objective: Callable[..., object], bounds: Bounds, x0: Any, options: dict[str, Any]) -> Callable[..., object]:
    given = options.pop("constraints")
    limits = [_Limit(each) for each in (given if isinstance(given, (list, tuple)) else [given])]
    if not limits:
        return objective
    if x0 is None:
        raise InputError("SciPy's constraints need an 'x0', at which they are counted.")
    space = Space(bounds)
    options["constraints"] = sum(len(limit.excesses(space.read(space.write(x0)))) for limit in limits)
    return _Constrained(objective, limits)


class _Limit:
    """One of SciPy's constraints, as values that are at most 0 where it holds."""

    def __init__(self, constraint: Any) -> None:
        self._args: tuple[object, ...] = ()
        if isinstance(constraint, Mapping) and constraint.get("type") in ("ineq", "eq") and "fun" in constraint:
            self._function, self._args = constraint["fun"], tuple(constraint.get("args", ()))
            self._lows, self._highs = [0.0], [math.inf if constraint["type"] == "ineq" else 0.0]
        elif hasattr(constraint, "lb") and (hasattr(constraint, "fun") or hasattr(constraint, "A")):
            self._function = constraint.fun if hasattr(constraint, "fun") else constraint.A.dot
            self._lows, self._highs = _numbers(constraint.lb), _numbers(constraint.ub)
        else:
            raise InputError(f"'constraints' must be a count or SciPy's constraints, but has {reprlib.repr(constraint)}.")
        if any(_flat(getattr(constraint, "keep_feasible", False))):
            raise InputError("'keep_feasible' cannot be promised for a constraint that is measured like the objective.")

    def excesses(self, point: Any) -> list[float]:
        excesses = []
        for index, value in enumerate(_numbers(self._function(point, *self._args))):
            low, high = self._lows[index % len(self._lows)], self._highs[index % len(self._highs)]
            if low == high:
                raise InputError("No search meets an equality by chance. Give it a tolerance, or solve it for one variable.")
            excesses += [low - value] if low > -math.inf else []
            excesses += [value - high] if high < math.inf else []
        return excesses


@dataclass(frozen=True)
class _Constrained:
    """A class, so that it can be pickled for other processes."""

    objective: Callable[..., object]
    limits: list[_Limit]

    def __call__(self, point: Any, *args: object) -> tuple[object, list[float]]:
        excesses = [excess for limit in self.limits for excess in limit.excesses(point)]
        return self.objective(point, *args), excesses


def _flat(values: Any) -> list[Any]:
    return list(values) if isinstance(plain(values), (list, tuple)) else [values]


def _numbers(values: Any) -> list[float]:
    return [number(value, "Each value and bound of a constraint") for value in _flat(values)]

"""A generator for gest-api, the interface of libEnsemble, Xopt and optimas."""

from __future__ import annotations

import copy
import math
import os
import re
import sys
import threading
import weakref
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

import gest_api
from gest_api import vocs as kinds

from ._errors import InputError
from ._journal import Journal, Row
from ._link import LOG
from ._numbers import is_missing, number, plain
from ._options import Options
from ._records import Context, Evaluation, Result, Trial
from ._space import Choice, Int, Levels, Real, Variable, conditions
from ._tracker import Tracker

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Generator"]

_ID = "_id"
_generators: weakref.WeakSet[Generator] = weakref.WeakSet()


class Generator(gest_api.Generator):  # type: ignore[misc]
    """Suggests points for one objective, within the constraints. The options are those of `peaktrack.Tracker`.

    All that it knows is in its journal, so it can be copied, pickled and forked, and goes on after `finalize`.
    """

    returns_id = True
    _tracker: Tracker | None

    def __init__(self, vocs: Any, **options: Unpack[Options]) -> None:
        if "constraints" in options:
            raise InputError("A generator takes its constraints from the VOCS, and not from the option 'constraints'.")
        self._validate_vocs(vocs)
        self.vocs = vocs
        self._problem = _Problem(vocs, options.get("context") or {})
        self._options: dict[str, Any] = {"asynchronous": True, **options, **self._problem.options(options.get("guesses"))}
        self._journal = Journal(options.get("journal"), is_bounded=False)
        self._out: dict[int, Row] = {}
        self._spare: dict[int, Row] = {}
        self._highest_id = 0
        self._at: Row | None = None
        self._context: Context | None = None
        self._wake()
        self._open()

    def __getstate__(self) -> dict[str, Any]:
        self.finalize()  # Whichever copy is used first can then take the journal.
        return {name: value for name, value in vars(self).items() if name not in ("_lock", "_tracker")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._wake()

    def __copy__(self) -> Generator:
        return copy.deepcopy(self)

    def _validate_vocs(self, vocs: Any) -> None:
        if len(vocs.objectives) != 1:
            raise InputError(f"PeakTrack takes one objective, but the VOCS has {len(vocs.objectives)}.")
        for name, objective in vocs.objectives.items():
            if not isinstance(objective, (kinds.MinimizeObjective, kinds.MaximizeObjective)):
                raise InputError(f"The objective {name!r} must be minimized or maximized, but is {type(objective).__name__}.")
        for name, field in (*vocs.variables.items(), *vocs.objectives.items(), *vocs.constraints.items()):
            if isinstance(field.dtype, tuple):
                raise InputError(f"{name!r} must be a single value, but has the dtype {field.dtype!r}. Name each item.")

    def suggest(self, num_points: int | None = None, *, context: Context | None = None) -> list[Row]:
        """Exactly that many points, or by default `batch` or one. They are for the latest conditions, or for the given ones."""
        count = self._options.get("batch") or 1 if num_points is None else plain(num_points)
        if not isinstance(count, int) or count < 0:
            raise InputError(f"'num_points' must be a whole number from 0, but is {num_points!r}.")
        with self._lock:
            tracker = self._open()
            context = self._context if context is None else self._problem.context({**(self._context or {}), **context})
            if context is None and not self._highest_id and not tracker.evaluations:
                context = dict.fromkeys(self._problem.conditions) or None  # The first readings come with the first results.
            while (lacking := count - len(self._spare)) > 0:
                trials = tracker.ask_batch(lacking, at=self._at, context=context)
                if not trials:
                    break
                self._at = None
                self._keep(trials)
            if len(self._spare) < (1 if num_points is None else count):
                cause = "The run is over" if tracker.finished else "Its budget ends, or the next points depend on results"
                raise InputError(f"The generator has {len(self._spare)} of {count} points. {cause}.")
            given = {trial: self._spare.pop(trial) for trial in list(self._spare)[:count]}
            self._out.update(given)
            return [{**self._problem.to_host(point), _ID: trial} for trial, point in given.items()]

    def ingest(self, results: Iterable[Mapping[str, Any]]) -> None:
        """A row with an `_id` answers that point, and any other is an observation. If one is refused, none is taken."""
        with self._lock:
            rows = [(self._id_of(row), row) for row in results]
            measured = [(trial, self._problem.read(row, self._out.get(trial or 0))) for trial, row in rows]
            tracker = self._open()
            for trial, row in measured:
                if row is None:
                    continue
                extras: dict[str, Any] = {"context": row.context, "readings": row.readings}
                if trial in self._out:
                    tracker.tell(trial, row.value, row.constraints, point=row.point, **extras)
                    del self._out[trial]
                    self._at = None
                else:
                    tracker.observe(row.point, row.value, row.constraints, **extras)
                    if self._options.get("live") or self._options.get("max_step") is not None:
                        self._at = row.point  # Hosts pass the machine's present setting as ordinary data.
                if row.context and any(reading is not None for reading in row.context.values()):
                    self._context = row.context

    def add_data(self, data: Any) -> None:
        """Takes the DataFrame of Xopt's earlier data. Its ids are those of another run."""
        self.ingest([{**row, _ID: None} for row in data.to_dict("records")])

    def result(self) -> Result:
        """The best point, the optima and the history so far. This also works after `finalize`."""
        with self._lock:
            is_open = self._tracker is not None
            result = self._open().result()
            if not is_open:
                self.finalize()
            return result

    def finalize(self) -> None:
        """Ends the tool's process and closes the journal. A further call starts it again."""
        with self._lock:
            tracker, self._tracker = self._tracker, None
            if tracker is not None:
                tracker.close()

    def _wake(self) -> None:
        self._lock = threading.RLock()
        self._tracker = None
        _generators.add(self)

    def _open(self) -> Tracker:
        if self._tracker is None:
            self._tracker = _Resumed(self._journal, self._problem, self._options)
            # A resumed run offers the trials that are out again, but the host still has them.
            if held := len(self._out) + len(self._spare):
                self._keep(self._tracker.ask_batch(held))
        return self._tracker

    def _keep(self, trials: list[Trial]) -> None:
        for trial in trials:
            self._highest_id = max(self._highest_id, trial.id)
            if trial.id not in self._out:
                self._spare[trial.id] = trial.point

    def _id_of(self, row: Mapping[str, Any]) -> int | None:
        """Tables turn ids into floats and gaps. Blop calls its first measurement the baseline."""
        if not hasattr(row, "keys"):
            raise InputError(f"Each result must be a dict, but one is {row!r}.")
        trial = plain(row.get(_ID))
        if is_missing(trial) or trial == "baseline":
            return None
        if not isinstance(trial, (int, float)) or not 1 <= trial <= self._highest_id or trial % 1 or trial in self._spare:
            raise InputError(f"This generator has suggested no point with the _id {trial!r}. Leave it out for other data.")
        return int(trial)


class _Resumed(Tracker):
    """A tracker on a journal that outlives it."""

    def __init__(self, journal: Journal, problem: _Problem, options: dict[str, Any]) -> None:
        self._journal = journal
        super().__init__(problem.variables, problem.goal, **options)

    def _choose_journal(self, options: Options) -> Journal:
        return self._journal


class _Problem:
    """Translates between a VOCS with its rows, and a tracker."""

    def __init__(self, vocs: Any, context: Mapping[str, Any]) -> None:
        ((self._objective, objective),) = vocs.objectives.items()
        self.goal: Literal["minimize", "maximize"] = "minimize" if isinstance(objective, kinds.MinimizeObjective) else "maximize"
        self._constants = {name: constant.value for name, constant in vocs.constants.items()}
        self._limits = [limit for name, constraint in vocs.constraints.items() for limit in _limits(name, constraint)]
        self._warned: set[str] = set()

        self.variables: dict[str, Variable] = {}
        self.conditions = conditions(context)
        self._values: dict[str, dict[str, Any]] = {}
        for name, field in vocs.variables.items():
            if name not in self.conditions:
                is_measured = any(kind.__name__ == "ContextualVariable" for kind in type(field).__mro__)  # From gest-api 0.2.
                (self.conditions if is_measured else self.variables)[name] = self._variable(name, field, is_measured)
        self._defaults = {name: vocs.variables[name].default_value for name in self.variables}
        self._readings = [name for name in vocs.observables if name not in self.conditions and name != self._objective]

    def options(self, guesses: Iterable[Any] | None) -> dict[str, Any]:
        """The default values are the guess, if every variable has one."""
        if guesses is None and None not in self._defaults.values():
            guesses = [self._defaults]
        starts = None if guesses is None else [self._to_tool(guess) if hasattr(guess, "keys") else guess for guess in guesses]
        return {"constraints": len(self._limits), "context": self.conditions or None, "guesses": starts}

    def to_host(self, point: Row) -> Row:
        values = {name: self._values[name][value] if name in self._values else value for name, value in point.items()}
        return values | self._constants

    def context(self, row: Mapping[str, Any]) -> Context | None:
        return {name: None if is_missing(row.get(name)) else plain(row[name]) for name in self.conditions} or None

    def read(self, row: Mapping[str, Any], suggested: Row | None) -> Evaluation | None:
        """None for other data at a value that is no longer a choice."""
        point = {**(suggested or {}), **self._to_tool(row)}
        for name, variable in self.variables.items():
            if is_missing(point.get(name)) or point[name] in (math.inf, -math.inf):
                raise InputError(f"A result has no finite value for the variable {name!r}: {dict(row)!r}.")
            if suggested is None and isinstance(variable, Choice) and point[name] not in variable.names:
                self._warn_once(name, f"Results in which {name!r} is none of its values, such as {row[name]!r}, are left out.")
                return None
            point[name] = variable._write(point[name], name)

        # One reading that is no number, such as an image, must not cost the evaluation.
        readings = {name: plain(row[name]) for name in self._readings if isinstance(plain(row.get(name)), (int, float))}
        return Evaluation(
            self._output(row, self._objective),
            [sign * (self._output(row, name) - bound) for name, sign, bound in self._limits],
            point=point,
            context=self.context(row),
            readings={name: float(reading) for name, reading in readings.items()} or None,
        )

    def _output(self, row: Mapping[str, Any], name: str) -> float:
        """Hosts leave out the outputs of an evaluation that has failed."""
        if name not in row:
            self._warn_once(name, f"A result has no {name!r}, and counts as a failed evaluation.")
        return math.nan if is_missing(row.get(name)) else number(row[name], repr(name))

    def _to_tool(self, row: Mapping[str, Any]) -> Row:
        point = {name: plain(row[name]) for name in self.variables if name in row}
        for name in point.keys() & self._values.keys():
            words = [word for word, value in self._values[name].items() if plain(value) == plain(row[name])]
            point[name] = words[0] if words else repr(row[name])
        return point

    def _variable(self, name: str, field: Any, is_measured: bool) -> Variable:
        if isinstance(field, kinds.DiscreteVariable):
            if all(type(plain(value)) in (int, float) for value in field.values):
                return Levels(*sorted(map(plain, field.values)))

            # A set has no order, and a run must not depend on the one that Python gives it today.
            values = sorted(field.values, key=repr)
            words = [str(value) for value in values]
            if len(set(words)) < len(words) or not all(re.fullmatch(r"[\w.+-]+", word) for word in words):
                words = [f"c{index}" for index in range(len(values))]
            self._values[name] = dict(zip(words, values))
            return Choice(*words)

        domain = getattr(field, "domain", None)
        if domain is None or not all(math.isfinite(end) for end in domain):
            advice = f" Give its usual one, as in context={{{name!r}: (0, 1)}}." if is_measured else ""
            raise InputError(f"{name!r} needs a finite range, but has {domain!r}.{advice}")
        is_whole = re.match(r"u?int", getattr(field.dtype, "__name__", str(field.dtype))) and not is_measured
        return Int(math.ceil(domain[0]), math.floor(domain[1])) if is_whole else Real(*domain)

    def _warn_once(self, name: str, message: str) -> None:
        if name not in self._warned:
            self._warned.add(name)
            LOG.warning("%s", message)


def _limits(name: str, constraint: Any) -> list[tuple[str, int, float]]:
    """Each limit holds where sign * (output - bound) is at most 0. A strict one ends at the last number before its value."""
    if isinstance(constraint, kinds.LessThanConstraint):
        return [(name, 1, math.nextafter(constraint.value, -math.inf))]
    if isinstance(constraint, kinds.GreaterThanConstraint):
        return [(name, -1, math.nextafter(constraint.value, math.inf))]
    if isinstance(constraint, kinds.BoundsConstraint):
        return [(name, sign, bound) for sign, bound in zip((-1, 1), constraint.range) if math.isfinite(bound)]
    raise InputError(f"The constraint {name!r} must be an upper limit, a lower limit or a range, but is {constraint!r}.")


def _finalize_all() -> None:
    """A forked child cannot speak to its parent's tool, but it can resume a closed journal."""
    for generator in list(_generators):
        generator.finalize()


def _wake_all() -> None:
    for generator in list(_generators):
        generator._wake()


if sys.platform != "win32":
    os.register_at_fork(before=_finalize_all, after_in_child=_wake_all)

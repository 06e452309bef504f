"""An Optuna sampler that runs PeakTrack's `model` algorithm."""

import math
import os
import statistics
import threading
from collections.abc import Callable, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.study import Study, StudyDirection
from optuna.trial import FrozenTrial, TrialState

from ._errors import InputError
from ._journal import Journal
from ._link import LOG
from ._options import Options
from ._records import Trial
from ._space import Choice, Int, Log, Real, Variable
from ._tracker import Tracker

__all__ = ["Sampler"]

# Where Optuna 4 keeps a trial's constraints, and looks for them to choose the best trial.
_CONSTRAINTS = "constraints"
# Beyond this a grid is as good as continuous, and near 2**53 its points are no longer exact.
_MOST_STEPS = 2**40


class Sampler(BaseSampler):
    """Chooses together the parameters that all completed trials share.

    The first trial, and parameters that are conditional or change their range, come from `independent_sampler`, which is
    random by default. All that the sampler knows comes from the study's trials, so a study can be loaded again or shared.
    `constraints_func` gives a finished trial's constraints, which are feasible when at most 0, as for Optuna's own samplers.
    """

    def __init__(
        self,
        *,
        seed: int | None = None,
        independent_sampler: BaseSampler | None = None,
        constraints_func: Callable[[FrozenTrial], Sequence[float]] | None = None,
    ) -> None:
        self._seed = seed
        self._constraints_func = constraints_func
        self._refused: dict[str, BaseDistribution] | None = None
        self._independent = independent_sampler or RandomSampler(seed=None if seed is None else seed % 2**32)
        self._warned: set[str] = set()
        self._lock = threading.Lock()
        self._run: _Run | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_lock", "_run")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_constraints_func": None, "_refused": None} | state, _lock=threading.Lock(), _run=None)

    def close(self) -> None:
        """Ends the tool's process now, and not with the sampler. A further trial starts another."""
        with self._lock:
            if self._run is not None:
                self._run.tracker.close()
            self._run = None

    def reseed_rng(self) -> None:
        # Threads share one tracker, which gives each another point.
        self._independent.reseed_rng()

    def infer_relative_search_space(self, study: Study, trial: FrozenTrial) -> dict[str, BaseDistribution]:
        _require_one_objective(study)
        spaces = [done.distributions for done in _completed(study) if done.distributions]
        return {
            name: distribution
            for name, distribution in sorted(spaces[0].items() if spaces else [])
            if not distribution.single() and all(space.get(name) == distribution for space in spaces)
        }

    def sample_relative(self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]) -> dict[str, Any]:
        _require_one_objective(study)
        if not search_space or search_space == self._refused:
            return {}
        with self._lock:
            # A run is put back only after a whole step, so one that an error or Ctrl+C left half done is rebuilt.
            run, self._run = self._run, None
            finished = [other for other in study.get_trials(deepcopy=False) if other.state.is_finished()]
            constraints = sorted({name for other in finished for name in _constraints(other)})
            if run is not None and not run.suits(study, search_space, constraints, finished):
                run.tracker.close()
                run = None
            if run is None:
                # Workers that join a study with the same seed must not ask for the same points.
                seed = None if self._seed is None else hash((self._seed, trial.number))
                try:
                    run = _Run(study, search_space, constraints, seed)
                except InputError as error:
                    self._refused = dict(search_space)
                    LOG.warning("%s chooses all parameters, as PeakTrack cannot: %s", type(self._independent).__name__, error)
                    return {}
            run.learn(finished, needs_constraints=self._constraints_func is not None)
            params = run.ask(trial.number)
            self._run = run
            return params

    def sample_independent(self, study: Study, trial: FrozenTrial, param_name: str, param_distribution: BaseDistribution) -> Any:
        _require_one_objective(study)
        if param_name not in self._warned and self._run is not None and param_name not in self._run.space:
            self._warned.add(param_name)
            LOG.warning(
                "%r is not in every completed trial with the same range, so %s chooses it.",
                param_name, type(self._independent).__name__,
            )
        return self._independent.sample_independent(study, trial, param_name, param_distribution)

    def before_trial(self, study: Study, trial: FrozenTrial) -> None:
        # Only Optuna 3.3 and later have this hook.
        getattr(self._independent, "before_trial")(study, trial)

    def after_trial(self, study: Study, trial: FrozenTrial, state: TrialState, values: Sequence[float] | None) -> None:
        if self._constraints_func is not None and state in (TrialState.COMPLETE, TrialState.PRUNED):
            constraints = tuple(float(value) for value in self._constraints_func(trial))
            if any(math.isnan(value) for value in constraints):
                raise InputError(f"A constraint cannot be NaN, but trial {trial.number} has {constraints}.")
            # Optuna has no public way to do this for a sampler.
            study._storage.set_trial_system_attr(trial._trial_id, _CONSTRAINTS, constraints)
        self._independent.after_trial(study, trial, state, values)


class _Unrecorded(Tracker):
    """The study is the record."""

    def _choose_journal(self, options: Options) -> Journal:
        journal = Journal(None)
        journal.drop()
        return journal


class _Run:
    """A tracker for one study and search space, and which of the study's trials it knows."""

    def __init__(self, study: Study, space: dict[str, BaseDistribution], constraints: list[str], seed: int | None) -> None:
        self.space = dict(space)
        self._owner = _owner(study)
        self._constraints = constraints
        self._asked: dict[int, Trial] = {}
        self._known: dict[int, datetime | None] = {}

        # Optuna takes the objective to stay as it is, so no trial is spent on looking for a change.
        def start(algorithm: str) -> Tracker:
            return _Unrecorded(
                [_variable(name, distribution) for name, distribution in space.items()],
                "maximize" if study.direction == StudyDirection.MAXIMIZE else "minimize",
                algorithm=algorithm, seed=seed, constraints=len(constraints), informed=True, asynchronous=True,
            )

        try:
            self.tracker = start("model")
        except InputError:
            self.tracker = start("adaptive")
            LOG.warning("The model cannot take this space of %d parameters, so the algorithm 'adaptive' does.", len(space))

    def suits(
        self, study: Study, space: dict[str, BaseDistribution], constraints: list[str], finished: list[FrozenTrial]
    ) -> bool:
        if _owner(study) != self._owner or space != self.space or constraints != self._constraints:
            return False

        # Two studies can have one name.
        return all(self._known.get(trial.number, trial.datetime_start) == trial.datetime_start for trial in finished)

    def learn(self, finished: list[FrozenTrial], needs_constraints: bool) -> None:
        """As in Optuna, a constraint that is not set holds, unless `constraints_func` should have given it."""
        for trial in finished:
            if trial.number not in self._known:
                self._known[trial.number] = trial.datetime_start
                given = _constraints(trial)
                for name in self._constraints:
                    if name not in given:
                        given[name] = math.nan if needs_constraints else -_usual_size(name, finished)
                self._learn(trial, [given[name] for name in self._constraints])

    def ask(self, number: int) -> dict[str, Any]:
        if number not in self._asked:
            self._asked[number] = self.tracker.ask()
        return self._params(self._asked[number])

    def _params(self, trial: Trial) -> dict[str, Any]:
        return {name: _to_param(self.space[name], value) for name, value in zip(self.space, trial.point)}

    def _learn(self, trial: FrozenTrial, constraints: list[float]) -> None:
        # A pruned trial's value is that of an earlier step, and cannot be compared with the final ones.
        value = trial.value if trial.state == TrialState.COMPLETE else None
        used = {name: trial.params[name] for name in self.space if trial.distributions.get(name) == self.space[name]}
        asked = self._asked.pop(trial.number, None)
        if asked is None:
            if len(used) == len(self.space):
                self.tracker.observe(self._point(used), value, constraints)
            return

        # A trial may stop before it has used every parameter, and an enqueued one has values of its own.
        offered = self._params(asked)
        applied = self._point(offered | used)
        self.tracker.tell(asked, value, constraints, point=None if applied == self._point(offered) else applied)

    def _point(self, params: dict[str, Any]) -> list[float | str]:
        return [_from_param(distribution, params[name]) for name, distribution in self.space.items()]


def _owner(study: Study) -> tuple[str, StudyDirection, int]:
    """A forked worker needs a tracker of its own."""
    return study.study_name, study.direction, os.getpid()


def _require_one_objective(study: Study) -> None:
    if len(study.directions) > 1:
        raise InputError(f"PeakTrack's sampler takes one objective, but the study has {len(study.directions)}.")


def _completed(study: Study) -> list[FrozenTrial]:
    return study.get_trials(deepcopy=False, states=(TrialState.COMPLETE,))


def _constraints(trial: FrozenTrial) -> dict[str, float]:
    """What `set_constraint` of Optuna 5 recorded, or else `constraints_func`."""
    listed = {str(index): value for index, value in enumerate(trial.system_attrs.get(_CONSTRAINTS) or ())}
    return dict(getattr(trial, "constraints", None) or listed)


def _usual_size(name: str, trials: list[FrozenTrial]) -> float:
    """The model needs a number for a constraint that holds. One near 0 would make the place look doubtful."""
    sizes = [abs(_constraints(trial).get(name, math.nan)) for trial in trials]
    return statistics.median([size for size in sizes if math.isfinite(size)] or [1.0])


def _variable(name: str, distribution: BaseDistribution) -> Variable:
    """Choices can be any objects, and Optuna's steps count from `low`, so both go by their index."""
    if isinstance(distribution, CategoricalDistribution):
        return Choice(*(f"c{index}" for index in range(len(distribution.choices))))
    if not isinstance(distribution, (FloatDistribution, IntDistribution)):
        raise InputError(f"PeakTrack's sampler takes float, int and categorical parameters, but {name!r} is {distribution!r}.")
    if distribution.log:
        margin = 0.5 if isinstance(distribution, IntDistribution) else 0  # So that rounding is fair to the ends.
        return Log(distribution.low - margin, distribution.high + margin)
    if distribution.step is None:
        return Real(distribution.low, distribution.high)
    steps = round((distribution.high - distribution.low) / distribution.step)
    return Int(0, steps) if steps <= _MOST_STEPS else Real(0, steps)


def _to_param(distribution: Any, value: Any) -> Any:
    if isinstance(distribution, CategoricalDistribution):
        return distribution.choices[int(value[1:])]
    if not distribution.log and distribution.step is not None:
        value = Decimal(str(distribution.low)) + round(value) * Decimal(str(distribution.step))
    value = round(value) if isinstance(distribution, IntDistribution) else float(value)

    # Optuna checks a whole number as a float, and 2**63 - 1 is rounded out of its range.
    low, high = distribution.low, distribution.high
    low = low if float(low) >= low else int(math.nextafter(low, math.inf))
    high = high if float(high) <= high else int(math.nextafter(high, -math.inf))
    return min(max(value, low), high)


def _from_param(distribution: Any, param: Any) -> float | str:
    value: float = distribution.to_internal_repr(param)
    if isinstance(distribution, CategoricalDistribution):
        return f"c{int(value)}"
    if not distribution.log and distribution.step is not None:
        return int(round((value - distribution.low) / distribution.step))
    return value

"""An Optuna sampler that runs PeakTrack's `model` algorithm. It uses only Optuna's public interface."""

import math
import os
import threading
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.study import Study, StudyDirection
from optuna.trial import FrozenTrial, TrialState

from ._errors import InputError
from ._link import LOG
from ._records import Trial
from ._space import Choice, Int, Log, Real, Variable
from ._tracker import Tracker

__all__ = ["Sampler"]


class Sampler(BaseSampler):
    """Chooses together the parameters that all completed trials share.

    The first trial, and parameters that are conditional or change their range, come from `independent_sampler`, which is
    random by default. All that the sampler knows comes from the study's trials, so a study can be loaded again or shared.
    """

    def __init__(self, *, seed: int | None = None, independent_sampler: BaseSampler | None = None) -> None:
        self._seed = seed
        self._independent = independent_sampler or RandomSampler(seed=None if seed is None else seed % 2**32)
        self._warned: set[str] = set()
        self._lock = threading.Lock()
        self._run: _Run | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_lock", "_run")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock(), _run=None)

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
        if len(study.directions) > 1:
            raise InputError(f"PeakTrack's sampler takes one objective, but the study has {len(study.directions)}.")
        spaces = [done.distributions for done in _completed(study) if done.distributions]
        return {
            name: distribution
            for name, distribution in sorted(spaces[0].items() if spaces else [])
            if not distribution.single() and all(space.get(name) == distribution for space in spaces)
        }

    def sample_relative(self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]) -> dict[str, Any]:
        if not search_space:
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
                run = _Run(study, search_space, constraints, seed)
            run.learn(finished)
            params = run.ask(trial.number)
            self._run = run
            return params

    def sample_independent(self, study: Study, trial: FrozenTrial, param_name: str, param_distribution: BaseDistribution) -> Any:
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
        self._independent.after_trial(study, trial, state, values)


class _Run:
    """A tracker for one study and search space, and which of the study's trials it knows."""

    def __init__(self, study: Study, space: dict[str, BaseDistribution], constraints: list[str], seed: int | None) -> None:
        self.space = dict(space)
        self._owner = _owner(study)
        self._constraints = constraints
        self._asked: dict[int, Trial] = {}
        self._known: dict[int, datetime | None] = {}

        # Optuna takes the objective to stay as it is, so no trial is spent on looking for a change.
        self.tracker = Tracker(
            [_variable(name, distribution) for name, distribution in space.items()],
            "maximize" if study.direction == StudyDirection.MAXIMIZE else "minimize",
            algorithm="model", seed=seed, constraints=len(constraints), informed=True, asynchronous=True,
        )

    def suits(
        self, study: Study, space: dict[str, BaseDistribution], constraints: list[str], finished: list[FrozenTrial]
    ) -> bool:
        if _owner(study) != self._owner or space != self.space or constraints != self._constraints:
            return False

        # Two studies can have one name.
        return all(self._known.get(trial.number, trial.datetime_start) == trial.datetime_start for trial in finished)

    def learn(self, finished: list[FrozenTrial]) -> None:
        for trial in finished:
            if trial.number not in self._known:
                self._known[trial.number] = trial.datetime_start
                self._learn(trial)

    def ask(self, number: int) -> dict[str, Any]:
        if number not in self._asked:
            self._asked[number] = self.tracker.ask()
        return self._params(self._asked[number])

    def _params(self, trial: Trial) -> dict[str, Any]:
        return {name: _to_param(self.space[name], value) for name, value in zip(self.space, trial.point)}

    def _learn(self, trial: FrozenTrial) -> None:
        # A pruned trial's value is that of an earlier step, and cannot be compared with the final ones.
        value = trial.value if trial.state == TrialState.COMPLETE else None
        constraints = [_constraints(trial).get(name, math.nan) for name in self._constraints]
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


def _completed(study: Study) -> list[FrozenTrial]:
    return study.get_trials(deepcopy=False, states=(TrialState.COMPLETE,))


def _constraints(trial: FrozenTrial) -> dict[str, float]:
    """What `set_constraint` of Optuna 5 recorded."""
    return dict(getattr(trial, "constraints", None) or {})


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
    return Int(0, round((distribution.high - distribution.low) / distribution.step))


def _to_param(distribution: Any, value: Any) -> Any:
    if isinstance(distribution, CategoricalDistribution):
        return distribution.choices[int(value[1:])]
    if not distribution.log and distribution.step is not None:
        value = Decimal(str(distribution.low)) + value * Decimal(str(distribution.step))
    value = round(value) if isinstance(distribution, IntDistribution) else float(value)
    return min(max(value, distribution.low), distribution.high)


def _from_param(distribution: Any, param: Any) -> float | str:
    value: float = distribution.to_internal_repr(param)
    if isinstance(distribution, CategoricalDistribution):
        return f"c{int(value)}"
    if not distribution.log and distribution.step is not None:
        return int(round((value - distribution.low) / distribution.step))
    return value

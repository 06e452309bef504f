import math
import multiprocessing
import pickle

import pytest

from peaktrack import InputError
from support import needs, tools_of

optuna = needs("optuna")
Sampler = needs("peaktrack.optuna").Sampler
FrozenTrial, TrialState = optuna.trial.FrozenTrial, optuna.trial.TrialState
pytestmark = pytest.mark.usefixtures("close_samplers")


class Counting(optuna.samplers.RandomSampler):
    """Notes what the model did not choose. Optuna also falls back to it for a value outside its distribution."""

    def __init__(self):
        super().__init__(seed=1)
        self.calls = []

    def sample_independent(self, study, trial, name, distribution):
        self.calls.append((trial.number, name))
        return super().sample_independent(study, trial, name, distribution)


def bowl(trial):
    return (trial.suggest_float("x", -5, 5) - 1) ** 2 + (trial.suggest_float("y", -5, 5) + 2) ** 2


def optimized(objective, trials, sampler=None, **options):
    study = optuna.create_study(sampler=sampler or Sampler(seed=1), **options)
    study.optimize(objective, n_trials=trials, catch=(ArithmeticError,))
    return study


def known(study):
    """What the tool has been given, once a further trial has begun."""
    bowl(study.ask())
    return study.sampler._run.tracker.result()


@pytest.mark.parametrize("direction, sign", [("minimize", 1), ("maximize", -1)])
def test_a_bowl_is_solved_in_few_trials(direction, sign):
    assert abs(optimized(lambda trial: sign * bowl(trial), 30, direction=direction).best_value) < 0.01


def test_a_seed_repeats_the_study():
    first, second, other = ([t.params for t in optimized(bowl, 8, Sampler(seed=seed)).trials] for seed in (1, 1, 2))

    assert first == second != other


def test_each_kind_of_number_is_chosen_by_the_model():
    def objective(trial):
        trial.suggest_int("fixed", 3, 3)
        return (
            (math.log10(trial.suggest_float("rate: a=b ", 1e-5, 1, log=True)) + 3) ** 2
            + 20 * (trial.suggest_float("step", 0.05, 0.95, step=0.1) - 0.35) ** 2
            + (trial.suggest_int("odd", -3, 9, step=2) - 5) ** 2 / 9
            + (math.log2(trial.suggest_int("width", 1, 1024, log=True)) - 6) ** 2 / 4
        )

    independent = Counting()
    best = optimized(objective, 60, Sampler(seed=1, independent_sampler=independent)).best_params

    assert {number for number, _ in independent.calls} == {0}
    assert (best["step"], best["odd"], type(best["width"])) == (0.35, 5, int)
    assert (best["width"], best["rate: a=b "]) == pytest.approx((64, 1e-3), rel=0.5)


def test_categories_can_be_any_values():
    costs = {None: 3, "a, b": 2, 2.5: 0, True: 1}
    independent = Counting()
    study = optimized(
        lambda trial: costs[trial.suggest_categorical("kind", list(costs))] + trial.suggest_float("x", -1, 2) ** 2,
        30, Sampler(seed=1, independent_sampler=independent),
    )

    assert {number for number, _ in independent.calls} == {0}
    assert study.best_params == {"kind": 2.5, "x": pytest.approx(0, abs=0.1)}


def test_failed_and_pruned_trials_have_no_value():
    def objective(trial):
        if trial.number % 7 == 1:
            raise ZeroDivisionError
        value = bowl(trial)
        if trial.number % 7 == 2:
            trial.report(-1000, step=0)
            raise optuna.TrialPruned
        return {3: math.nan, 4: math.inf}.get(trial.number, value)

    study = optimized(objective, 42)
    result = known(study)

    assert [trial.state for trial in study.trials[1:3]] == [TrialState.FAIL, TrialState.PRUNED]
    assert (result.best_measured or result.best).value == study.best_value < 0.05
    assert result.failures >= 8


def test_a_loaded_study_goes_on_from_its_trials(tmp_path):
    storage = f"sqlite:///{tmp_path}/study.db"
    first = optimized(bowl, 15, storage=storage, study_name="s")
    first.ask()  # Left running, as after a crash.
    study = optuna.load_study(storage=storage, study_name="s", sampler=Sampler(seed=1))
    study.optimize(bowl, n_trials=6)

    assert min(trial.value for trial in study.trials[16:]) < 0.05
    assert known(study).observations == 15


def test_a_sampler_can_be_pickled_closed_and_used_for_another_study():
    first = optimized(bowl, 6, study_name="s")
    study = pickle.loads(pickle.dumps(first))
    first.sampler.close()
    assert known(study).observations == 6

    other = optimized(lambda trial: bowl(trial) + 1000, 3, study.sampler, study_name="s")
    assert known(other).best.value > 900

    study.sampler.close()
    assert tools_of() == []


def test_an_enqueued_trial_counts_at_its_own_point():
    study = optimized(bowl, 3)
    study.enqueue_trial({"x": 1, "y": -2})
    study.optimize(bowl, n_trials=1)
    result = known(study)

    assert (result.best_measured or result.best).point == [1, -2]


def test_a_conditional_parameter_is_sampled_independently(caplog):
    study = optimized(lambda trial: bowl(trial) + (0 if trial.number % 2 else trial.suggest_float("z", 0, 1e-3)), 30)

    assert study.best_value < 0.05
    assert sum("'z' is not in every completed trial" in message for message in caplog.messages) == 1


def test_threads_get_different_points():
    study = optimized(bowl, 1)
    study.optimize(bowl, n_trials=12, n_jobs=3)

    assert len({tuple(trial.params.values()) for trial in study.trials}) >= 10
    assert known(study).evaluations == 12


def test_a_forked_worker_goes_on_with_the_study():
    study = optimized(bowl, 4)
    worker = multiprocessing.get_context("fork").Process(target=study.optimize, args=(bowl, 2))
    worker.start()
    worker.join()

    assert (worker.exitcode, known(study).evaluations) == (0, 3)


def test_the_constraints_of_optuna_5_are_kept(monkeypatch):
    # A stand-in for the property, which older releases lack.
    monkeypatch.setattr(FrozenTrial, "constraints", property(lambda trial: {"wall": 2 - trial.params["x"]}), raising=False)

    assert known(optimized(bowl, 40)).best.point == pytest.approx([2, -2], abs=0.3)


def test_a_trial_that_sets_no_constraint_is_feasible(monkeypatch):
    walls = property(lambda trial: {"wall": 1.0} if trial.params["x"] < 0 else {})
    monkeypatch.setattr(FrozenTrial, "constraints", walls, raising=False)
    study = optuna.create_study(sampler=Sampler(seed=1))
    study.enqueue_trial({"x": -4})
    study.optimize(bowl, n_trials=30)
    result = known(study)

    assert (result.failures, result.best.point) == (0, pytest.approx([1, -2], abs=0.3))


def test_a_constraints_func_guides_the_search_and_reaches_the_study():
    study = optimized(bowl, 40, Sampler(seed=1, constraints_func=lambda trial: [2 - trial.params["x"]]))
    feasible = [trial for trial in study.trials if trial.system_attrs["constraints"][0] <= 0]

    assert min(feasible, key=lambda trial: trial.value).params == pytest.approx({"x": 2, "y": -2}, abs=0.3)
    with pytest.raises(ValueError, match="cannot be NaN"):
        optimized(bowl, 1, Sampler(constraints_func=lambda trial: [math.nan]))


@pytest.mark.parametrize("count, chooser", [(31, "'adaptive'"), (1001, "Counting chooses all")])
def test_too_many_parameters_have_a_fallback(count, chooser, caplog):
    independent = Counting()
    optimized(
        lambda trial: sum(trial.suggest_float(f"p{index}", 0, 1) for index in range(count)),
        3, Sampler(seed=1, independent_sampler=independent),
    )

    assert len(independent.calls) == count * (1 if count == 31 else 3)
    assert [chooser in record.getMessage() for record in caplog.records if record.name == "peaktrack"] == [True]


@pytest.mark.parametrize("low, log", [(0, False), (-2**63, False), (1, True)])
def test_the_widest_whole_numbers_are_chosen_by_the_model(low, log):
    independent = Counting()
    study = optimized(
        lambda trial: (trial.suggest_int("n", low, 2**63 - 1, log=log) / 2**63 - 0.5) ** 2,
        8, Sampler(seed=1, independent_sampler=independent),
    )

    assert independent.calls == [(0, "n")]
    assert all(type(trial.params["n"]) is int and low <= trial.params["n"] < 2**63 for trial in study.trials)


def test_several_objectives_are_refused():
    with pytest.raises(InputError, match="one objective, but the study has 2"):
        optimized(lambda trial: (bowl(trial), 1), 1, directions=["minimize", "minimize"])

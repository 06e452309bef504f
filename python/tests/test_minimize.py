import json
import math
import re
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import peaktrack
from peaktrack import Evaluation, InputError, Int, Log
from support import BOX, command, himmelblau


def test_all_four_minima_are_found():
    result = peaktrack.minimize(himmelblau, BOX, budget=5000, seed=1)

    assert sorted([round(x, 1) for x in optimum.point] for optimum in result.optima) == [
        [-3.8, -3.3], [-2.8, 3.1], [3, 2], [3.6, -1.8],
    ]
    assert len({optimum.id for optimum in result.optima}) == 4
    assert result.best.value == himmelblau(result.best.point) < 1e-6
    assert (result.evaluations, result.stop_reason, result.seed) == (5000, "budget", 1)


def test_the_run_is_that_of_the_command():
    program = "import sys\nfor line in sys.stdin: x = float(line); print(abs(x * x - 2), flush=True)"
    printed = command("run", "--minimize", "--var", "x=-5:5", "--budget", 300, "--seed", 7, "--json",
                      "--", sys.executable, "-c", program)
    result = peaktrack.minimize(lambda p: abs(p["x"] * p["x"] - 2), {"x": (-5, 5)}, budget=300, seed=7)

    assert result.best.point == json.loads(printed.stdout)["best"]["point"]


def test_a_dict_of_bounds_gives_dicts_of_the_right_types():
    bounds = {"größe µm": (0, 1), "--n": Int(1, 9), "rate": Log(1e-6, 1), "fixed": (2, 2)}
    best = peaktrack.maximize(
        lambda p: p["größe µm"] - (p["--n"] - 4) ** 2 - (math.log10(p["rate"]) + 3) ** 2, bounds, budget=1500, seed=1
    ).best

    assert best.point == pytest.approx({"größe µm": 1, "--n": 4, "rate": 1e-3, "fixed": 2}, rel=0.02)
    assert [type(value) for value in best.point.values()] == [float, int, float, float]


def test_numpy_goes_in_and_comes_out():
    seen = []

    def objective(x):
        seen.append(x)
        return np.sum(x**2, dtype=np.float32), np.array([0.25]) - x[:1]

    result = peaktrack.minimize(
        objective, np.array([[-1, 1], [0.1, 1]], dtype=np.float32), budget=np.int64(800), seed=np.uint8(1),
        guesses=np.array([[0.5, 0.1]]), constraints=1, informed=np.True_,
    )

    assert seen[0].tolist() == [0.5, 0.1]
    assert result.best.point.tolist() == pytest.approx([0.25, 0.1], abs=0.01)


@pytest.mark.parametrize("value", [2, np.int8(2), np.float16(2), np.longdouble(2), np.array(2.0), np.array([[2.0]]), [2.0]])
def test_any_single_number_is_a_value(value):
    assert peaktrack.minimize(lambda _: value, BOX, budget=2).best.value == 2


@pytest.mark.parametrize("value", [None, math.nan, -math.inf, np.ma.masked])
def test_a_failure_is_counted_and_never_best(value):
    result = peaktrack.minimize(lambda _: value, BOX, budget=3, constraints=1)

    assert (result.best, result.failures) == (None, 3)


@pytest.mark.parametrize("value", ["1.5", 1j, np.complex128(1j), np.zeros(2), True, {"value": 1}])
def test_what_is_no_number_is_refused(value):
    with pytest.raises(InputError, match="The value must be a number, but is"):
        peaktrack.minimize(lambda _: value, BOX, budget=3)


@pytest.mark.parametrize("answer", [(1, [2, 3]), (1, 2, 3), Evaluation(1, [2, 3])])
def test_constraints_can_be_returned_in_each_way(answer):
    result = peaktrack.minimize(lambda _: answer, BOX, budget=2, constraints=2)

    assert (result.best, result.closest_to_feasible.value) == (None, 1)


@pytest.mark.parametrize("bounds, options, message", [
    ([(5, -5)], {}, "Variable 'x0' needs its low bound first, but has 5:-5."),
    ([], {}, "at least one variable"),
    ((-5, 5), {}, "The (low, high) pair of 'x0' must be a sequence, but is -5."),
    ([(0, 1, 0.1)], {}, "'x0' needs a (low, high) pair, or an Int"),
    ([(0, None)], {}, "The high bound of 'x0'"),
    ({1: (0, 1)}, {}, "name must be text"),
    (BOX, {"budgte": 5}, "Did you mean 'budget'?"),
    (BOX, {"budget": None}, "Give a 'budget' or a 'time_limit'."),
    (BOX, {"budget": 2.5}, "2.5"),
    (BOX, {"algorithm": "modle"}, "modle"),
    (BOX, {"settings": {"max_optima": -1}}, "max-optima"),
    (BOX, {"live": "no"}, "'live' must be True or False, but is 'no'."),
    (BOX, {"guesses": [1, 2]}, "A point must be a sequence, but is 1."),
    (BOX, {"guesses": [[1]]}, "A point needs 2 values"),
    (BOX, {"data": "no such file.csv"}, "no such file.csv"),
    (BOX, {"workers": 0}, "'workers' must be"),
    (BOX, {"time_limit": 0}, "'time_limit' must be above 0"),
])
def test_bad_input_names_its_cause(bounds, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        peaktrack.minimize(himmelblau, bounds, **{"budget": 10, **options})


@pytest.mark.parametrize("workers", [1, 3])
def test_an_exception_passes_through_with_what_was_found(workers):
    values = []

    def objective(point):
        if point[0] > 4:
            raise KeyError("broken")
        values.append(himmelblau(point))
        return himmelblau(point)

    with pytest.raises(KeyError, match="broken") as caught:
        peaktrack.minimize(objective, BOX, budget=1000, seed=1, workers=workers, batch=4, guesses=[[0, 0]])

    result = caught.value.peaktrack_result
    assert (result.evaluations, result.best.value, result.stop_reason) == (len(values), min(values), "failed")


def test_threads_and_processes_give_the_same_result():
    options = {"budget": 300, "seed": 3, "batch": 4}
    alone = peaktrack.minimize(himmelblau, BOX, **options)

    assert peaktrack.minimize(himmelblau, BOX, workers=4, **options) == alone
    with ProcessPoolExecutor(2) as pool:
        assert peaktrack.minimize(himmelblau, BOX, workers=2, executor=pool, **options) == alone


def test_a_time_limit_ends_the_run():
    assert peaktrack.minimize(himmelblau, BOX, time_limit=1e-9).stop_reason == "time"


def test_a_journal_resumes_and_feeds_other_runs(tmp_path, caplog):
    journal, table, calls = tmp_path / "a run.journal", tmp_path / "table.csv", []
    peaktrack.minimize(himmelblau, BOX, budget=400, seed=1, journal=journal)
    resumed = peaktrack.minimize(lambda p: calls.append(p) or himmelblau(p), BOX, budget=1000, journal=journal)

    assert len(calls) == 600
    assert caplog.messages == ["Resumed after 400 evaluations."]
    assert resumed.best.point == peaktrack.minimize(himmelblau, BOX, budget=1000, seed=1).best.point
    assert peaktrack.minimize(pytest.fail, BOX, budget=1000, journal=journal).best == resumed.best

    table.write_text(command("export", journal).stdout)
    assert peaktrack.minimize(himmelblau, BOX, budget=1, data=table).observations == 1000
    assert peaktrack.minimize(himmelblau, BOX, budget=1, warm_start=journal).best.value < 1e-3

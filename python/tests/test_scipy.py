import re
import sys

import numpy as np
import pytest

import peaktrack
from peaktrack import InputError
from support import BOX, needs

optimize = needs("scipy.optimize")
QUICK = {"seed": 1, "algorithm": "adaptive"}


def bowl(x, centre=0.0):
    return np.sum((2 * x - centre) ** 2)


@pytest.mark.parametrize("bounds", [BOX, optimize.Bounds([-5, -5], [5, 5]), optimize.Bounds(-5, 5)])
def test_minimize_is_a_method_of_scipy(bounds):
    result = optimize.minimize(bowl, [3, 4], args=(2.0,), method=peaktrack.minimize, bounds=bounds, options=QUICK)

    assert result.x == pytest.approx([1, 1], abs=1e-4) and isinstance(result["x"], np.ndarray)
    assert (result.fun, result.nfev, result.success, result.status) == (bowl(result.x, 2), 2000, True, 0)
    assert (result.message, result.history[0]["x0"], result.history[0]["x1"]) == ("The budget is spent.", 3, 4)


@pytest.mark.parametrize("bounds, options", [
    (BOX, {"x0": [1, 1]}), (BOX, {"args": ()}), (BOX, {"callback": None}), (optimize.Bounds([0, 0], [1, 1]), {}),
])
def test_each_of_scipys_arguments_makes_points_arrays(bounds, options):
    assert peaktrack.minimize(lambda x: len(2 * x), bounds, budget=1, **options).fun == 2


@pytest.mark.parametrize("objective", [lambda x: len(2 * x), lambda x: len(x + [1]), lambda x: len([1] + x)])
def test_without_numpy_a_point_refuses_arithmetic(objective, monkeypatch):
    monkeypatch.setitem(sys.modules, "numpy", None)

    with pytest.raises(TypeError, match="NumPy is missing"):
        peaktrack.minimize(objective, BOX, x0=[1, 2], budget=1)


def test_a_callback_follows_the_best_and_can_stop_the_run():
    points, values = [], []

    def watch(intermediate_result):
        values.append(intermediate_result.fun)
        if len(values) == 30:
            raise StopIteration

    whole = peaktrack.minimize(bowl, [3, 4], bounds=BOX, callback=points.append, maxfev=30, maxiter=50, **QUICK)
    stopped = peaktrack.minimize(bowl, [3, 4], bounds=BOX, callback=watch, **QUICK)

    assert (whole.nfev, len(points), points[-1].tolist()) == (30, 30, whole.x.tolist())
    assert values == sorted(values, reverse=True) and values[-1] < values[0] == 100
    assert (stopped.nfev, stopped.success, stopped.stop_reason) == (30, False, "callback")


@pytest.mark.parametrize("constraints", [
    {"type": "ineq", "fun": lambda x, least: x.sum() - least, "args": (2,)},
    optimize.LinearConstraint([[1, 1], [1, 0]], [2, -3], [np.inf, 3]),
    [optimize.NonlinearConstraint(lambda x: x, 1, np.inf)],
])
def test_scipys_constraints_hold(constraints):
    result = optimize.minimize(bowl, [3, 4], method=peaktrack.minimize, bounds=BOX, constraints=constraints, options=QUICK)

    assert result.x == pytest.approx([1, 1], abs=0.02) and result.x.sum() >= 2


@pytest.mark.parametrize("arguments, message", [
    ({}, "needs 'bounds'"),
    ({"bounds": [(0, None), (0, 1)]}, "'x0'"),
    ({"bounds": BOX, "constraints": {"type": "eq", "fun": sum}}, "equality"),
    ({"bounds": BOX, "constraints": optimize.LinearConstraint([1, 1], 0, 1, keep_feasible=True)}, "keep_feasible"),
    ({"bounds": BOX, "options": {"xatol": 1}}, "Unknown option 'xatol'"),
])
def test_what_cannot_be_done_is_refused(arguments, message):
    with pytest.raises(InputError, match=re.escape(message)):
        optimize.minimize(bowl, [0, 0], method=peaktrack.minimize, **arguments)


def test_what_is_not_used_gets_a_warning(caplog):
    optimize.minimize(bowl, [0, 0], method=peaktrack.minimize, bounds=BOX, jac=np.sign, tol=1e-3, options={"maxfev": 1})

    assert [message.split()[0] for message in caplog.messages] == ["'jac'", "'tol'"]

import math

import pytest

import peaktrack
from peaktrack import Angle, Evaluation, InputError, Log, Tracker

LINE = {"x": (0, 1)}


def test_conditions_of_every_kind_go_in_and_come_back():
    kinds = {"load": (0, 1), "wind": Log(1, 30), "from": Angle(0, 360), "fuel": ["gas", "oil"]}
    with Tracker(LINE, "minimize", context=kinds, cycle="24h", constraints=1, seed=1) as tracker:
        with pytest.raises(InputError, match="needs a 'context'"):
            tracker.ask()
        with pytest.raises(InputError, match="Did you mean 'load'"):
            tracker.ask(context={"laod": 1})
        for i in range(20):
            trial = tracker.ask(time=60 * i, context={"load": 0.5, "wind": 3, "from": 10, "fuel": "oil"})
            tracker.tell(trial, (trial.point["x"] - 0.5) ** 2, [trial.point["x"] - 2])
        tracker.observe({"x": 0.5}, 0, [-1.5], context={"load": 0.5, "wind": None, "from": 10, "fuel": "oil"})
        forecast = tracker.predict({"x": 0.8})

        assert tracker.result({"fuel": "gas"}).context == {"load": 0.5, "wind": None, "from": 10, "fuel": "gas"}
        assert (forecast.value, forecast.constraints[0].value) == pytest.approx((0.09, -1.2), abs=0.05)


def test_an_objective_returns_its_conditions():
    loads = (0.5 + 0.4 * math.sin(i) for i in range(30))

    def loss(point):
        load = next(loads)
        return Evaluation((point["x"] - load) ** 2, context={"load": load})

    result = peaktrack.minimize(loss, LINE, context={"load": (0, 1)}, budget=30, seed=1)

    assert (result.algorithm, result.context) == ("model", {"load": 0.5 + 0.4 * math.sin(29)})
    with pytest.raises(InputError, match="with the context"):
        peaktrack.minimize(lambda point: 1.0, LINE, context={"load": (0, 1)}, budget=5)

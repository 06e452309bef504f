import math

import numpy as np
import pytest

import peaktrack
from peaktrack import Angle, Choice, InputError, Step, Tracker


def test_a_step_an_angle_and_a_choice():
    seen = []

    def objective(p):
        seen.append(p)
        return {"oak": 0, "1": 2, "007": 1}[p["kind"]] - (p["x"] - 0.3) ** 2 + math.cos(math.radians(p["phase"] - 350))

    bounds = {"x": Step(0, 10, np.float32(0.1)), "kind": Choice("oak", "1", "007"), "phase": Angle(0, 360)}
    guess = {"phase": 20, "x": 0.7, "kind": "007"}
    best = peaktrack.maximize(objective, bounds, budget=3000, seed=1, guesses=[guess]).best

    assert seen[0] == guess
    assert all(p["x"] == round(p["x"], 1) for p in seen)
    assert best.point == {"x": 0.3, "kind": "1", "phase": pytest.approx(350, abs=1)}


def test_an_angle_can_have_a_step():
    result = peaktrack.maximize(lambda p: math.cos(math.radians(p[0] + 40)), [Angle(0, 360, 45)], budget=99, seed=1)

    assert result.best.point == [315]


def test_a_name_that_would_spill_into_its_choices_is_refused():
    with pytest.raises(InputError, match="'a=b'"):
        Tracker({"a=b": ["oak", "steel"]}, "minimize")


def test_a_list_of_names_is_a_choice_that_can_be_observed():
    with Tracker([["oak", "steel"], (0, 1)], "minimize") as tracker:
        tracker.observe(["steel", 0.5], 1)
        with pytest.raises(InputError, match="one of oak, steel, but is 'pine'"):
            tracker.observe(["pine", 0.5], 0)

    assert tracker.result().best.point == ["steel", 0.5]


@pytest.mark.parametrize("name", ["a,b", " a", "a b", "", 3])
def test_a_name_that_cannot_be_carried_is_refused(name):
    with pytest.raises(InputError):
        Tracker({"kind": Choice("oak", name)}, "minimize")


def test_levels_come_back_as_they_were_given_and_a_target_ends_the_run():
    bounds = {"r": peaktrack.Levels(1, 2.2, 10, 47), "x": (0, 1)}
    result = peaktrack.minimize(lambda p: abs(p["r"] - 9) + (p["x"] - 0.3) ** 2, bounds, target=1.001, seed=1)

    assert (repr(result.best.point["r"]), result.stop_reason) == ("10", "target")


def test_no_point_breaks_a_rule():
    def cost(p):
        assert sum(p) == pytest.approx(1, abs=1e-12) and p[0] <= 2 * p[1] + 1e-12
        return p[1] + 3 * p[2]

    result = peaktrack.minimize(cost, [(0, 1)] * 3, rules=["x0 + x1 + x2 = 1", "-x0 + 2 x1 >= 0"], budget=100, seed=1)

    assert result.best.point == pytest.approx([2 / 3, 1 / 3, 0], abs=0.01)

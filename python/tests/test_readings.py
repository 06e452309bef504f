import json

import pytest

import peaktrack
from peaktrack import Evaluation, InputError, Tracker


def recorded(journal):
    return [record["readings"] for record in map(json.loads, journal.read_text().splitlines()) if "readings" in record]


def test_readings_reach_the_journal(tmp_path):
    journal = tmp_path / "run.journal"
    with Tracker({"x": (0, 1)}, "minimize", journal=journal) as tracker:
        trial = tracker.ask()
        for wrong in ([41], {1: 41}, {"nox": "high"}):
            with pytest.raises(InputError, match="reading"):
                tracker.tell(trial, 1, readings=wrong)
        tracker.tell(trial, 1, readings={"nox": 41, "co": None})
        tracker.observe({"x": 0.5}, 2, readings={"nox": 42.5})

    assert recorded(journal) == [{"nox": 41, "co": "NaN"}, {"nox": 42.5}]


def test_an_objective_returns_readings(tmp_path):
    journal = tmp_path / "run.journal"

    peaktrack.minimize(lambda point: Evaluation(1, readings={"nox": 41}), {"x": (0, 1)}, budget=3, journal=journal)

    assert recorded(journal) == 3 * [{"nox": 41}]

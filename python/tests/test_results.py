"""A result's history, table and page; data and results as inputs; and the progress bar."""

import dataclasses
import html
import json
import math
import os
import pickle
import pty
import re
import subprocess
import sys
import tempfile

import numpy as np
import pytest

import peaktrack
from peaktrack import Choice, Evaluation, InputError, Int, PeakTrackError, Tracker, _journal
from support import BOX, himmelblau, needs

MIXED = {"value": (0, 1), "-n": Int(1, 9), "wood": Choice("=oak", "10")}


def test_the_history_has_each_evaluation_in_pythons_types():
    answers = [Evaluation(2.5, [-1], time=10), Evaluation(None, time=11), Evaluation(1, [3], time=12)]
    guesses = [[0.25, 3, "=oak"], [0.5, 4, "10"], [1, 5, "10"]]
    history = peaktrack.minimize(lambda _: answers.pop(0), MIXED, budget=3, constraints=1, guesses=guesses).history

    columns = ["evaluation", "value_", "-n", "wood", "value", "constraint1", "status", "time"]
    assert repr([[row[name] for name in columns] for row in history]) == repr([
        [1, 0.25, 3, "=oak", 2.5, -1.0, "ok", 10.0], [2, 0.5, 4, "10", None, None, "failed", 11.0],
        [3, 1.0, 5, "10", 1.0, 3.0, "infeasible", 12.0],
    ])
    again = peaktrack.minimize(lambda _: None, MIXED, budget=1, constraints=1, data=history, algorithm="adaptive")
    assert (again.observations, again.x) == (3, {"value": 0.25, "-n": 3, "wood": "=oak"})


def test_a_history_spans_resumes_and_outlasts_its_file(tmp_path):
    first = peaktrack.minimize(himmelblau, BOX, budget=5, journal=tmp_path / "j")
    second = peaktrack.minimize(himmelblau, BOX, budget=9, journal=tmp_path / "j")
    (tmp_path / "j").unlink()

    assert (len(second.history), pickle.loads(pickle.dumps(first)).history) == (9, second.history[:5])
    assert json.dumps(second, default=vars) == json.dumps(dataclasses.asdict(second))


def test_a_temporary_journal_is_bounded_and_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with Tracker(BOX, "minimize") as tracker:
        tracker.tell(tracker.ask(), 1)
        early = tracker.result()
        tracker.tell(tracker.ask(), 2)
        assert (len(early.history), len(tracker.result().history), len(list(tmp_path.iterdir()))) == (1, 2, 1)

    monkeypatch.setattr(_journal, "MOST_BYTES", 5000)
    long = peaktrack.minimize(himmelblau, BOX, budget=600, algorithm="adaptive")

    assert (long.nfev, list(tmp_path.iterdir())) == (600, [])
    with pytest.raises(PeakTrackError, match="Give it a 'journal'"):
        long.history


def test_without_a_feasible_point_there_is_no_success():
    infeasible = peaktrack.minimize(lambda _: (1, 2), BOX, budget=1, constraints=1, guesses=[[3, 4]])
    failed = peaktrack.minimize(lambda _: None, BOX, budget=1)

    assert (infeasible.x, infeasible.fun, infeasible.success) == ([3, 4], 1, False)
    assert (failed.x, math.isnan(failed.fun), failed.success) == (None, True, False)
    assert "No valid and feasible point" in failed._repr_html_()


def test_a_notebook_gets_a_table_and_the_page_with_names_as_text(tmp_path):
    result = peaktrack.minimize(lambda p: 1.5, {"<b>&": (0, 1)}, budget=1, guesses=[[0.25]])
    page = result.page()
    page.save(tmp_path / "run.html")

    assert "<th>&lt;b&gt;&amp;</th>" in result._repr_html_() and "<td>0.25</td>" in result._repr_html_()
    assert html.unescape(re.search('srcdoc="([^"]*)"', page._repr_html_())[1]) == page.html
    assert (tmp_path / "run.html").read_text(encoding="utf-8").lower().startswith("<!doctype html>")


@pytest.mark.parametrize("index", [None, "time", ["n", "x"]])
def test_a_dataframe_is_data(index):
    pandas = needs("pandas")
    frame = pandas.DataFrame({
        "note": ['a "b",\nc', "#", None], "x": np.float32([0.1, 1.234, 3]), "n": [1, 2, 3],
        "value": pandas.array([2.5, 1, None], dtype="Float64"),
        "time": pandas.to_datetime(["2024-02-01T01:00:00.123456789+01:00", "2024-02-01T01:00:01.0+01:00", None]),
    })
    if index is not None:
        frame = frame.set_index(index).rename_axis(None if index == "time" else index)
    result = peaktrack.minimize(lambda _: 9, {"x": (0, 5), "n": Int(1, 9)}, budget=1, data=frame)
    table = pandas.DataFrame(result.history)

    assert table.source.tolist() == ["imported"] * 3 + ["trial"]
    assert table.time[:2].tolist() == pytest.approx([1706745600.123, 1706745601], abs=1e-3)
    assert (table.status[2], table.n[:3].tolist(), table.value[:2].tolist()) == ("failed", [1, 2, 3], [2.5, 1])
    assert table.x[:3].tolist() == pytest.approx([0.1, 1.234, 3])


@pytest.mark.parametrize("data", [
    [{"x0": 1.234, "x1": 2, "value": -1, "constraint1": 0}], ([1.234, 2, -1, 0] for _ in "a"), np.array([[1.234, 2, -1, 0]]),
    np.array([(-1, 0, 2, 1.234)], dtype=[(name, float) for name in ("value", "constraint1", "x1", "x0")]),
])
def test_rows_are_data(data):
    assert peaktrack.minimize(lambda _: None, BOX, budget=1, constraints=1, data=data).x == [1.234, 2]


@pytest.mark.parametrize("data, message", [
    ([[1, 2]], "needs the cells x0, x1, value"), ([{"x0": 1, "x1": "high", "value": 1}], "^data:2: The column 'x1' has 'high'"),
    ([{"x0": 1, "x1": 1}], "no column 'value'"), ({"x0": [1]}, "must be a sequence"),
])
def test_bad_rows_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        Tracker(BOX, "minimize", data=data)


@pytest.mark.parametrize("bounds", [np.array(BOX), {"a": (-5, 5), "b": (-5, 5)}])
def test_a_result_is_a_warm_start(bounds):
    def objective(point):
        return himmelblau(point.values() if isinstance(point, dict) else point)

    first = peaktrack.minimize(objective, bounds, budget=3000, seed=1, algorithm="adaptive")

    assert peaktrack.minimize(objective, bounds, budget=1, warm_start=first).fun == first.fun < 1e-6


def test_a_progress_bar_is_drawn_only_on_a_terminal(capsys):
    code = "import peaktrack; peaktrack.minimize(lambda x: 2.5, [(0, 1)], budget=4, algorithm='adaptive')"
    screen, terminal = pty.openpty()
    subprocess.run([sys.executable, "-c", code], stderr=terminal, check=True)
    drawn = os.read(screen, 9999).decode()
    os.close(screen)
    os.close(terminal)
    exec(code)

    assert re.fullmatch(r"\r\[-{20}\] 0/4\r.*\[#{20}\] 4/4, best 2.5 *\r\n", drawn)
    assert capsys.readouterr().err == ""
    peaktrack.minimize(lambda x: 2.5, BOX, time_limit=1e-9, progress=True)
    assert "] 1 evaluations, best 2.5" in capsys.readouterr().err

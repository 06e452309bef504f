import csv
import pickle
import random
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

import peaktrack
from peaktrack import InputError, NoTrialError, PeakTrackError, Tracker
from support import BOX, command, himmelblau


def test_every_flag_of_serve_has_an_option():
    flags = set(re.findall(r"^\s+--([a-z-]+)", command("serve", "--help").stdout, re.MULTILINE))
    renamed = {"settings": "set", "guesses": "guess", "rules": "rule", "asynchronous": "async"}
    options = {renamed.get(name, name.replace("_", "-")) for name in peaktrack.Options.__annotations__}

    assert flags - {"minimize", "maximize", "var", "choice", "levels"} == options - {"on-event"}


def test_events_follow_an_optimum_through_a_change():
    heard, returned = [], []
    with Tracker({"x": (-5, 5)}, "maximize", seed=1, informed=True, on_event=heard.append) as tracker:
        for top in (1, 1.2):
            if top != 1:
                returned += tracker.notify_change()
            for _ in range(500):
                trial = tracker.ask()
                returned += tracker.tell(trial, -abs(trial.point["x"] - top))

    assert heard == returned
    assert [(event.evaluations, event.announced) for event in heard if event.kind == "change"] == [(500, True)]
    assert (heard[0].kind, heard[-1].kind) == ("appeared", "moved")
    assert heard[0].optimum.id == heard[-1].optimum.id == tracker.result().best.id
    assert tracker.result().best.point["x"] == pytest.approx(1.2, abs=1e-3)


def test_a_refusal_leaves_the_run_as_it_was():
    with Tracker({"x": (0, 1)}, "minimize", budget=2, algorithm="mpso", settings={"adapt_steps": False}) as tracker:
        first, second = tracker.ask_batch(5)
        tracker.tell(second.id, 2)
        with pytest.raises(InputError, match="told already"):
            tracker.tell(second, 1)
        with pytest.raises(InputError, match="Unknown variable 'y'"):
            tracker.observe({"y": 1}, 1)
        with pytest.raises(InputError, match="count"):
            tracker.ask_batch(0)
        with pytest.raises(NoTrialError, match=r"are told: \[1\]"):
            tracker.ask()

        assert tracker.pending == [first] == [next(iter(tracker))]
        tracker.tell(first, None)
        with pytest.raises(NoTrialError, match="The budget is spent"):
            tracker.ask()

    assert (tracker.finished, tracker.evaluations, tracker.result().best.value) == (True, 2, 2)
    with pytest.raises(PeakTrackError, match="closed"):
        tracker.ask()


def test_applied_points_times_and_observations_reach_the_journal(tmp_path):
    with Tracker({"x": (0, 1)}, "minimize", journal=tmp_path / "j", constraints=1) as tracker:
        tracker.tell(tracker.ask(time=10), 3, [-1], point={"x": 0.25}, time=11)
        tracker.observe({"x": 0.75}, 1, [-2], time=12)
        assert tracker.result().best.point == {"x": 0.75}
        for index in range(50):
            tracker.tell(tracker.ask(), 2, [-1], changed=index == 0)

    rows = list(csv.DictReader(command("export", tmp_path / "j").stdout.splitlines()))
    assert [[row[name] for name in ("x", "value", "constraint1", "time", "source")] for row in rows[:2]] == [
        ["0.25", "3", "-1", "11", "trial"], ["0.75", "1", "-2", "12", "observed"],
    ]
    assert tracker.result().changes == 1


def test_a_trial_from_before_new_bounds_is_kept_at_its_own_point(tmp_path):
    with Tracker({"x": (0, 1)}, "minimize", journal=tmp_path / "j", seed=1) as tracker:
        tracker.tell(tracker.ask(), 5)
        saved = pickle.dumps(tracker.ask())
        with pytest.raises(InputError, match="j"):
            Tracker({"x": (0, 1)}, "minimize", journal=tmp_path / "j")

    with Tracker({"x": (0, 9)}, "minimize", journal=tmp_path / "j") as tracker:
        tracker.tell(pickle.loads(saved), 1)
        assert tracker.result().best.point == pickle.loads(saved).point


def test_a_live_run_starts_at_its_guess_and_keeps_its_step():
    noise, path = random.Random(1), []
    with Tracker({"x": (0, 100)}, "maximize", live=True, guesses=[{"x": 30}], max_step=5, budget=60, seed=1) as tracker:
        for trial in tracker:
            path.append(trial.point["x"])
            tracker.tell(trial, noise.gauss(-((path[-1] - 60) / 10) ** 2, 0.1))

    result = tracker.result()
    assert (result.algorithm, path[0]) == ("model", 30)
    assert max(abs(a - b) for a, b in zip(path, path[1:])) <= 5 + 1e-9
    assert result.best.point["x"] == pytest.approx(60, abs=5)
    assert result.best.predicted and result.best.uncertainty > 0 and not result.best_measured.predicted


def test_threads_share_an_asynchronous_tracker():
    def work(_):
        trial = tracker.ask()
        tracker.tell(trial, himmelblau(trial.point))
        return trial.id

    with Tracker(BOX, "minimize", budget=200, asynchronous=True, clock="wall") as tracker, ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(work, range(200)))) == 200
        assert tracker.finished


@pytest.mark.parametrize("options", [{}, {"batch": 3}, {"asynchronous": True}])
def test_each_trial_goes_to_one_of_several_loops(options):
    def work(worker):
        for trial in tracker:
            if worker == 0:
                return  # The others take over its trial.
            told.append(trial.id)
            tracker.tell(trial, himmelblau(trial.point))

    told = []
    with Tracker(BOX, "minimize", budget=200, algorithm="adaptive", **options) as tracker, ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4), timeout=60))

    assert sorted(told) == list(range(1, 201))


def test_the_operator_moves_and_pauses_a_live_run_and_hears_of_a_wrong_clock(caplog):
    bounds = {"x": (0, 100), "y": (0, 100)}
    with Tracker(bounds, "maximize", live=True, max_step={None: 5, "y": 1}, max_loss=2, constraints=1, seed=1) as tracker:
        first = tracker.ask(at={"x": 80, "y": 80})
        tracker.tell(first, 1, [0.5], time=5000)
        moved = tracker.ask(at={"x": 10, "y": 10}, probe=False)
        events = tracker.tell(moved, 2, [-1], time=1400)

    assert (first.point, first.probe, moved.probe) == ({"x": 80, "y": 80}, False, False)
    assert abs(moved.point["x"] - 10) <= 5 and abs(moved.point["y"] - 10) <= 1
    assert ["gone back" in event.message for event in events if event.kind == "clock"] == [True]
    assert "gone back" in caplog.text
    assert (tracker.result().breaches, tracker.result().worst_excess, tracker.result().holding) == (1, 0.5, False)


def test_sigma_and_a_value_column_reach_the_journal(tmp_path):
    (tmp_path / "sheet.csv").write_text("x,yield,sigma\n0.5,3,0.25\n")
    options = {"data": tmp_path / "sheet.csv", "value_column": "yield", "journal": tmp_path / "j"}
    peaktrack.maximize(lambda p: peaktrack.Evaluation(1, sigma=0.5), {"x": (0, 1)}, budget=1, **options)
    with Tracker({"x": (0, 1)}, "maximize", **options) as tracker:
        tracker.observe({"x": 1}, 2, sigma=0.75)
        with pytest.raises(InputError, match="sigma"):
            tracker.observe({"x": 1}, 2, sigma=-1)

    rows = csv.DictReader(command("export", str(tmp_path / "j")).stdout.splitlines())
    assert [(row["value"], row["sigma"]) for row in rows] == [("3", "0.25"), ("1", "0.5"), ("2", "0.75")]

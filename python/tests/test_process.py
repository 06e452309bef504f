"""Interrupts, crashes and forks: what was found is kept, and no process is left."""

import gc
import os
import resource
import signal
import sys
import threading
import time

import pytest

import peaktrack
from peaktrack import PeakTrackError, Tracker
from peaktrack._link import find_tool
from support import BOX, command, himmelblau, is_running, start_python, tools_of

PATIENCE = 60


def test_a_run_goes_on_unchanged_after_an_interrupt_at_any_line():
    lines_left = 0

    def interrupt(frame, event, _):
        nonlocal lines_left
        lines_left -= event == "line"
        if lines_left == 0 and event == "line":
            raise KeyboardInterrupt
        return interrupt

    with Tracker(BOX, "minimize", budget=1500, seed=1) as tracker:
        for line in [*range(1, 500), 0]:
            lines_left = line
            sys.settrace(interrupt if line else None)
            try:
                for trial in tracker:
                    tracker.tell(trial, himmelblau(trial.point))
            except KeyboardInterrupt:
                sys.settrace(None)
            else:
                assert line == 0

    assert tracker.result() == peaktrack.minimize(himmelblau, BOX, budget=1500, seed=1)


def test_a_reply_longer_than_a_pipe_arrives_whole():
    with Tracker([(0, 1)] * 50, "minimize", asynchronous=True) as tracker:
        assert len(tracker.ask_batch(500)) == 500


def test_a_value_is_kept_if_the_interrupt_strikes_before_it_is_told():
    class Value:
        struck = False

        def __float__(self):
            if not self.struck:
                self.struck = True
                raise KeyboardInterrupt
            return 7.0

    result = peaktrack.minimize(lambda _: Value(), BOX, budget=9)

    assert (result.stop_reason, result.evaluations, result.best.value) == ("interrupted", 1, 7)


def test_ctrl_c_in_a_terminal_returns_what_was_found():
    python = start_python("""
        import itertools, time, peaktrack
        calls = itertools.count()
        def objective(p):
            if next(calls) == 50:
                print("busy")
                while True:
                    time.sleep(0.01)
            return p[0]
        result = peaktrack.minimize(objective, [(0, 1)], budget=1000)
        print(result.stop_reason, result.evaluations, result.best.value < 1)
    """)
    assert python.stdout.readline() == "busy\n"
    os.killpg(python.pid, signal.SIGINT)

    printed, warned = python.communicate(timeout=PATIENCE)
    assert printed == "interrupted 50 True\n"
    assert "Interrupted after 50 evaluations" in warned


@pytest.mark.parametrize("killed", [False, True])
def test_the_tool_ends_with_python_though_a_fork_lives_on(killed):
    python = start_python("""
        import os, sys, time, peaktrack
        tracker = peaktrack.Tracker([(0, 1)], "minimize")
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        if os.fork() == 0:
            try:
                tracker.ask()
            except peaktrack.PeakTrackError as error:
                print(error)
            sys.stdin.read()
        else:
            while True:
                time.sleep(0.01)
    """)
    assert "only in the process that made it" in python.stdout.readline()
    (tool,) = tools_of(python.pid)
    python.send_signal(signal.SIGKILL if killed else signal.SIGTERM)

    deadline = time.monotonic() + PATIENCE
    while is_running(tool):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    python.communicate(timeout=PATIENCE)


def test_a_forgotten_tracker_ends_its_process():
    tracker = Tracker(BOX, "minimize")
    assert len(tools_of()) == 1
    del tracker
    gc.collect()

    assert tools_of() == []


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_the_tools_death_is_an_exception(how):
    with Tracker(BOX, "minimize") as tracker:
        (tool,) = tools_of()
        os.kill(tool, how)
        os.waitid(os.P_PID, tool, os.WEXITED | os.WNOWAIT)
        with pytest.raises(PeakTrackError, match="The tool ended with status"):
            tracker.ask()


def kill_the_tool():
    (tool,) = tools_of()
    os.kill(tool, signal.SIGKILL)
    os.waitid(os.P_PID, tool, os.WEXITED | os.WNOWAIT)


@pytest.mark.parametrize("error, evaluations", [(None, 6), (KeyError, 5)])
def test_the_tools_death_loses_no_value_and_hides_no_exception(error, evaluations):
    values = [6, 5, 4, 3, 2, 1]

    def objective(_):
        if len(values) == 1:
            kill_the_tool()
            if error:
                raise error
        return values.pop(0)

    with pytest.raises(error or PeakTrackError) as caught:
        peaktrack.minimize(objective, BOX, budget=99)

    assert [row["value"] for row in caught.value.peaktrack_result.history] == [6, 5, 4, 3, 2, 1][:evaluations]


def test_a_tracker_has_its_result_after_the_tools_death():
    with pytest.raises(KeyError), Tracker(BOX, "minimize") as tracker:
        tracker.tell(tracker.ask(), 7)
        kill_the_tool()
        raise KeyError

    assert tracker.result().fun == 7


def test_an_exit_in_a_worker_loses_no_value():
    both = threading.Barrier(2, timeout=PATIENCE)

    def objective(point):
        both.wait()
        if point[0] == 0:
            sys.exit(3)
        time.sleep(0.1)
        return 7

    with pytest.raises(SystemExit) as caught:
        peaktrack.minimize(objective, BOX, budget=2, workers=2, batch=2, guesses=[[0, 0], [1, 1]])

    assert (caught.value.code, caught.value.peaktrack_result.fun) == (3, 7)


def test_no_option_is_on_the_command_line():
    guesses = [[index / 17] * 100 for index in range(17)]
    with Tracker([(0, 1)] * 100, "minimize", guesses=guesses) as tracker:
        with open(f"/proc/{tools_of()[0]}/cmdline", "rb") as words:
            assert words.read().split(b"\0")[1:] == [b"serve", b"-", b""]
        assert [trial.point for trial in tracker.ask_batch(17)] == guesses


def test_a_journal_that_cannot_be_written_is_no_mere_refusal(monkeypatch, tmp_path):
    # Without its signal, a limit on file sizes acts like a full disk.
    tool = tmp_path / "tool"
    tool.write_text(f"#!/bin/sh\ntrap '' XFSZ\nexec '{find_tool()}' \"$@\"\n")
    tool.chmod(0o755)
    monkeypatch.setenv("PEAKTRACK_TOOL", str(tool))

    with Tracker(BOX, "minimize", budget=999, journal=tmp_path / "full.journal") as tracker:
        resource.prlimit(tools_of()[0], resource.RLIMIT_FSIZE, (3000, 3000))
        with pytest.raises(PeakTrackError, match="full.journal") as caught:
            for trial in tracker:
                tracker.tell(trial, 1)

    assert type(caught.value) is PeakTrackError


def test_a_missing_tool_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PEAKTRACK_TOOL", str(tmp_path / "none"))

    with pytest.raises(PeakTrackError, match="none' is missing"):
        Tracker(BOX, "minimize")


def test_the_command_passes_on_the_tools_status():
    refused = command("serve", "--minimize")

    assert (refused.returncode, refused.stderr[:17]) == (2, "peaktrack: error:")

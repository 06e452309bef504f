"""Interrupts, crashes and forks: what was found is kept, and no process is left."""

import gc
import os
import resource
import select
import signal
import sys

import pytest

import peaktrack
from peaktrack import PeakTrackError, Tracker
from peaktrack._link import find_tool
from support import BOX, command, himmelblau, start_python, tools_of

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
    ended = os.pidfd_open(tool)
    python.send_signal(signal.SIGKILL if killed else signal.SIGTERM)

    assert select.select([ended], [], [], PATIENCE)[0]
    os.close(ended)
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

"""Pools of threads and processes, and a Dask cluster on the loopback address."""

import os
import random
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import pytest

import peaktrack
from peaktrack import Int
from support import BOX, himmelblau, needs

GUESSES = [[1, 1], [0, 0], [2, 2], [3, 3]]
RUN = {"budget": 12, "guesses": GUESSES, "seed": 1, "algorithm": "adaptive"}


def deadly_at_the_origin(point):
    if list(point) == [0, 0]:
        os._exit(1)
    time.sleep(0.02)
    return himmelblau(point)


def deadly(point):
    os._exit(1)


def deadly_once(point, mark):
    if list(point) == [0, 0] and not mark.exists():
        mark.touch()
        os._exit(1)
    return himmelblau(point)


def failures(result):
    return [[row["x0"], row["x1"]] for row in result.history if row["status"] == "failed"]


def test_an_executor_without_workers_is_used_whole():
    everyone = threading.Barrier(4, timeout=60)
    with ThreadPoolExecutor(4) as pool:
        assert peaktrack.minimize(lambda _: everyone.wait(), BOX, budget=12, algorithm="model", executor=pool).nfev == 12


def test_a_journal_keeps_its_rounds_and_idle_workers_get_a_warning(tmp_path, caplog):
    options = {"journal": tmp_path / "j", "algorithm": "model"}
    peaktrack.minimize(himmelblau, BOX, budget=2, **options)
    with ThreadPoolExecutor(4) as pool:
        assert peaktrack.minimize(himmelblau, BOX, budget=12, executor=pool, **options).nfev == 12

    assert caplog.messages[1:] == ["Only 1 of 4 workers had a trial. Give batch=4 or asynchronous=True."]


def test_only_the_point_that_kills_its_process_fails():
    with ProcessPoolExecutor(3) as pool:
        result = peaktrack.minimize(deadly_at_the_origin, BOX, executor=pool, batch=3, **RUN)

    assert (result.nfev, failures(result)) == (12, [[0, 0]])


def test_a_pool_that_cannot_be_replaced_lets_a_resume_get_past_the_point(tmp_path):
    class Special(ProcessPoolExecutor):
        pass

    with Special(1) as pool, pytest.raises(BrokenProcessPool):
        peaktrack.minimize(deadly_at_the_origin, BOX, executor=pool, journal=tmp_path / "j", **RUN)
    with Special(1) as pool:
        result = peaktrack.minimize(deadly_at_the_origin, BOX, executor=pool, journal=tmp_path / "j", **RUN)

    assert (result.nfev, failures(result)) == (12, [[0, 0]])


@pytest.mark.parametrize("budget, evaluations", [(2, 2), (999, 20)])
def test_a_run_fails_if_every_point_kills(budget, evaluations):
    with ProcessPoolExecutor(1) as pool, pytest.raises(BrokenProcessPool) as caught:
        peaktrack.minimize(deadly, BOX, executor=pool, budget=budget)

    assert caught.value.peaktrack_result.failures == evaluations


@pytest.fixture(scope="module")
def client():
    dask, distributed = needs("dask"), needs("distributed")
    address = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with dask.config.set({"distributed.scheduler.allowed-failures": 1}):
        with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **address) as cluster:
            with distributed.Client(cluster) as client:
                yield client


@pytest.mark.parametrize("as_executor", [False, True])
def test_dask_evaluates_every_trial_even_at_a_repeated_point(client, as_executor):
    def noisy(_):
        time.sleep(0.01)
        return random.SystemRandom().random() + os.getpid()

    executor = client.get_executor() if as_executor else client
    result = peaktrack.minimize(noisy, [Int(0, 1)], budget=40, executor=executor, algorithm="mpso")
    values = {row["value"] for row in result.history}

    assert (len(values), len({int(value) for value in values})) == (40, 2)


def test_a_dask_worker_that_dies_costs_nothing(client, tmp_path):
    result = peaktrack.minimize(deadly_once, BOX, args=(tmp_path / "died",), executor=client, **RUN)

    assert (result.nfev, result.failures, (tmp_path / "died").exists()) == (12, 0, True)


def test_a_point_that_always_kills_its_dask_worker_fails_alone(client):
    result = peaktrack.minimize(deadly_at_the_origin, BOX, executor=client, batch=4, **RUN)

    assert (result.nfev, failures(result)) == (12, [[0, 0]])

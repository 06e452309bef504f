import copy
import math
import multiprocessing
import pickle
import random
import re

import numpy as np
import pytest

from support import needs, tools_of

kinds = needs("gest_api.vocs")
Generator = needs("peaktrack.gest").Generator
LINE = kinds.VOCS(variables={"x": [0, 1]}, objectives={"f": "MINIMIZE"})
BEAM = kinds.VOCS(
    variables={"x": [-2, 2], "slit": {2.0, 0.5, 1.0}, "screen": {"wire grid", "yag"}},
    objectives={"f": "MINIMIZE"}, constraints={"loss": ["LESS_THAN", 0.8]}, constants={"energy": 3.0}, observables={"charge"},
)


def beam(point):
    size = (point["x"] - 1) ** 2 + point["slit"] / point["energy"] + (point["screen"] == "yag")
    return {"f": size, "loss": 0.5 / point["slit"], "charge": 7.0}


def step(generator, count=1, measure=lambda point: {"f": (point["x"] - 0.3) ** 2}):
    points = generator.suggest(count)
    generator.ingest([point | measure(point) for point in points])
    return points


@pytest.fixture
def make(no_process_is_left):
    made = []
    yield lambda vocs=LINE, **options: made.append(Generator(vocs, **{"seed": 1, **options})) or made[-1]
    for generator in made:
        generator.finalize()


def test_a_mixed_problem_is_solved_within_its_limit(make):
    generator = make(BEAM)
    points = [point for _ in range(20) for point in step(generator, 3, beam)]
    result = generator.result()

    assert isinstance(generator, needs("gest_api").Generator)
    assert [point["_id"] for point in points] == list(range(1, 61))
    assert {(point["energy"], point["screen"]) for point in points} == {(3.0, "wire grid"), (3.0, "yag")}
    assert (result.x["x"], result.x["slit"], result.fun) == pytest.approx((1, 1, 1 / 3), abs=0.1)
    assert {row["charge"] for row in result.history} == {7}


def test_limits_are_strict_and_ranges_are_not(make):
    limits = {"a": ["LESS_THAN", 0], "b": ["GREATER_THAN", 1], "c": ["BOUNDS", 2, 3]}
    generator = make(kinds.VOCS(variables={"x": [0, 1]}, objectives={"f": "MAXIMIZE"}, constraints=limits))
    outputs = [(-1, 2, 2), (-1, 2, 3), (0, 2, 2), (-1, 1, 2), (-1, 2, 1.9), (-1, 2, 3.1), (-1, 2, math.nan)]
    generator.ingest([{"x": index / 9, "f": index, **dict(zip("abc", row))} for index, row in enumerate(outputs)])

    assert [row["status"] for row in generator.result().history] == ["ok"] * 2 + ["infeasible"] * 4 + ["failed"]


def test_defaults_are_the_guess_and_values_keep_their_types(make):
    whole = kinds.ContinuousVariable(domain=[0.5, 9], dtype=int, default_value=4)
    first = make(kinds.VOCS(variables={"n": whole}, objectives={"f": "MINIMIZE"})).suggest()
    odd = make(kinds.VOCS(variables={"x": [0, 1], "on": {None, True, (1, 2)}, "one": {5}}, objectives={"f": "MINIMIZE"}))

    assert repr(first) == "[{'n': 4, '_id': 1}]"
    assert {(point["on"], point["one"]) for point in step(odd, 20)} == {(None, 5), (True, 5), ((1, 2), 5)}


@pytest.mark.parametrize("fields, message", [
    ({"objectives": {}}, "has 0"), ({"objectives": {"f": "MINIMIZE", "g": "MINIMIZE"}}, "has 2"),
    ({"objectives": {"f": "EXPLORE"}}, "minimized or maximized"), ({"variables": {"x": [0, math.inf]}}, "finite range"),
    ({"variables": {"x": kinds.ContinuousVariable(domain=[0, 1], dtype=(float, (3,)))}}, "single value"),
])
def test_unsupported_problems_are_refused(fields, message):
    with pytest.raises(ValueError, match=message):
        Generator(kinds.VOCS(**{"variables": {"x": [0, 1]}, "objectives": {"f": "MINIMIZE"}, **fields}))


def test_rows_are_taken_as_hosts_send_them(make):
    generator = make()
    generator.suggest(3)
    generator.ingest([
        {"_id": np.float64(2), "x": np.float32(0.5), "f": np.float64(1), "xopt_error": False}, {"_id": np.int64(1), "f": 2},
        {"_id": 3, "xopt_error": True}, {"_id": 2, "x": 0.5, "f": 3},
        *({"_id": none, "x": 0.25, "f": 4} for none in (None, math.nan, "baseline")),
    ])
    generator.add_data(needs("pandas").DataFrame({"_id": [77], "x": [0.75], "f": [5]}))
    history = generator.result().history

    assert [(row["trial"], row["value"]) for row in history] == [(2, 1), (1, 2), (3, None), *((None, f) for f in (3, 4, 4, 4, 5))]
    assert history[0]["x"] == 0.5


@pytest.mark.parametrize("row, message", [
    ({"_id": 2, "x": 0, "f": 1}, "_id 2"), ({"_id": "1", "x": 0, "f": 1}, "_id '1'"), ({"f": 1}, "variable 'x'"),
    ({"x": 0, "f": "low"}, "must be a number"), ({"x": math.inf, "f": 1}, "variable 'x'"),
])
def test_a_bad_row_refuses_the_whole_call(make, row, message):
    generator = make()
    (point,) = generator.suggest(1)
    with pytest.raises(ValueError, match=re.escape(message)):
        generator.ingest([point | {"f": 1}, row])

    assert generator.result().evaluations == 0


def test_a_short_batch_is_refused_and_kept(make):
    generator = make(budget=3)
    with pytest.raises(ValueError, match="3 of 4 points"):
        generator.suggest(4)

    assert [point["_id"] for point in step(generator, 3)] == [1, 2, 3]


@pytest.mark.parametrize("rounds", [0, 4])
def test_copies_go_on_like_the_unbroken_generator(make, rounds):
    def go_on(generator, out):
        first = generator.suggest(2)
        generator.ingest([point | {"f": point["x"]} for point in out + first])
        later = step(generator, 2)
        generator.finalize()
        return first + later

    unbroken, original = make(), make()
    for generator in (unbroken, original):
        for _ in range(rounds):
            step(generator, 2)
        out = generator.suggest(1 if rounds else 0)
    expected = go_on(unbroken, out)

    forks = multiprocessing.get_context("fork")
    answers = forks.SimpleQueue()
    child = forks.Process(target=lambda: answers.put(go_on(original, out)))
    child.start()
    child.join()
    assert (child.exitcode, tools_of()) == (0, [])
    assert answers.get() == expected
    for twin in (copy.deepcopy(original), pickle.loads(pickle.dumps(original)), original):
        assert go_on(twin, out) == expected


def test_a_copy_takes_over_the_journal_and_a_new_generator_resumes_it(make, tmp_path):
    original = make(journal=tmp_path / "j")
    step(original, 2)
    twin = copy.deepcopy(original)
    step(twin, 2)
    lost = twin.suggest(1)
    twin.finalize()
    again = make(journal=tmp_path / "j")

    assert (again.suggest(1), again.result().evaluations) == (lost, 4)


def test_a_live_run_starts_where_the_machine_stands_and_keeps_its_step(make):
    noise = random.Random(1)
    generator = make(live=True, max_step=5)
    generator.ingest([{"x": 0.2, "f": 0.01}, {"x": 0.7, "f": 0.16}])
    path = [0.7]
    for count in range(60):
        path.append(step(generator, 1, lambda point: {"f": noise.gauss((point["x"] - 0.3) ** 2, 0.002)})[0]["x"])
        if count == 5:
            generator.finalize()
    generator.ingest([{"x": 0.9, "f": 0.36}])

    assert max(abs(a - b) for a, b in zip(path, path[1:])) <= 0.05 + 1e-9
    assert generator.result().x["x"] == pytest.approx(0.3, abs=0.1)
    assert generator.suggest()[0]["x"] == pytest.approx(0.9, abs=0.05 + 1e-9)


class ContextualVariable(kinds.ContinuousVariable):
    """A stand-in for that of gest-api 0.2."""


@pytest.mark.parametrize("variables, options", [
    ({"load": ContextualVariable(domain=[0, 1])}, {}), ({}, {"context": {"load": (0, 1)}}),
])
def test_conditions_are_read_and_not_set(make, variables, options):
    generator = make(kinds.VOCS(variables={"x": [0, 1], **variables}, objectives={"f": "MINIMIZE"}), **options)
    for hour in range(50):
        load = 0.5 + 0.4 * math.sin(hour / 3)
        (point,) = step(generator, 1, lambda point: {"f": (point["x"] - load) ** 2, "load": load})

    assert list(point) == ["x", "_id"]
    assert (generator.result().context, generator.result().x["x"]) == ({"load": load}, pytest.approx(load, abs=0.1))


def test_a_condition_without_a_range_is_refused():
    variables = {"x": [0, 1], "load": ContextualVariable(domain=[-math.inf, math.inf])}
    with pytest.raises(ValueError, match=re.escape("context={'load'")):
        Generator(kinds.VOCS(variables=variables, objectives={"f": "MINIMIZE"}))


@pytest.mark.parametrize("on_manager", [True, False])
def test_it_runs_under_libensemble(make, on_manager, tmp_path, monkeypatch):
    specs, allocators = needs("libensemble.specs"), needs("libensemble.alloc_funcs.start_only_persistent")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", ["ensemble.py"])
    generator = make(BEAM, journal=None if on_manager else tmp_path / "j")
    generator.ingest([{"x": 0, "slit": 2.0, "screen": "yag", "f": 8 / 3, "loss": 0.25}])
    table, _, flag = needs("libensemble").Ensemble(
        libE_specs=specs.LibeSpecs(comms="local", nworkers=3, gen_on_manager=on_manager, final_gen_send=True),
        gen_specs=specs.GenSpecs(generator=generator, vocs=BEAM, batch_size=3),
        sim_specs=specs.SimSpecs(simulator=beam, vocs=BEAM),
        alloc_specs=specs.AllocSpecs(alloc_f=allocators.only_persistent_gens),
        exit_criteria=specs.ExitCriteria(sim_max=60),
    ).run()
    result = generator.result()

    assert (flag, result.observations, result.evaluations) == (0, 1, 60)
    assert [row["value"] for row in result.history[1:]] == table["f"][:60].tolist()
    assert result.fun == pytest.approx(1 / 3, abs=0.1)

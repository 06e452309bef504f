"""The Python client's time for an evaluation, beside that of bare ask and tell lines to `peaktrack serve`.

Both runs are open at once and take turns, with the same seed and so the same points. It needs the package installed.
Only the client's run has a journal, the temporary one for its history.
"""

import json
import statistics
import subprocess
import sys
import time

import peaktrack

ROUNDS, EVALUATIONS = 60, 500
MOST_RATIO = 2


def sphere(values: list[float]) -> float:
    return sum(value * value for value in values)


def compare(dimension: int) -> float:
    variables = [f"--var=x{index}=-5:5" for index in range(dimension)]
    command = [sys.executable, "-m", "peaktrack", "serve", "--minimize", "--seed=1", "--algorithm=adaptive", *variables]
    bare: list[float] = []
    client: list[float] = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=-1) as serve:
        assert serve.stdin and serve.stdout
        write, flush, read = serve.stdin.write, serve.stdin.flush, serve.stdout.readline
        calls, resumed = 0, 0.0

        def bare_round() -> None:
            start = time.perf_counter()
            for _ in range(EVALUATIONS):
                write(b'{"op":"ask"}\n')
                flush()
                trial = json.loads(read())["trials"][0]
                write(b'{"op":"tell","trial":%d,"value":%r}\n' % (trial["trial"], sphere(list(trial["point"].values()))))
                flush()
                read()
            bare.append(time.perf_counter() - start)

        def objective(point: list[float]) -> float:
            """`minimize` owns its loop, so the bare rounds run from in here, off its clock."""
            nonlocal calls, resumed
            if calls % EVALUATIONS == 0:
                if calls > 0:
                    client.append(time.perf_counter() - resumed)
                bare_round()
                resumed = time.perf_counter()
            calls += 1
            return sphere(point)

        peaktrack.minimize(objective, [(-5, 5)] * dimension, budget=ROUNDS * EVALUATIONS + 1, seed=1, algorithm="adaptive")

    low, ratio, high = statistics.quantiles([ours / theirs for ours, theirs in zip(client, bare)], n=4)
    micros = [f"{statistics.median(times) / EVALUATIONS * 1e6:.0f} µs" for times in (bare, client)]
    print(f"| {dimension} | {micros[0]} | {micros[1]} | {ratio:.2f} ({low:.2f} to {high:.2f}) |", flush=True)
    return ratio


if __name__ == "__main__":
    print("| Variables | Bare | `minimize` | Ratio: median (quartiles) |\n| --- | --- | --- | --- |")
    sys.exit(max(compare(dimension) for dimension in (2, 10, 100)) > MOST_RATIO)

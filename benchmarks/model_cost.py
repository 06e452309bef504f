"""What the model costs for an evaluation as a live run with conditions grows, beside Optuna's GPSampler at 200 trials.

    python3 benchmarks/model_cost.py PEAKTRACK [EVALUATIONS]

Times are the processor's, so other work disturbs them little. It needs Linux, and Optuna with PyTorch and SciPy.
"""

import json
import math
import os
import random
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import optuna

VARIABLES = 4
RIVAL_TRIALS, RIVAL_TIMED = 200, 20


def cost(point: Sequence[float], load: float, noise: random.Random) -> float:
    return load + sum((value - 0.3 - 0.3 * load) ** 2 for value in point) + noise.gauss(0, 0.01)


def rival_seconds() -> float:
    """For each of the last trials."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    # The types are checked against an Optuna that is older than this sampler.
    sampler = getattr(optuna.samplers, "GPSampler")(seed=1)
    study, noise = optuna.create_study(sampler=sampler), random.Random(1)

    def objective(trial: optuna.Trial) -> float:
        return cost([trial.suggest_float(f"x{j}", 0, 1) for j in range(VARIABLES)], 0.5, noise)

    study.optimize(objective, n_trials=RIVAL_TRIALS - RIVAL_TIMED)
    start = time.process_time()
    study.optimize(objective, n_trials=RIVAL_TIMED)
    return (time.process_time() - start) / RIVAL_TIMED


def usage(pid: int) -> tuple[float, float]:
    """A process's seconds so far, and the megabytes that it holds."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"), int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def main() -> None:
    evaluations = int(sys.argv[2]) if len(sys.argv) > 2 else 100_000
    rival, noise = rival_seconds(), random.Random(1)
    print(f"GPSampler: {1e3 * rival:.0f} ms for a trial\n")
    print("| Up to evaluation | ms for each | GPSampler over it | MB |\n| --- | --- | --- | --- |")
    flags = ["serve", "--minimize", "--live", "--seed=1", "--context=load=0:1", f"--guess={','.join(['0.5'] * VARIABLES)}"]
    variables = [f"--var=x{j}=0:1" for j in range(VARIABLES)]
    with subprocess.Popen([sys.argv[1], *flags, *variables], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as serve:

        def request(**members: object) -> Any:
            assert serve.stdin and serve.stdout
            print(json.dumps(members), file=serve.stdin, flush=True)
            return json.loads(serve.stdout.readline())

        marked, spent, mark = 0, 0.0, 1000
        for count in range(1, evaluations + 1):
            load = 0.5 + 0.4 * math.sin(count / 15)
            trial = request(op="ask", context={"load": load})["trials"][0]
            request(op="tell", trial=trial["trial"], value=cost(list(trial["point"].values()), load, noise))
            if count == mark:
                seconds, megabytes = usage(serve.pid)
                each = (seconds - spent) / (count - marked)
                print(f"| {count:,} | {1e3 * each:.2f} | {rival / each:.0f} | {megabytes:.0f} |", flush=True)
                marked, spent, mark = count, seconds, 10 * mark


if __name__ == "__main__":
    main()

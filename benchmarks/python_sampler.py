"""PeakTrack's Optuna sampler beside Optuna's own: how far the best of 60 trials is above the minimum, and how long that takes.

    python3 benchmarks/python_sampler.py [SEEDS]

Each seed moves the bounds, so that no sampler gains from an optimum in the middle. It needs the package, and Optuna with
PyTorch and SciPy.
"""

import math
import random
import statistics
import sys
import time
from collections.abc import Callable

import optuna
from optuna import Trial
from optuna.samplers import BaseSampler, RandomSampler, TPESampler

from peaktrack.optuna import Sampler

TRIALS = 60
Function = Callable[[Trial, random.Random], float]


def box(trial: Trial, chance: random.Random, bounds: list[tuple[float, float]]) -> list[float]:
    """Each side is pushed outwards by up to a fifth of the range."""
    return [
        trial.suggest_float(f"x{i}", low - chance.uniform(0, 0.2) * (high - low), high + chance.uniform(0, 0.2) * (high - low))
        for i, (low, high) in enumerate(bounds)
    ]


def branin_2d(trial: Trial, chance: random.Random) -> float:
    x, y = box(trial, chance, [(-5, 10), (0, 15)])
    return (y - 5.1 * (x / (2 * math.pi)) ** 2 + 5 * x / math.pi - 6) ** 2 + 10 * (1 - 1 / (8 * math.pi)) * (math.cos(x) + 1)


def rosenbrock_4d(trial: Trial, chance: random.Random) -> float:
    x = box(trial, chance, [(-2, 2)] * 4)
    return sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:]))


def ackley_5d(trial: Trial, chance: random.Random) -> float:
    x = box(trial, chance, [(-10, 25)] * 5)
    ripples = statistics.fmean(math.cos(2 * math.pi * value) for value in x)
    return 20 + math.e - 20 * math.exp(-0.2 * math.hypot(*x) / math.sqrt(len(x))) - math.exp(ripples)


def rastrigin_3d(trial: Trial, chance: random.Random) -> float:
    return sum(10 + value * value - 10 * math.cos(2 * math.pi * value) for value in box(trial, chance, [(-3, 7)] * 3))


def mixed_5d(trial: Trial, chance: random.Random) -> float:
    """Like a network's settings: the best rate depends on the method."""
    cost, best_rate = {"sgd": (0.3, -1.5), "adam": (0.0, -3.0), "rms": (0.15, -3.5)}[
        str(trial.suggest_categorical("method", ["sgd", "adam", "rms"]))
    ]
    return (
        cost
        + (math.log10(trial.suggest_float("rate", 1e-6, 1, log=True)) - best_rate - chance.uniform(-1, 1)) ** 2 / 2
        + (trial.suggest_int("layers", 1, 8) - chance.randint(2, 7)) ** 2 / 10
        + math.log2(trial.suggest_int("width", 8, 1024, log=True) / chance.randint(16, 512)) ** 2 / 10
        + (trial.suggest_float("dropout", 0, 0.8, step=0.05) - 0.05 * chance.randint(1, 12)) ** 2 * 4
    )


def pruned_mixed_5d(trial: Trial, chance: random.Random) -> float:
    """The same, as a learning curve that the median pruner cuts short."""
    value = mixed_5d(trial, chance)
    for step in range(4):
        trial.report(value + 4 - step, step)
        if trial.should_prune():
            raise optuna.TrialPruned
    return value


def best_of(function: Function, sampler: BaseSampler, seed: int) -> float:
    study = optuna.create_study(sampler=sampler, pruner=optuna.pruners.MedianPruner())
    study.optimize(lambda trial: function(trial, random.Random(seed)), n_trials=TRIALS)
    if isinstance(sampler, Sampler):
        sampler.close()
    return study.best_value


def main() -> None:
    seeds = range(101, 101 + (int(sys.argv[1]) if len(sys.argv) > 1 else 10))
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    # The types are checked against an Optuna that is older than GPSampler.
    samplers: dict[str, Callable[..., BaseSampler]] = {
        "PeakTrack": Sampler, "GPSampler": getattr(optuna.samplers, "GPSampler"), "TPE": TPESampler, "Random": RandomSampler,
    }
    functions = branin_2d, rosenbrock_4d, ackley_5d, rastrigin_3d, mixed_5d, pruned_mixed_5d
    seconds = dict.fromkeys(samplers, 0.0)
    print(f"| Function | {' | '.join(samplers)} |\n|{' --- |' * (1 + len(samplers))}")
    for function in functions:
        medians = []
        for name, create in samplers.items():
            start = time.perf_counter()
            medians.append(statistics.median(best_of(function, create(seed=seed), seed) for seed in seeds))
            seconds[name] += (time.perf_counter() - start) / len(seeds) / len(functions)
        print(f"| {function.__name__} | {' | '.join(f'{median:.2g}' for median in medians)} |", flush=True)
    print(f"| Seconds for a study | {' | '.join(f'{each:.2g}' for each in seconds.values())} |")


if __name__ == "__main__":
    main()

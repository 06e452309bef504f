"""Times peaktrack beside pagmo and DEAP, and measures how time and memory grow. Run it with nothing else running.

Usage: python3 benchmarks/side_by_side.py PATH_OF_PEAKTRACK
Needs Linux, g++, and Debian's libpagmo-dev and python3-deap (so use Debian's python3).
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

RIVALS = Path(__file__).parent / "rivals"
ROUNDS = 5
Timing = Callable[[], float]


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def bench(arguments: str, threads: int = 1) -> Timing:
    """Nanoseconds per evaluation of a bench command."""

    def timing() -> float:
        result = json.loads(output(sys.argv[1], "bench", *arguments.split(), "--threads", str(threads), "--json"))
        return float(1e9 * result["seconds"] / result["evaluations"])

    return timing


def compare(title: str, timings: dict[str, Timing]) -> None:
    """Takes turns, so that a noisy machine treats all alike, and gives each one's median ratio to the first."""
    rounds = [[timing() for timing in timings.values()] for _ in range(ROUNDS)]
    print(f"\n{title}")
    for i, name in enumerate(timings):
        time, ratio = statistics.median(r[i] for r in rounds), statistics.median(r[i] / r[0] for r in rounds)
        print(f"  {name:<34}{time:>9.1f} ns per evaluation{ratio:>9.2f} x", flush=True)


def peak_megabytes(arguments: str) -> float:
    process = subprocess.Popen([sys.argv[1], "bench", *arguments.split()], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"bench {arguments} failed")
    return float(usage.ru_maxrss) / 1024


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        pagmo = str(Path(folder) / "pagmo_pso")
        output("g++", "-O3", "-std=c++17", str(RIVALS / "pagmo_pso.cpp"), "-o", pagmo, "-lpagmo", "-lboost_serialization")
        compare("One thread", {
            "pagmo PSO, ten cones": lambda: float(output(pagmo, "20")),
            "mpso, Moving Peaks": bench("mpb --algorithm mpso --runs 50"),
            "adaptive, Moving Peaks": bench("mpb --algorithm adaptive --runs 50"),
            "mpso, GMPB F2": bench("gmpb --instance F2 --algorithm mpso --runs 20"),
            "adaptive, GMPB F2": bench("gmpb --instance F2 --algorithm adaptive --runs 20"),
            "DEAP multi-swarm, Moving Peaks": lambda: float(output(sys.executable, str(RIVALS / "deap_multiswarm.py"))),
        })
    compare("Threads", {"two": bench("mpb --runs 100", threads=2), "one": bench("mpb --runs 100")})
    for algorithm in ("mpso", "adaptive"):
        base = f"mpb --algorithm {algorithm}"
        compare(f"Growth of {algorithm}", {
            "5 variables, 10 peaks, 5e5 a run": bench(f"{base} --runs 20"),
            "50 variables": bench(f"{base} --runs 4 --dim 50"),
            "100 peaks": bench(f"{base} --runs 10 --peaks 100"),
            "5e6 evaluations a run": bench(f"{base} --runs 2 --environments 1000"),
        })
        small, large = (peak_megabytes(f"{base} --runs 1 --environments {count}") for count in (20, 2000))
        print(f"  peak memory: {small:.0f} MB at 1e5 evaluations, {large:.0f} MB at 1e7{large / small:>10.2f} x")


if __name__ == "__main__":
    main()

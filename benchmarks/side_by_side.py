"""Times peaktrack beside pagmo and DEAP, and measures how time and memory grow. Run it with nothing else running.

Usage: python3 benchmarks/side_by_side.py PATH_OF_PEAKTRACK [--quick]
--quick takes about two minutes: only mpso against pagmo at each vector width, and a study on two threads.
Needs Linux, g++, and Debian's libpagmo-dev and python3-deap (so use Debian's python3).
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

RIVALS = Path(__file__).parent / "rivals"
ROUNDS = 5
STUDY_ROUNDS = 3
Timing = Callable[[], float]

# .NET's Vector<T> has 256 bits unless more are asked for, even where it uses the instructions of AVX-512.
WITHOUT_AVX512 = {"DOTNET_EnableAVX512": "0"}
WIDE_VECTORS = {"DOTNET_MaxVectorTBitWidth": "512", "DOTNET_PreferredVectorBitWidth": "512"}

# pagmo's variant 4 on a global neighbourhood draws the fewest random numbers, and is the quickest of its 24 combinations.
CHEAPEST_PAGMO = ("4", "1")

STUDY = """
runs = 15
algorithm = ["adaptive", "mpso", "mqso"]

[[problem]]
name = "mpb"
shift = [0.5, 1, 2]
"""


def output(*command: str, settings: dict[str, str] | None = None) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=os.environ | (settings or {})).stdout


def bench(arguments: str, settings: dict[str, str] | None = None) -> Timing:
    """Nanoseconds per evaluation of a bench command on one thread."""

    def timing() -> float:
        result = json.loads(output(sys.argv[1], "bench", *arguments.split(), "--threads", "1", "--json", settings=settings))
        return float(1e9 * result["seconds"] / result["evaluations"])

    return timing


def study(threads: int) -> Timing:
    """Seconds for a whole experiment command: its start, its runs, storing them, and its reports."""

    def timing() -> float:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "study.toml"
            file.write_text(STUDY, encoding="utf-8")
            command = [sys.argv[1], "experiment", str(file), "--out", str(Path(folder) / "out"), "--threads", str(threads)]
            start = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            return time.perf_counter() - start

    return timing


def compare(
    title: str, timings: dict[str, Timing], references: int = 1, unit: str = "ns per evaluation", turns: int = ROUNDS
) -> None:
    """Takes turns, so that a noisy machine treats all alike, and gives each one's median ratio to each of the first few."""
    rounds = [[timing() for timing in timings.values()] for _ in range(turns)]
    print(f"\n{title}")
    for i, name in enumerate(timings):
        ratios = "".join(f"{statistics.median(r[i] / r[k] for r in rounds):>9.2f} x" for k in range(references))
        print(f"  {name:<38}{statistics.median(r[i] for r in rounds):>9.1f} {unit}{ratios}", flush=True)


def mpso_at_each_width() -> dict[str, Timing]:
    arguments = "mpb --algorithm mpso --runs 50"
    timings = {"mpso, 256 bits without AVX-512": bench(arguments, WITHOUT_AVX512)}
    if "avx512f" in Path("/proc/cpuinfo").read_text(encoding="utf-8").split():
        timings["mpso, 256 bits with AVX-512 (default)"] = bench(arguments)
        timings["mpso, 512 bits"] = bench(arguments, WIDE_VECTORS)
    return timings


def peak_megabytes(arguments: str) -> float:
    process = subprocess.Popen([sys.argv[1], "bench", *arguments.split()], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"bench {arguments} failed")
    return float(usage.ru_maxrss) / 1024


def growth() -> None:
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


def main() -> None:
    quick = sys.argv[2:] == ["--quick"]
    if len(sys.argv) != 2 and not quick:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        pagmo = str(Path(folder) / "pagmo_pso")
        output("g++", "-O3", "-std=c++17", str(RIVALS / "pagmo_pso.cpp"), "-o", pagmo, "-lpagmo", "-lboost_serialization")
        timings: dict[str, Timing] = {
            "pagmo PSO, default": lambda: float(output(pagmo, "20")),
            "pagmo PSO, cheapest variant": lambda: float(output(pagmo, "20", *CHEAPEST_PAGMO)),
            **mpso_at_each_width(),
        }
        if not quick:
            timings |= {
                "adaptive": bench("mpb --algorithm adaptive --runs 50"),
                "mpso, GMPB F2": bench("gmpb --instance F2 --algorithm mpso --runs 20"),
                "adaptive, GMPB F2": bench("gmpb --instance F2 --algorithm adaptive --runs 20"),
                "DEAP multi-swarm": lambda: float(output(sys.executable, str(RIVALS / "deap_multiswarm.py"))),
            }
        compare("One thread, ten cones unless named; against pagmo's default and its cheapest", timings, references=2)
    compare("A whole study", {"two threads": study(2), "one thread": study(1)}, unit="s", turns=STUDY_ROUNDS)
    if not quick:
        growth()


if __name__ == "__main__":
    main()

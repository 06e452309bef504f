"""Measures what `peaktrack run` adds to an objective, as ratios. Run it with nothing else running.

Usage: python3 benchmarks/real_objectives.py PATH_OF_PEAKTRACK [start] [workers] [link] [growth] [--algorithm NAME]
Needs Linux, cc and dotnet.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

PROBLEM = ["--minimize", "--seed", "1", "--json", *(f"--var=x{i}=-5:5" for i in range(5))]

# The objective and the bare caller are in C, so that no interpreter's time hides ours.
OBJECTIVE = r"""
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int main(int argc, char **argv) {
    char line[4096];
    while (fgets(line, sizeof line, stdin)) {
        double sum = 0;
        for (char *at = line; *at != '\n';) { double x = strtod(at, &at); sum += x * x / 10 - cos(2 * x); }
        if (argc > 1) usleep(atoi(argv[1]));
        printf("%.17g\n", sum);
        fflush(stdout);
    }
}
"""
BARE_CALLER = r"""
#include <stdlib.h>
#include <unistd.h>
int main(int argc, char **argv) {
    char line[] = "0.7379205592374412 -0.4008707296784646 -2.704904824302641 3.7114922771568946 -4.950062531731624\n", reply[99];
    int to[2], from[2];
    if (pipe(to) || pipe(from)) return 1;
    if (!fork()) { dup2(to[0], 0); dup2(from[1], 1); close(to[1]); return execl(argv[1], argv[1], NULL); }
    for (long left = atol(argv[2]); left > 0; left--)
        if (write(to[1], line, sizeof line - 1) < 1 || read(from[0], reply, sizeof reply) < 1) return 1;
}
"""
EMPTY_PROJECT = """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType>
<TargetFramework>net10.0</TargetFramework><InvariantGlobalization>true</InvariantGlobalization></PropertyGroup></Project>"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def measure(*command: object) -> Cost:
    began = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    errors = process.stderr.read() if process.stderr else b""
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command} failed: {errors.decode()}")
    return Cost(time.perf_counter() - began, usage.ru_maxrss / 1024)


def show(name: str, first: float, second: float, unit: str, target: str) -> None:
    print(f"{name:<58}{first:>9.2f} /{second:>9.2f} {unit:<3}{first / second:>7.2f} x  {target}", flush=True)


def in_turns(first: Callable[[], float], second: Callable[[], float], rounds: int) -> tuple[float, float]:
    """The medians of two timings that take turns, so that a noisy machine treats both alike."""
    pairs = [(first(), second()) for _ in range(rounds)]
    return statistics.median(pair[0] for pair in pairs), statistics.median(pair[1] for pair in pairs)


class Benchmarks:
    def __init__(self, tool: str, options: list[str], folder: Path) -> None:
        self.tool, self.options, self.folder = tool, options, folder
        self.objective = self.compile("objective", OBJECTIVE)

    def compile(self, name: str, source: str) -> Path:
        subprocess.run(["cc", "-O2", "-x", "c", "-", "-o", self.folder / name, "-lm"], input=source, text=True, check=True)
        return self.folder / name

    def run(self, budget: int, *options: object, sleep: int = 0) -> Cost:
        objective = [self.objective, sleep] if sleep else [self.objective]
        return measure(self.tool, "run", *PROBLEM, *self.options, "--budget", budget, *options, "--", *objective)

    def start(self) -> None:
        (self.folder / "Empty.csproj").write_text(EMPTY_PROJECT)
        (self.folder / "Program.cs").write_text("return;")
        measure("dotnet", "build", self.folder / "Empty.csproj", "-c", "Release", "-o", self.folder / "empty")
        ours, empty = in_turns(lambda: self.run(100).seconds, lambda: measure(self.folder / "empty" / "Empty").seconds, 21)
        show("100 evaluations / an empty .NET program", 1e3 * ours, 1e3 * empty, "ms", "at most 3")

    def workers(self) -> None:
        """The start is included on both sides, which take about equally long."""

        def rate(budget: int, *options: object) -> float:
            return budget / self.run(budget, *options, sleep=20_000).seconds

        one = rate(250)
        show("20 ms objective: 8 workers / 1", rate(2000, "--workers", 8), one, "/s", "")
        show("20 ms objective: 8 workers with --batch 8 / 1", rate(2000, "--workers", 8, "--batch", 8), one, "/s", "at least 6")

    def link(self) -> None:
        """Both sides leave out their first 100,000 round trips, and with them the start and the compiler's warming up."""
        caller = self.compile("caller", BARE_CALLER)

        def microseconds(cost: Callable[[int], Cost]) -> Callable[[], float]:
            return lambda: 1e6 * (cost(300_000).seconds - cost(100_000).seconds) / 200_000

        ours, bare = in_turns(microseconds(self.run), microseconds(lambda count: measure(caller, self.objective, count)), 3)
        show("An evaluation, algorithm included / a bare round trip", ours, bare, "us", "at most 1.5")

    def growth(self) -> None:
        journal = self.folder / "run.journal"

        def costs(budget: int) -> list[Cost]:
            journal.unlink(missing_ok=True)
            return [self.run(budget), self.run(budget, "--journal", journal), self.run(budget + 1, "--journal", journal)]

        for name, small, large in zip(("A run", "A run with a journal", "Resuming it"), costs(200_000), costs(2_000_000)):
            show(f"{name}: time for 2e6 / 2e5 evaluations", large.seconds, small.seconds, "s", "about 10")
            show(f"{name}: peak memory", large.megabytes, small.megabytes, "MB", "about 1")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    parts = (Benchmarks.start, Benchmarks.workers, Benchmarks.link, Benchmarks.growth)
    named = [part for part in parts if part.__name__ in sys.argv]
    options = [word for word in sys.argv[2:] if word not in (part.__name__ for part in parts)]
    with tempfile.TemporaryDirectory() as folder:
        benchmarks = Benchmarks(sys.argv[1], options, Path(folder))
        for part in named or parts:
            part(benchmarks)


if __name__ == "__main__":
    main()

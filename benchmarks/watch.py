"""The time for an update of `peaktrack watch` at the end of a long journal, against one after its first thousand evaluations.

    python3 benchmarks/watch.py PEAKTRACK [JOURNAL]

Without a journal, it first records a million evaluations on Moving Peaks. An update is for ten new evaluations, and lasts
from the request to the last byte of the answer. Both watches are open at once and take turns.
"""

import contextlib
import json
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Generator, Iterator
from pathlib import Path

SHORT, LONG, UPDATES, STEP = 1000, 1_000_000, 60, 10
MOST_RATIO = 1.5

# The model rests between two pictures, and must not skip an update for that.
PAUSE = 0.25

EVALUATION = b'{"type":"evaluation"'
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def take(lines: Iterator[bytes], evaluations: int) -> Iterator[bytes]:
    while evaluations > 0:
        line = next(lines)
        evaluations -= line.startswith(EVALUATION)
        yield line


def updates(tool: str, journal: Path, copy: Path, evaluations: int) -> Generator[tuple[float, int], None, None]:
    """Feeds a journal into a watched copy, and gives the seconds and the bytes of each update."""
    with journal.open("rb") as lines, copy.open("wb") as grown:
        grown.writelines(take(lines, evaluations))
        grown.flush()
        with subprocess.Popen([tool, "watch", copy], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as watch:
            try:
                assert watch.stdout
                address, seen = watch.stdout.readline().strip(), ""
                while True:
                    start = time.perf_counter()
                    answer = OPENER.open(f"{address}news?{seen}").read()
                    seconds, news = time.perf_counter() - start, json.loads(answer)
                    assert news["run"]["counts"]["evaluations"] == evaluations
                    yield seconds, len(answer)
                    time.sleep(PAUSE)
                    grown.writelines(take(lines, STEP))
                    grown.flush()
                    seen, evaluations = news["seen"], evaluations + STEP
            finally:
                watch.terminate()


def main(tool: str, given: str | None = None) -> int:
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        journal = Path(given or f"{folder}/whole.journal")
        if given is None:
            problem = Path(__file__).parent.parent / "examples" / "moving_peaks.toml"
            subprocess.run([tool, "run", problem, f"--budget={LONG + UPDATES * STEP}", "--journal", journal], check=True)
        with journal.open("rb") as lines:
            longest = sum(line.startswith(EVALUATION) for line in lines) - UPDATES * STEP
        lengths = SHORT, longest
        watches = [updates(tool, journal, Path(folder, f"{length}.journal"), length) for length in lengths]
        for watch in watches:
            stack.callback(watch.close)
        first, *rounds = [[next(watch) for watch in watches] for _ in range(UPDATES + 1)]

    for i, length in enumerate(lengths):
        seconds, size = (statistics.median(each[i][part] for each in rounds) for part in (0, 1))
        print(f"{length} evaluations: {1000 * seconds:.1f} ms and {size:.0f} bytes an update; the first took {first[i][0]:.1f} s")
    low, ratio, high = statistics.quantiles(long[0] / short[0] for short, long in rounds)
    print(f"Ratio: {ratio:.2f} (quartiles {low:.2f} and {high:.2f})")
    return int(ratio > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

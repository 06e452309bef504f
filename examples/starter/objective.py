"""An objective for `peaktrack run`. It reads one point a line, and prints one value a line."""

import itertools
import math
import sys

calls = itertools.count()


def objective(point: list[float]) -> float:
    """Put your own function here. It gets a value for each --var, in their order."""
    # Three hills that move, and rise and sink, after every 5,000 calls.
    moves = next(calls) // 5000

    def hill(x: float, y: float, phase: float) -> float:
        angle = 0.2 * moves + phase
        dx, dy = point[0] - x - 8 * math.cos(angle), point[1] - y - 8 * math.sin(angle)
        return 60 + 8 * math.sin(2 * angle) - math.sqrt(dx * dx + dy * dy)

    return max(hill(25, 30, 0), hill(70, 25, 2.1), hill(55, 75, 4.2))


# Without flush, the answer would sit in a buffer. Print anything else to sys.stderr.
for line in sys.stdin:
    print(objective([float(word) for word in line.split()]), flush=True)

"""An objective for `peaktrack run`: three hills that drift, and rise and sink, every 5,000 evaluations.

    peaktrack run --maximize --var x=0:100 --var y=0:100 --budget 50000 -- python3 examples/moving_peaks.py

It reads one point a line and prints one value a line. With --announce it also says when the hills have moved.
Its clock is its own count of evaluations, so it suits one worker and starts over when it is started again.
"""

import math
import signal
import sys

PERIOD = 5000
CENTRES = [(25.0, 30.0), (70.0, 25.0), (55.0, 75.0)]


def hills(step: int) -> list[tuple[float, float, float]]:
    """Each hill's x, y and height after that many changes. They circle, and take turns at being the highest."""
    angles = [0.2 * step + 2.1 * number for number in range(len(CENTRES))]
    return [(x + 8 * math.cos(a), y + 8 * math.sin(a), 60 + 8 * math.sin(2 * a)) for (x, y), a in zip(CENTRES, angles)]


def height(x: float, y: float, step: int) -> float:
    return max(top - math.hypot(x - top_x, y - top_y) for top_x, top_y, top in hills(step))


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C reaches this program too; end without a traceback.
    step = 0
    for count, line in enumerate(sys.stdin):
        x, y = map(float, line.split())
        step, since_change = divmod(count, PERIOD)
        notice = " changed" if "--announce" in sys.argv and step > 0 and since_change == 0 else ""
        # Without flush, the answer would sit in a buffer while peaktrack waits for it.
        print(f"{height(x, y, step)}{notice}", flush=True)

    for x, y, top in hills(step):
        print(f"moving_peaks.py: a true peak is now {top:.3f} at x={x:.3f}, y={y:.3f}", file=sys.stderr)


if __name__ == "__main__":
    main()

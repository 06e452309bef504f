"""A client for `peaktrack serve`, for a program that owns the loop. Copy the class; the rest shows its use.

    python3 examples/serve_client.py [PATH_OF_PEAKTRACK]
"""

import json
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

Json = dict[str, Any]


class Tracker:
    """Starts `peaktrack serve` with the given options. Use it in a `with` statement."""

    def __init__(self, *options: str, tool: str = "peaktrack") -> None:
        self._process = subprocess.Popen(
            [tool, "serve", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def __enter__(self) -> "Tracker":
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.communicate()

    def ask(self, count: int = 1) -> list[Json]:
        """Up to `count` trials. There are none when the budget is spent, or the next ones depend on untold values."""
        return list(self._request(op="ask", count=count)["trials"])

    def tell(self, trial: Json, value: float | None, constraints: Sequence[float] = ()) -> list[Json]:
        """Tells a trial's value, or None to give it up. Returns the events that this caused."""
        return list(self._request(op="tell", trial=trial["trial"], value=value, constraints=list(constraints))["events"])

    def notify_change(self) -> list[Json]:
        """Announces that the function has just changed. Returns the events that this caused."""
        return list(self._request(op="change")["events"])

    def result(self) -> Json:
        """The best point and the optima, as `peaktrack run --json` prints them."""
        return self._request(op="optima")

    def _request(self, **request: object) -> Json:
        assert self._process.stdin and self._process.stdout
        print(json.dumps(request), file=self._process.stdin, flush=True)
        line = self._process.stdout.readline()
        if not line:
            raise RuntimeError(f"peaktrack ended with status {self._process.wait()}")
        reply: Json = json.loads(line)
        if "error" in reply:
            raise ValueError(reply["error"])
        return reply


def main() -> None:
    """Follows the two wells of a function whose origin is moved once."""
    tool = sys.argv[1] if len(sys.argv) > 1 else "peaktrack"
    with Tracker("--minimize", "--var", "x=-5:5", "--var", "y=-5:5", "--informed", "--seed", "1", tool=tool) as tracker:
        for shift in (0.0, 0.2):
            if shift:
                tracker.notify_change()
            for _ in range(8000):
                (trial,) = tracker.ask()
                x, y = trial["point"]["x"] - shift, trial["point"]["y"]
                tracker.tell(trial, (x * x - 4) ** 2 + y * y)
            for optimum in sorted(tracker.result()["optima"], key=lambda optimum: float(optimum["point"]["x"])):
                print(f"shift {shift}: optimum {optimum['id']} is at x={optimum['point']['x']:.1f}")


if __name__ == "__main__":
    main()

"""Objectives for the tests of `peaktrack run`. The first argument names the behaviour."""

import os
import random
import signal
import subprocess
import sys
import time

mode, arguments, parent = sys.argv[1], sys.argv[2:], os.getppid()


def note(text: object) -> None:
    with open(arguments[0], "a", encoding="utf-8") as log:
        print(text, file=log)


for count, line in enumerate(sys.stdin, 1):
    x, y, *more = map(float, line.split())
    # No power function, so that tests/WindowsObjective gives the same bits.
    a, b, c = x * x + y - 11, x + y * y - 7, more[0] if more else 0
    answer = str(a * a + b * b + c * c)
    if mode == "slow":
        time.sleep(random.uniform(0, 0.005))
    elif mode == "constrained":
        answer = f"{x * x + y * y} {float(arguments[0]) - x - y}"
    elif mode == "crash" and x > 4:
        sys.exit(3)
    elif mode == "hang" and count == int(arguments[1]):
        child = subprocess.Popen(["sleep", "600"])
        note(f"{os.getpid()}\n{child.pid}")
        print("hanging", file=sys.stderr, flush=True)
        child.wait()
    elif mode == "kill":
        note(line.strip())
    if mode != "kill" or count != int(arguments[1]) or count % 2 == 0:
        print(answer, flush=mode != "unflushed")
    if mode == "kill" and count == int(arguments[1]):
        if os.getppid() == parent:
            os.kill(parent, signal.SIGKILL)
        break

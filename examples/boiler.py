"""A boiler for `peaktrack run --context`. It reads the air, and prints the efficiency and the load under which it ran."""

import math
import random
import sys

noise = random.Random(1)
for hour, line in enumerate(sys.stdin):
    air = float(line)
    load = 65 + 25 * math.sin(hour * math.tau / 24)
    best_air = 32 - 0.2 * load
    efficiency = 93 - 0.03 * load - ((air - best_air) / 7) ** 2 + noise.gauss(0, 0.02)
    print(efficiency, load, flush=True)

"""Times a multi-swarm (ten swarms of five, with exclusion) on DEAP's Moving Peaks; prints nanoseconds per evaluation."""

import itertools
import math
import random
import time
from dataclasses import dataclass

from deap.benchmarks import movingpeaks

DIMENSION, SWARMS, PARTICLES, EVALUATIONS = 5, 10, 5, 100_000
EXCLUSION = 50 / SWARMS ** (1 / DIMENSION)
landscape = movingpeaks.MovingPeaks(dim=DIMENSION, random=random.Random(1), **movingpeaks.SCENARIO_2)


@dataclass
class Particle:
    position: list[float]
    velocity: list[float]
    best: list[float]
    best_value: float


def evaluate(point: list[float]) -> float:
    return float(landscape(point)[0])


def particle_at(point: list[float]) -> Particle:
    return Particle(point, [0.0] * DIMENSION, point, evaluate(point))


def fresh_swarm() -> list[Particle]:
    return [particle_at([random.uniform(0, 100) for _ in range(DIMENSION)]) for _ in range(PARTICLES)]


def leader(swarm: list[Particle]) -> Particle:
    return max(swarm, key=lambda particle: particle.best_value)


def advance(swarm: list[Particle]) -> list[Particle]:
    guide = leader(swarm)
    if evaluate(guide.best) != guide.best_value:
        return [particle_at([x + random.uniform(-1, 1) for x in guide.best]) for _ in swarm]
    for particle in swarm:
        particle.velocity = [
            0.7298 * (v + 2.05 * random.random() * (p - x) + 2.05 * random.random() * (g - x))
            for x, v, p, g in zip(particle.position, particle.velocity, particle.best, guide.best)
        ]
        particle.position = [x + v for x, v in zip(particle.position, particle.velocity)]
        if (value := evaluate(particle.position)) > particle.best_value:
            particle.best, particle.best_value = particle.position, value
    return swarm


def main() -> None:
    random.seed(1)
    start = time.perf_counter()
    swarms = [fresh_swarm() for _ in range(SWARMS)]
    while landscape.nevals < EVALUATIONS:
        swarms = [advance(swarm) for swarm in swarms]
        for a, b in itertools.combinations(range(SWARMS), 2):
            first, second = leader(swarms[a]), leader(swarms[b])
            if math.dist(first.best, second.best) < EXCLUSION:
                swarms[a if first.best_value < second.best_value else b] = fresh_swarm()
    print(1e9 * (time.perf_counter() - start) / landscape.nevals)


if __name__ == "__main__":
    main()

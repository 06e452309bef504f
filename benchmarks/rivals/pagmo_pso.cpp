// Times pagmo's PSO (50 particles) on ten cones in five dimensions, and prints nanoseconds per evaluation.
// Usage: pagmo_pso RUNS [VARIANT NEIGHBOURHOOD]
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <iostream>
#include <limits>
#include <random>
#include <string>

#include <pagmo/algorithms/pso.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

constexpr unsigned dimension = 5, particles = 50, evaluations_per_run = 500000;

struct Cones {
    struct Cone {
        std::array<double, dimension> centre;
        double height, width;
    };
    std::array<Cone, 10> cones{};

    explicit Cones(unsigned seed = 0) {
        std::mt19937 random(seed);
        auto uniform = [&](double low, double high) { return std::uniform_real_distribution<>(low, high)(random); };
        for (Cone &cone : cones) {
            std::generate(cone.centre.begin(), cone.centre.end(), [&] { return uniform(0, 100); });
            cone.height = uniform(30, 70);
            cone.width = uniform(1, 12);
        }
    }

    pagmo::vector_double fitness(const pagmo::vector_double &x) const {
        double best = -std::numeric_limits<double>::infinity();
        for (const Cone &cone : cones) {
            double squares = 0;
            for (unsigned j = 0; j < dimension; ++j) squares += (x[j] - cone.centre[j]) * (x[j] - cone.centre[j]);
            best = std::max(best, cone.height - cone.width * std::sqrt(squares));
        }
        return {-best};  // pagmo minimizes
    }

    std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
        return {pagmo::vector_double(dimension, 0), pagmo::vector_double(dimension, 100)};
    }
};

int main(int argc, char **argv) {
    const unsigned runs = argc > 1 ? std::stoul(argv[1]) : 10;
    // pagmo's defaults: the constriction variant on a ring.
    const unsigned variant = argc > 3 ? std::stoul(argv[2]) : 5, neighbourhood = argc > 3 ? std::stoul(argv[3]) : 2;
    unsigned long long evaluations = 0;
    const auto start = std::chrono::steady_clock::now();
    for (unsigned run = 1; run <= runs; ++run) {
        pagmo::pso swarm(evaluations_per_run / particles - 1, 0.7298, 2.05, 2.05, 0.5, variant, neighbourhood);
        swarm.set_seed(run);
        evaluations += swarm.evolve(pagmo::population(Cones(run), particles, run)).get_problem().get_fevals();
    }
    const std::chrono::duration<double, std::nano> elapsed = std::chrono::steady_clock::now() - start;
    std::cout << elapsed.count() / evaluations << '\n';
}

// Concurrent calls give what the same calls give alone. Run under ThreadSanitizer too.
#include <future>
#include <layerbound/certify.hpp>
#include "support/catch.hpp"
#include "support/problems.hpp"

TEST_CASE("solves, proofs and evaluations run side by side") {
    const lb::Formula t = lb::x;
    const auto problem = lb::standard(1e-4, 2 + sin(lb::pi * t), abs(t - 0.3), exp(t));
    const auto mesh = lb::bakhvalov_mesh<double>(problem, 1000);
    const auto shared = lb::solve<double>(problem);
    const auto work = [&] {
        std::vector<double> results{lb::extrapolate(problem, mesh).bound(),
                                    lb::solve<double>(problem).bound(),
                                    lb::solve_certified<double>(problem)(0.5), shared.flux(0.7),
                                    lb::certify(problem, shared)};
        flint_cleanup();  // Arb keeps a cache for each thread
        return results;
    };
    std::vector<std::future<std::vector<double>>> running(4);
    for (auto& one : running) {
        one = std::async(std::launch::async, work);
    }
    const std::vector<double> alone = work();
    for (auto& one : running) {
        CHECK(one.get() == alone);
    }
}

// Both engines, as users call them, against COLNEW at its best settings.
#include <cmath>
#include <cstdio>
#include <layerbound/certify.hpp>
#include <layerbound/equations.hpp>
#include <stdexcept>
#include "best_peer.hpp"
#include "peer_problems.hpp"

namespace {

using lb::x;
using namespace lb::literals;

constexpr double tolerance = 1e-10;
constexpr auto u = lb::unknown<"u">;

/// Seven points in each cell of a solution that is proven to a hundredth of the tolerance.
template <class Function>
bench::Reference reference_from(const std::vector<double>& mesh, const Function& solution) {
    bench::Reference reference{lb::detail::subdivided(mesh, 7), {}};
    for (const double at : reference.x) {
        reference.u.push_back(solution(at));
    }
    return reference;
}

/// How many times as fast as the peer.
struct Ratios {
    double solve;
    double proof;
};

/// The calls take turns, so that whatever else the machine does slows all alike.
template <class Solve, class Prove, class Read>
Ratios compare(const char* name, const bench::PeerProblem& problem, double eps,
               const bench::Reference& reference, const Solve& solve, const Prove& prove,
               const Read& read) {
    bench::Colnew colnew;
    const auto best =
        bench::best_settings(colnew, problem, reference, eps, tolerance, true).value();
    const auto peer = [&] { return colnew.solve(problem, eps, tolerance, best); };
    std::array<std::vector<double>, 3> times;
    for (int round = 0; round < 300; ++round) {
        const auto time = [](std::vector<double>& list, const auto& call) {
            call();
            list.push_back(bench::seconds(call));
        };
        time(times[0], peer);
        time(times[1], solve);
        time(times[2], prove);
    }
    if (!(reference.error(read(solve())) <= tolerance &&
          reference.error(read(prove())) <= tolerance)) {
        throw std::runtime_error(std::string(name) + " misses the tolerance");
    }
    const double theirs = bench::median(times[0]);
    const Ratios ratios{theirs / bench::median(times[1]), theirs / bench::median(times[2])};
    std::printf("%-8s%7.0e%9.0f%9.1e%9.0f%7.2f%9.0f%7.2f  %s\n", name, eps, 1e6 * theirs,
                reference.error(colnew), 1e6 * theirs / ratios.solve, ratios.solve,
                1e6 * theirs / ratios.proof, ratios.proof, bench::text_of(best).c_str());
    return ratios;
}

void compare_paper(double eps) {
    const auto problem = bench::first_problem(eps);
    const auto sharp = lb::solve_certified<double>(problem, {.tolerance = tolerance / 100});
    compare(
        "paper", bench::paper_for_peer, eps, reference_from(sharp.mesh().points(), sharp),
        [&] { return lb::solve<double>(problem, {.tolerance = tolerance}); },
        [&] { return lb::solve_certified<double>(problem, {.tolerance = tolerance}); },
        [](const auto& solution) { return solution; });
}

template <class Problem>
void compare_general(const char* name, const Problem& problem, const bench::PeerProblem& for_peer,
                     Ratios& products) {
    const auto sharp = lb::solve_certified<double>(problem, {.tolerance = tolerance / 100});
    const Ratios ratios = compare(
        name, for_peer, 1e-6, reference_from(sharp.mesh(), sharp[u]),
        [&] { return lb::solve<double>(problem, {.tolerance = tolerance}); },
        [&] { return lb::solve_certified<double>(problem, {.tolerance = tolerance}); },
        [](const auto& solution) { return solution[u]; });
    products = {products.solve * ratios.solve, products.proof * ratios.proof};
}

}  // namespace

int main() try {
    std::printf("%-8s%7s%9s%9s%9s%7s%9s%7s  %s\n", "problem", "eps", "peer us", "error", "solve us",
                "ratio", "proof us", "ratio", "the peer's settings");
    compare_paper(1e-6);
    compare_paper(1e-10);
    Ratios products{1, 1};
    constexpr auto diffusion = 1e-6_exact * prime<2>(u);
    compare_general("1", lb::equations(diffusion == u).on(0, 1).at_left(u == 1).at_right(u == 0),
                    bench::problem_1_for_peer, products);
    compare_general(
        "10",
        lb::equations(diffusion + x * prime(u) == 0).on(-1, 1).at_left(u == 0).at_right(u == 2),
        bench::problem_10_for_peer, products);
    compare_general("19",
                    lb::equations(diffusion + exp(u) * prime(u) ==
                                  lb::pi / 2 * sin(lb::pi * x / 2) * exp(2 * u))
                        .on(0, 1)
                        .at_left(u == 0)
                        .at_right(u == 0),
                    bench::problem_19_for_peer, products);
    compare_general("22",
                    lb::equations(diffusion + prime(u) + u * u == 0)
                        .on(0, 1)
                        .at_left(u == 0)
                        .at_right(u == 0.5_exact),
                    bench::problem_22_for_peer, products);
    std::printf("geometric means of the four: solve %.2f, proof %.2f\n",
                std::pow(products.solve, 0.25), std::pow(products.proof, 0.25));
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

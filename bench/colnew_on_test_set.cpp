// COLNEW at its best settings on one problem of the test set, for colnew_peer.py.
//
// Usage: colnew_on_test_set NUMBER EPS [TOLERANCE EFFORT]... < lines of "x u"
// For each tolerance at which it reports success, it prints "tolerance,seconds,error,settings".
// Each search starts from the best settings of those before it.
#include <cstdio>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>
#include "best_peer.hpp"
#include "generated_problems.hpp"

namespace {

bench::Reference read_reference() {
    bench::Reference reference;
    for (double at = 0, value = 0; std::cin >> at >> value;) {
        reference.x.push_back(at);
        reference.u.push_back(value);
    }
    if (!std::cin.eof()) {
        throw std::runtime_error("the reference has something other than a number");
    }
    return reference;
}

}  // namespace

int main(int count, char** words) try {
    const std::vector<std::string> arguments(words + 1, words + count);
    const bench::PeerProblem problem = bench::generated_problems().at(std::stoi(arguments.at(0)));
    const double eps = std::stod(arguments.at(1));
    const bench::Reference reference = read_reference();
    bench::Colnew colnew;
    std::vector<bench::Colnew::Settings> hints;
    for (std::size_t k = 2; k < arguments.size(); k += 2) {
        const double tolerance = std::stod(arguments[k]);
        const auto best = bench::SettingsSearch(colnew, problem, reference, eps, tolerance, true)
                              .run(std::stol(arguments.at(k + 1)), hints);
        if (best) {
            hints.push_back(*best);
            const double seconds = bench::least_seconds(
                [&] { colnew.solve(problem, eps, tolerance, *best); }, 20, 0.1);
            std::printf("%g,%g,%g,%s\n", tolerance, seconds, reference.error(colnew),
                        bench::text_of(*best).c_str());
        }
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

// Tries COLNEW's settings, with and without continuation in eps, and keeps the best.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>
#include "../tests/support/worst.hpp"
#include "colnew.hpp"
#include "side_by_side.hpp"

namespace bench {

/// Values that are far better than the tolerance.
struct Reference {
    std::vector<double> x;
    std::vector<double> u;

    template <class Solution>
    [[nodiscard]] double error(const Solution& solution) const {
        test::Worst<double> worst;
        for (std::size_t k = 0; k < x.size(); ++k) {
            worst.include(std::abs(solution(x[k]) - u[k]));
        }
        return worst.value();
    }
};

inline std::vector<Colnew::Settings> all_settings(double eps) {
    std::vector<Colnew::Settings> list;
    for (int points = 7; points >= 3; --points) {
        for (const int controlled : {1, 2}) {
            list.push_back({points, controlled});
            for (const double first_eps : {1e-1, 1e-2, 1e-3, 1e-4}) {
                for (const double factor : {3.0, 10.0, 30.0, 100.0}) {
                    for (const double on_the_way : {1e-2, 1e-4, 1e-6}) {
                        if (first_eps > eps) {
                            list.push_back({points, controlled, first_eps, factor, on_the_way});
                        }
                    }
                }
            }
        }
    }
    return list;
}

inline std::string text_of(const Colnew::Settings& settings) {
    const std::string points = "k = " + std::to_string(settings.points);
    return settings.first_eps == 0 ? points + "; cold"
                                   : points + "; from " + lb::detail::quote(settings.first_eps, 1) +
                                         " by " + lb::detail::quote(settings.factor, 3) + " at " +
                                         lb::detail::quote(settings.on_the_way, 1);
}

/// The fastest settings that meet the tolerance, or else those that claim to and come closest.
inline std::optional<Colnew::Settings> best_settings(Colnew& colnew, const PeerProblem& problem,
                                                     const Reference& reference, double eps,
                                                     double tolerance) {
    std::optional<Colnew::Settings> best;
    std::pair<double, double> least;  // the error and the time
    // Settings that need more than 2,000 cells are slow, and count only if no others will do.
    for (const double room : {0.01, 1.0}) {
        for (const Colnew::Settings& settings : all_settings(eps)) {
            bool solved = false;
            const auto solve = [&] {
                return solved = colnew.solve(problem, eps, tolerance, settings, room);
            };
            if (room == 1 && settings.first_eps > 0) {
                continue;
            }
            double time = seconds(solve);
            for (int again = 0; again < 10 && solved && (!best || time < 3 * least.second);
                 ++again) {
                time = std::min(time, seconds(solve));
            }
            const double error = solved ? reference.error(colnew) : NAN;
            const std::pair own(std::max(error, tolerance), time);
            if (std::isfinite(error) && (!best || own < least)) {
                best = settings;
                least = own;
            }
        }
        if (best && least.first == tolerance) {
            break;
        }
    }
    return best;
}

}  // namespace bench

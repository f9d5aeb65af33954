// Searches COLNEW's settings, with and without continuation in eps, and keeps the best.
//
// There are tens of thousands, and the time is a rough function of them. So it tries some that are
// usually good and others at random, and then changes one setting of the best at a time. Work is
// counted in calls of f.
#pragma once

#include <algorithm>
#include <cmath>
#include <ctime>
#include <limits>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>
#include "../tests/support/worst.hpp"
#include "colnew_settings.hpp"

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

/// The least processor time of up to `repeats` calls. It stops when they have taken `enough`.
template <class Call>
double least_seconds(const Call& call, int repeats, double enough) {
    double least = std::numeric_limits<double>::infinity();
    for (double total = 0; repeats > 0 && total < enough; --repeats) {
        const std::clock_t start = std::clock();
        call();
        const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        least = std::min(least, seconds);
        total += seconds;
    }
    return least;
}

class SettingsSearch {
public:
    /// With slack, COLNEW may be asked for less than the tolerance, as long as it truly meets that.
    SettingsSearch(Colnew& colnew, const PeerProblem& problem, const Reference& reference,
                   double eps, double tolerance, bool allows_slack)
        : colnew_(colnew),
          problem_(problem),
          reference_(reference),
          eps_(eps),
          tolerance_(tolerance),
          space_{problem.guess != nullptr, allows_slack} {}

    /// The fastest settings that meet the tolerance, or else those that claim to and come closest.
    /// `effort` is the number of calls for each stage, and `hints` are tried first.
    std::optional<Colnew::Settings> run(long effort, std::vector<Colnew::Settings> hints = {}) {
        for (const Colnew::Settings& hint : hints) {
            attempt(hint, trial_limits.back());
        }
        if (hints.empty()) {
            hints = space_.usually_good();
        }
        for (const long limit : trial_limits) {
            for (const Colnew::Settings& hint : hints) {
                try_near(hint, spent_ + effort, limit);
            }
            try_at_random(effort, limit);
            improve(effort, limit);
            if (is_met() && best_->calls <= limit) {
                break;
            }
        }
        return best_ ? std::optional(best_->settings) : std::nullopt;
    }

    /// After `run`, whose best limits the work of each trial.
    std::optional<Colnew::Settings> run_widely(long effort) {
        for (const Colnew::Settings& settings : space_.every_continuation()) {
            attempt(settings, trial_limits.front());
        }
        improve(effort, trial_limits.front());
        return best_ ? std::optional(best_->settings) : std::nullopt;
    }

private:
    /// Most settings are hopeless, so a trial gets more calls only if none succeeds with fewer.
    static constexpr std::array trial_limits{60'000L, 600'000L};
    /// The time for a call of f varies with k, but by less than this.
    static constexpr long spread_of_cost = 2;
    /// After so many draws in a row that were tried before, few others are left.
    static constexpr int most_repeated_draws = 100;

    struct Trial {
        Colnew::Settings settings;
        double error;  // or the tolerance, if that is larger
        double seconds;
        long calls;
    };

    [[nodiscard]] bool is_met() const { return best_ && best_->error == tolerance_; }

    void try_at_random(long effort, long limit) {
        const long end = spent_ + effort;
        for (int repeated = 0; spent_ < end && repeated < most_repeated_draws;) {
            repeated = attempt(space_.draw(random_), limit) ? 0 : repeated + 1;
        }
    }

    /// Says whether any trial was a new one. It stops when `spent_` reaches `end`.
    bool try_near(const Colnew::Settings& centre, long end, long limit) {
        bool is_any_new = false;
        for (const Colnew::Settings& settings : space_.neighbours(centre)) {
            is_any_new = (spent_ < end && attempt(settings, limit)) || is_any_new;
        }
        return is_any_new;
    }

    void improve(long effort, long limit) {
        const long end = spent_ + effort;
        while (best_ && try_near(best_->settings, end, limit)) {
        }
    }

    /// Says whether the trial is a new one.
    bool attempt(Colnew::Settings settings, long limit) {
        if (!Colnew::is_above(settings.first_eps, eps_)) {
            settings.first_eps = 0;
        }
        const int highest_order = *std::max_element(problem_.orders.begin(), problem_.orders.end());
        settings.points = std::max(settings.points, highest_order);  // as COLNEW demands
        if (!tried_.emplace(text_of(settings), limit).second) {
            return false;
        }
        if (is_met()) {
            limit = std::min(limit, spread_of_cost * best_->calls);
        }
        const bool claims_success = colnew_.solve(problem_, eps_, tolerance_, settings, limit);
        const long calls = limit - Colnew::unused_calls();
        spent_ += calls;
        if (claims_success) {
            keep_if_best(settings, calls);
        }
        return true;
    }

    void keep_if_best(const Colnew::Settings& settings, long calls) {
        spent_ += static_cast<long>(reference_.x.size());  // a value costs about as much as a call
        const double error = std::max(reference_.error(colnew_), tolerance_);
        const bool was_asked_too_little = settings.slack > 1 && error > tolerance_;
        if (!std::isfinite(error) || was_asked_too_little || (best_ && error > best_->error)) {
            return;
        }
        const auto solve = [&] {
            spent_ += calls;
            colnew_.solve(problem_, eps_, tolerance_, settings);
        };
        const Trial trial{settings, error, least_seconds(solve, 2, 0.01), calls};
        if (!best_ || std::tie(error, trial.seconds) < std::tie(best_->error, best_->seconds)) {
            best_ = trial;
        }
    }

    Colnew& colnew_;
    const PeerProblem& problem_;
    const Reference& reference_;
    double eps_;
    double tolerance_;
    SettingsSpace space_;
    std::mt19937 random_;
    std::set<std::pair<std::string, long>> tried_;
    long spent_ = 0;
    std::optional<Trial> best_;
};

/// COLNEW is asked for the tolerance itself. A wide search takes some seconds more.
inline std::optional<Colnew::Settings> best_settings(Colnew& colnew, const PeerProblem& problem,
                                                     const Reference& reference, double eps,
                                                     double tolerance, bool is_wide = false) {
    constexpr long effort = 5'000'000;  // two or three seconds in all
    SettingsSearch search(colnew, problem, reference, eps, tolerance, false);
    const std::optional<Colnew::Settings> best = search.run(effort);
    return is_wide ? search.run_widely(effort) : best;
}

}  // namespace bench

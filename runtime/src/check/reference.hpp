// The true error of each file, with a reference as precise as that takes.
#pragma once

#include <algorithm>
#include <fmt/format.h>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include "check/interpolant.hpp"
#include "engine/ladder.hpp"

namespace layerbound::cli {

struct Verdict {
    std::vector<detail::Gaps> gaps;  // for each file
    std::shared_ptr<const AnySolution> reference;
    Ball floor;          // at_most <= 1.005 at_least + floor
    std::string advice;  // if the floor is higher than was planned
};

/// The floor is five digits below the last one of the data, or of a double.
inline long floor_digits(const std::vector<Interpolant>& files) {
    long digits = 17;
    for (const Interpolant& file : files) {
        digits = std::max(digits, file.u_digits());
    }
    return std::min<long>(digits + 5, most_tolerance_digits);
}

/// Data that are all 0 have no scale, so the solution lends its own.
inline Ball size_of_data(const std::vector<Interpolant>& files, Engine& engine) {
    Ball size;
    for (const Interpolant& file : files) {
        size = larger(size, file.size());
    }
    if (is_zero(size)) {
        size = engine.solve({{}, {}, power_of_ten(-3), {}, {}, false}).u->size();
    }
    return is_zero(size) ? Ball(1) : size;
}

inline Verdict measure_files(const FormulaProblem& problem, const Domain& domain,
                             const std::vector<Interpolant>& files,
                             const std::optional<Precision>& fixed) {
    const long digits = floor_digits(files);
    Ladder ladder(problem, domain, fixed, digits + 3 + domain.layer_digits - domain.offset_digits);
    Verdict verdict;
    std::optional<Shortfall> shortfall;
    const auto attempt = [&](Engine& engine) {
        const Ball size = size_of_data(files, engine);
        verdict.floor = upper_end(larger(verdict.floor, size * power_of_ten(-digits)));
        while (verdict.gaps.size() < files.size()) {
            const Interpolant& file = files[verdict.gaps.size()];
            show_progress("measuring the error of " + file.name());
            const Measurement result = engine.measure(file.curve(engine.outflow_is_right()), size,
                                                      Ball(1) / Ball(200), verdict.floor);
            verdict.reference = result.reference.u;
            shortfall = result.reference.shortfall;
            if (!result.gaps) {
                return false;
            }
            verdict.gaps.push_back(*result.gaps);
        }
        return true;
    };
    while (!ladder.run(attempt)) {
        const Ball reached = verdict.reference->bound();
        const bool is_round_off =
            shortfall == Shortfall::precision || shortfall == Shortfall::stalled;
        if (!is_round_off || !ladder.climb(reached, verdict.floor)) {
            verdict.floor = scaled(larger(verdict.floor, reached), 6);
            verdict.advice = is_round_off ? ladder.advice() : "No better reference could be proven";
        }
    }
    return verdict;
}

}  // namespace layerbound::cli

// A certificate's sweeps, checked, with their numbers taken as exact and their first and last steps
// reaching to the true ends.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/system/bound/sweep.hpp>
#include <layerbound/system/verify/certificate.hpp>
#include <layerbound/system/verify/exact_system.hpp>
#include <vector>

namespace layerbound::detail {

template <AnyBall Number>
struct ExactSweeps {
    Sweeps<Number> sweeps;
    std::array<std::vector<Ball>, 2> edges;  // of each sweep's steps, from left to right
    Fineness fineness;  // of the models that only have to be well below the defect

    ExactSweeps(const ExactSystem& exact, const SystemCertificate& certificate) {
        const std::size_t terms = certificate.sweeps[from_left].terms;
        require_of_certificate(1 <= terms && terms <= most_sweep_terms &&
                                   terms == certificate.sweeps[from_right].terms &&
                                   1 <= certificate.defect_digits &&
                                   certificate.defect_digits <= most_defect_digits,
                               "sweeps of a degree and an accuracy within the limits");
        // A thousandth of the defect is left to the models that only need a few digits.
        fineness = {terms + 4, certificate.defect_digits * 10 / 3 + 10};
        for (const std::size_t side : {from_left, from_right}) {
            take(exact, certificate.sweeps[side], side);
        }
    }

    /// A double may be too short for their range.
    [[nodiscard]] bool are_finite() const {
        return std::ranges::all_of(sweeps, [](const Sweep<Number>& sweep) {
            return std::ranges::all_of(sweep.coefficients,
                                       [](const Number& a) { return is_finite(a); });
        });
    }

    /// Of a step, counted as the sweep took them.
    [[nodiscard]] const Ball& edge(std::size_t side, std::size_t step, bool at_left) const {
        return edges[side][(side == from_left ? step : sweeps[side].steps - 1 - step) +
                           (at_left ? 0 : 1)];
    }

private:
    // Both are past what any search uses.
    static constexpr std::size_t most_sweep_terms = 64;
    static constexpr int most_defect_digits = 100;

    void take(const ExactSystem& exact, const SweepData& data, std::size_t side) {
        const std::size_t n = exact.size;
        const std::size_t steps = data.places.size() + 1;
        const std::size_t rows = exact.ends[side].conditions;
        require_of_certificate(
            data.rows == rows && data.pivots.size() == steps * rows &&
                std::ranges::all_of(data.pivots, [n](std::size_t pivot) { return pivot < n; }) &&
                data.coefficients.size() == steps * rows * n * data.terms &&
                data.turns.size() == steps * rows * rows &&
                (rows == 0 || data.scales.size() == steps * n),
            "sweeps with a row for each condition, and all the numbers of each step");
        require_of_certificate(
            data.coefficients.are_finite() && data.turns.are_finite() && data.scales.are_finite(),
            "sweeps whose numbers are finite");
        const Bits bits = std::max<Bits>(64, std::min(exact.bits, 2 * fineness.bits + 32));
        // Any T will do, so a number that is too long for the ball is replaced by its rounding.
        const auto rounded = [bits](const ExactNumbers& numbers) {
            std::vector<Number> result;
            result.reserve(numbers.size());
            for (std::size_t k = 0; k < numbers.size(); ++k) {
                result.push_back(midpoint(numbers.at<Number>(k, bits)));
            }
            return result;
        };
        sweeps[side] = {rows,
                        n,
                        data.terms,
                        steps,
                        data.pivots,
                        rounded(data.coefficients),
                        rounded(data.turns),
                        rounded(data.scales)};
        std::vector<Ball>& own = edges[side];
        own.reserve(steps + 1);
        own.push_back(exact.left());
        for (std::size_t k = 0; k + 1 < steps; ++k) {
            own.push_back(data.places.at(side == from_left ? k : steps - 2 - k, exact.bits));
        }
        own.push_back(exact.right());
        require_of_certificate(is_ascending(own), "steps that are in order within the interval");
    }
};

}  // namespace layerbound::detail

// Values as text, with a bound that covers the text: |printed - true| is at most the solution's
// bound plus |printed - the solution's exact value|.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>
#include "print/points.hpp"

namespace layerbound::runtime {

/// For the k-th shown quantity.
class ValuePrinter {
public:
    /// Printing adds at most 3% to the bound, and less where that decides whether it is allowed.
    ValuePrinter(const SolutionData& solution, std::size_t k,
                 const std::vector<std::vector<Sample>>& tables)
        : k_(k) {
        constexpr long units_in_bound = 25;  // half a unit is then at most 2% of it
        constexpr int most_further_digits = 12;
        const Ball bound = solution.u->bound(solution.shown[k]).value();
        const std::optional<Ball>& allowed = solution.allowed[k];
        const Ball unit = bound / Ball(units_in_bound);
        // A useless bound still leaves three digits.
        const long usual = std::min(
            decade(unit), decade(solution.u->size(solution.shown[k])) - (is_zero(unit) ? 17 : 2));
        for (int more = 0; more <= most_further_digits; more += 2) {
            place_ = usual - more;
            // Half a unit at least, so that the bound does not depend on the choice of points.
            Ball error = is_zero(unit) ? Ball(0) : scaled(power_of_ten(place_), -1);
            for (const std::vector<Sample>& table : tables) {
                for (const Sample& sample : table) {
                    const Ball& value = sample.values[k];
                    const Ball shown = detail::decimal_ball(text(sample), value.bits() + 64);
                    error = larger(error, size_of(shown - value));
                }
            }
            bound_ = scientific(bound + error, 3 + more, Round::up);
            meets_tolerance_ = !allowed || bound_value() <= *allowed;
            if (meets_tolerance_ || !(bound < *allowed)) {
                break;
            }
        }
    }

    [[nodiscard]] std::string text(const Sample& sample) const {
        return DecimalText(sample.values[k_], place_).plain();
    }

    [[nodiscard]] const std::string& bound() const { return bound_; }
    [[nodiscard]] Ball bound_value() const { return detail::decimal_ball(bound_, 128); }
    [[nodiscard]] bool meets_tolerance() const { return meets_tolerance_; }

private:
    std::size_t k_;
    long place_ = 0;
    std::string bound_;
    bool meets_tolerance_ = false;
};

}  // namespace layerbound::runtime

// Values as text, with a bound that covers the text: |printed - true| is at most the solution's
// bound plus |printed - the solution's exact value|.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>
#include "engine/engine.hpp"
#include "solve/points.hpp"

namespace layerbound::cli {

/// The largest bound that meets the job's tolerances, if it has any. The true max |u| is at least
/// size - bound.
inline std::optional<Ball> allowed_bound(const SolveJob& job, const AnySolution& u) {
    if (const std::optional<Ball>& relative = job.relative_tolerance) {
        return larger(job.tolerance.value_or(Ball(0)),
                      *relative * u.size() / (Ball(1) + *relative));
    }
    return job.tolerance;
}

class ValuePrinter {
public:
    /// Printing adds at most 3% to the bound, and less where that decides whether `allowed` is met.
    ValuePrinter(const AnySolution& u, std::initializer_list<const std::vector<Value>*> lists,
                 const std::optional<Ball>& allowed) {
        const Ball unit = u.bound() / Ball(25);
        // A useless bound still leaves three digits.
        const long usual = std::min(decade(unit), decade(u.size()) - (is_zero(unit) ? 17 : 2));
        for (int more = 0; more <= 12; more += 2) {
            place_ = usual - more;
            // Half a unit at least, so that the bound does not depend on the choice of points.
            Ball error = is_zero(unit) ? Ball(0) : scaled(power_of_ten(place_), -1);
            for (const std::vector<Value>* values : lists) {
                for (const Value& value : *values) {
                    const Ball shown = detail::decimal_ball(text(value), value.u.bits() + 64);
                    error = larger(error, size_of(shown - value.u));
                }
            }
            bound_ = scientific(u.bound() + error, 3 + more, Round::up);
            meets_tolerance_ = !allowed || detail::decimal_ball(bound_, 128) <= *allowed;
            if (meets_tolerance_ || !(u.bound() < *allowed)) {
                break;
            }
        }
    }

    [[nodiscard]] std::string text(const Value& value) const {
        return DecimalText(value.u, place_).plain();
    }

    [[nodiscard]] const std::string& bound() const { return bound_; }
    [[nodiscard]] bool meets_tolerance() const { return meets_tolerance_; }

private:
    long place_ = 0;
    std::string bound_;
    bool meets_tolerance_ = false;
};

}  // namespace layerbound::cli

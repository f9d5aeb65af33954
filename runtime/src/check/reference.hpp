// A proven solution that is sharpened until the true error of a curve shows.
#pragma once

#include <functional>
#include <layerbound/enclose/gauge.hpp>
#include <layerbound/runtime/check.hpp>
#include <optional>
#include <string>
#include <utility>
#include "check/interpolant.hpp"
#include "solution_data.hpp"

namespace layerbound::runtime {

class Reference {
public:
    /// It is of the first quantity that is shown, and its errors are wanted down to `digits` below
    /// the size of that. The problem and the reporter must outlive it.
    Reference(const Problem& problem, const CheckRequest& request, long digits, Reporter& reporter)
        : domain_(problem.data().domain),
          job_{.guess = request.guess ? request.guess->data().u : nullptr},
          reporter_(reporter),
          // The rounding of the far end is priced with the slope in the layer.
          solver_(problem.data(),
                  {{request.show.empty() ? problem.unknowns()[0] : request.show[0]}, request.from},
                  fixed_precision(request.precision),
                  digits + lost_digits + domain_.layer_digits - domain_.offset_digits, reporter) {}

    [[nodiscard]] const Job& job() const { return job_; }

    /// What the last measurement compared with, or the best that could be proven.
    [[nodiscard]] const BestResult& found() const { return found_.value(); }

    /// About max |u|. `tolerance` is enough for the first solve, if this is that.
    Ball size(const Ball& tolerance) {
        if (!found_) {
            solve(tolerance, scaled(Ball(1), detail::first_reference_exponent));
        }
        return found_->answer.u->size(found().shown[0]);
    }

    /// As `detail::enclose_gaps`, after `size`. None if no reference is good enough.
    std::optional<detail::TrueGaps> measure(const Interpolant& data, const Ball& accuracy,
                                            const Ball& floor) {
        const auto curve = [&](Bits bits) {
            detail::Curve own = data.curve(bits);
            own.cell = [&, cells = own.cells, cell = own.cell](std::size_t i) {
                constexpr std::size_t cells_per_report = 64;
                if (i % cells_per_report == 0) {
                    reporter_.report({Progress::Stage::measuring, i, cells, cells, data.name()});
                }
                return cell(i);
            };
            return own;
        };
        const auto sharpen = [this](const Ball& wanted) {
            solve(wanted, std::nullopt);
            if (!found_->worst.is_met()) {
                throw OutOfReach();
            }
            return proven();
        };
        try {
            return enclose_gaps(curve, {domain_.left_end, domain_.right_end}, accuracy, floor,
                                proven(), sharpen);
        } catch (const OutOfReach&) {
            return std::nullopt;
        }
    }

    /// Why the last measurement failed.
    [[nodiscard]] Reason advice() const {
        return detail::is_round_off(found().answer.shortfall)
                   ? solver_.choice().advice()
                   : Reason::of("No better reference could be proven");
    }

private:
    static constexpr long lost_digits = 3;  // by the solve and its proof

    struct OutOfReach : std::exception {};

    [[nodiscard]] detail::ProvenCurve proven() const {
        return found().answer.u->curve(found().shown[0]);
    }

    void solve(const std::optional<Ball>& tolerance, const std::optional<Ball>& relative) {
        job_.tolerance = tolerance;
        job_.relative_tolerance = relative;
        found_ = solver_.solve(job_);
        job_.guess = found_->answer.u;
    }

    Domain domain_;
    Job job_;
    Reporter& reporter_;
    Solver solver_;
    std::optional<BestResult> found_;
};

}  // namespace layerbound::runtime

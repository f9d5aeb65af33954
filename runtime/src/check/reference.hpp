// A proven solution that is sharpened until the true error of a curve shows.
#pragma once

#include <functional>
#include <layerbound/enclose/gauge.hpp>
#include <layerbound/runtime/check.hpp>
#include <optional>
#include <string>
#include <utility>
#include "check/interpolant.hpp"
#include "search/names.hpp"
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
          name_(request.show.empty() ? problem.unknowns()[0] : request.show[0]),
          // The rounding of the far end is priced with the slope in the layer.
          solver_(problem.data(), {{name_}, request.from}, fixed_precision(request.precision),
                  digits + lost_digits + domain_.layer_digits - domain_.offset_digits, reporter) {}

    /// It is the reference for as long as it will do, and any better one must be close to it.
    void start_with(const Solution& solution) {
        const SolutionData& given = solution.data();
        const Summary& summary = given.summary;
        given_ = solution;
        if (summary.engine == Summary::Engine::general) {
            job_.guess = given.u;
        }
        const std::optional<std::size_t> quantity = index_of(given.u->names(), name_);
        if (summary.is_certified && quantity && given.u->bound(*quantity)) {
            const EngineResult answer{.u = given.u,
                                      .method = summary.method,
                                      .outflow = summary.outflow,
                                      .is_unique_everywhere = summary.is_unique_everywhere};
            found_ = {answer,
                      summary.precision,
                      WorstBound::of({.shown = {*quantity}}, *given.u),
                      {*quantity}};
        }
    }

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
        if (given_ && !found_->answer.is_unique_everywhere) {
            require_same_branch(*given_->data().u, *found_->answer.u);
        }
    }

    /// Where Newton's method fails from a guess, the search goes on by other ways.
    void require_same_branch(const Approximation& given, const Approximation& better) const {
        constexpr long rough_bits = 20;  // rough values are good to far more of the size
        for (const std::string& unknown : given_->problem().unknowns()) {
            const std::size_t was = index_of(given.names(), unknown).value();
            const std::size_t is = index_of(better.names(), unknown).value();
            if (!given.bound(was) || !better.bound(is)) {
                continue;
            }
            const Ball room =
                *given.bound(was) + *better.bound(is) + scaled(given.size(was), -rough_bits);
            for (std::size_t i = 0; i <= given.cells(); ++i) {
                const Ball x = given.node(i);
                if (magnitude(given.rough_value(was, x) - better.rough_value(is, x)) > room) {
                    throw Unsupported(
                        "the given solution is not accurate enough for these data, "
                        "and Newton's method led from it to another one; solve with "
                        "a smaller tolerance, and give that");
                }
            }
        }
    }

    Domain domain_;
    Job job_;
    Reporter& reporter_;
    std::string name_;  // of the quantity
    Solver solver_;
    std::optional<Solution> given_;
    std::optional<BestResult> found_;
};

}  // namespace layerbound::runtime

// Finds a rough solution: by Newton's method on the problem as stated, and failing that by
// continuation. The easier problems are the user's family, or those with u^(m) = theta f in place
// of u^(m) = f, which is the same as raising eps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <layerbound/system/problem/moving_form.hpp>
#include <layerbound/system/solve/continuation.hpp>
#include <layerbound/system/solve/failures.hpp>
#include <layerbound/system/solve/first_guess.hpp>
#include <layerbound/system/solve/marching.hpp>
#include <layerbound/system/solve/options.hpp>
#include <layerbound/system/solve/rough_solver.hpp>
#include <optional>
#include <string>
#include <utility>

namespace layerbound::detail {

/// The form and the work must outlive it.
template <Scalar Real>
class RoughSearch {
public:
    RoughSearch(const SystemForm<Real>& form, Roughness<Real> roughness, Work& work)
        : form_(&form), roughness_(std::move(roughness)), work_(&work) {}

    /// From `start` if there is one, and else from the system's guesses.
    Trajectory<Real> operator()(std::optional<Trajectory<Real>> start, const SystemFamily& family) {
        const bool is_one_sided =
            form_->ends[0].conditions.count == 0 || form_->ends[1].conditions.count == 0;
        RoughSolver<Real> solver(*form_, roughness_, *work_);
        if (is_one_sided && !form_->system.is_affine) {
            const Trajectory<Real> y = Marcher<Real>(*form_, roughness_.degree, roughness_.accuracy,
                                                     *work_)(roughness_.max_cells);
            return solver.merged(y);
        }
        if (family && !form_->system.is_affine) {
            return follow(family, std::move(start));
        }
        if (start && solver.step(*start, firm)) {
            return std::move(*start);
        }
        for (const StartShape shape : start_shapes(form_->system)) {
            if (std::optional<Trajectory<Real>> y = from_guess(solver, shape)) {
                return std::move(*y);
            }
            if (stuck_) {
                break;
            }
        }
        // Newton's method creeps down an exponential, and a solution may lie past the fold.
        solver.ease(0);
        for (const StartShape shape : start_shapes(form_->system)) {
            Trajectory<Real> y = solver.sampled(FirstGuess<Real>(*form_, shape));
            if (!work_->is_used_up() && solver.step(y, stubborn)) {
                return y;
            }
        }
        if (!vanishing_.empty()) {
            throw NoConvergence("Newton's method found no solution. " + vanishing_,
                                NoConvergence::Cause::undefined);
        }
        if (stuck_) {
            std::rethrow_exception(stuck_);
        }
        throw_no_start(*form_, !has_started_, solver.undefined_at());
    }

private:
    static constexpr Patience quick{10, 16};  // within continuation
    static constexpr Patience firm{30, 1000};
    static constexpr Patience stubborn{200, 100'000'000};  // where nothing easier is left
    /// The fastest rate times the length of the interval, in a problem that has no layers.
    static constexpr int mild = 10;

    std::optional<Trajectory<Real>> from_guess(RoughSolver<Real>& solver, StartShape shape) {
        solver.ease(0);
        Trajectory<Real> y = solver.sampled(FirstGuess<Real>(*form_, shape));
        if (form_->system.is_affine) {
            solver.step(y, firm);  // if it fails, the driver finds out why
            return y;
        }
        if (shape == StartShape::lowest) {
            vanishing_ = vanishing_divisor(*form_, y);
        }
        if (!solver.is_defined_on(y)) {
            return std::nullopt;
        }
        if (solver.step(
                y, has_guess(form_->system) || solver.stiffness(y) < Real(mild) ? firm : quick)) {
            return y;
        }
        // Lowers theta until no mode is fast, and then in growing strides until Newton converges.
        constexpr int most_tries = 6;
        double log_theta = 0;
        for (int tries = 0; tries < most_tries && !work_->is_used_up(); ++tries) {
            log_theta = calmed(solver, y, log_theta - std::ldexp(1.0, tries));
            if (solver.step(y, tries < 2 ? firm : stubborn)) {
                return raise_theta(solver, std::move(y), log_theta);
            }
        }
        has_started_ = has_started_ || !solver.has_met_undefined();
        return std::nullopt;
    }

    double calmed(RoughSolver<Real>& solver, const Trajectory<Real>& y, double log_theta) const {
        for (Real before(0);;) {
            solver.ease(log_theta);
            const Real stiffness = solver.stiffness(y);
            // A mode that theta does not touch stays as fast as it is.
            const bool is_falling =
                before == Real(0) || stiffness < Real(before * ratio<Real>(19, 20));
            if (stiffness <= Real(mild) || !is_falling) {
                return log_theta;
            }
            before = stiffness;
            log_theta -= std::max(1.0, convert<double>(math::log(stiffness / Real(mild))));
        }
    }

    std::optional<Trajectory<Real>> raise_theta(RoughSolver<Real>& solver, Trajectory<Real> y,
                                                double log_theta) {
        const auto attempt = [&](double part) {
            solver.ease((1 - part) * log_theta);
            report("theta = " + quote(std::exp((1 - part) * log_theta), 3));
            return solver.step(y, quick, part < 1);
        };
        // The strides start at a factor of e, and end at a change of a thousandth.
        const double reached = walk_twice(-1 / log_theta, -1e-3 / log_theta, attempt);
        if (reached < 1) {
            const double theta = std::exp((1 - reached) * log_theta);
            solver.ease((1 - reached) * log_theta);
            stuck_ = solver.blamed(
                y, {"Newton's method found no solution. With the highest derivatives' formulas "
                    "multiplied by theta, continuation toward theta = 1 ended at " +
                        quote(theta, 4) + ending(),
                    NoConvergence::Cause::stuck, theta});
            return std::nullopt;
        }
        return y;
    }

    Trajectory<Real> follow(const SystemFamily& family, std::optional<Trajectory<Real>> start) {
        FamilyForms<Real> member(*family, *form_);
        Trajectory<Real> y = RoughSearch(member(0), roughness_, *work_)(std::move(start), {});
        const auto attempt = [&](double part) {
            report(quote(100 * part, 3) + "% of the way");
            const SystemForm<Real>& form = member(part);
            return RoughSolver<Real>(form, roughness_, *work_).step(y, quick, part < 1);
        };
        const double reached = walk_twice(1.0 / 16, 1e-5, attempt);
        if (reached < 1) {
            const SystemForm<Real>& last = member(reached);
            std::rethrow_exception(
                RoughSolver<Real>(last, roughness_, *work_)
                    .blamed(y, {"Newton's method found no solution. Continuation ended after " +
                                    quote(100 * reached, 4) + "% of the way" + ending(),
                                NoConvergence::Cause::family, reached}));
        }
        return y;
    }

    /// A sensitive problem can stop a rough walk, so a finer one goes on from there.
    template <class Attempt>
    double walk_twice(double stride, double least_stride, const Attempt& attempt) {
        constexpr int refinement = 1000;
        double reached = walk(0, stride, least_stride, *work_, attempt);
        if (reached < 1) {
            roughness_.accuracy /= Real(refinement);
            reached = walk(reached, stride / 4, least_stride, *work_, attempt);
        }
        work_->progress = {Stage::solving};
        return reached;
    }

    void report(std::string place) {
        work_->progress.stage = Stage::continuing;
        work_->progress.value = std::move(place);
    }

    [[nodiscard]] std::string ending() const {
        return work_->is_used_up() ? ", at the limit on its work; try a guess"
                                   : ", as at a fold or at the edge of a formula's domain. There "
                                     "may be no solution; if there is one, try a guess";
    }

    const SystemForm<Real>* form_;
    Roughness<Real> roughness_;
    Work* work_;
    bool has_started_ = false;  // without meeting a formula that is not finite
    std::string vanishing_;
    std::exception_ptr stuck_;  // why continuation ended
};

}  // namespace layerbound::detail

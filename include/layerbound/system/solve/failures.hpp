// How the general engine fails. Each exception has its cause as data, for a caller to act on.
#pragma once

#include <algorithm>
#include <layerbound/adapt/shortfall.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/system/bound/result.hpp>
#include <layerbound/system/solve/exact_trajectory.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

/// Newton's method found no solution. There may be none, or it may need a guess.
class NoConvergence : public Error {
public:
    enum class Cause {
        undefined,  // a formula is not finite on the start, near x = `reached`
        diverged,   // no eased problem converged either
        stuck,      // continuation in theta ended at `reached`, as at a fold
        family,     // continuation in the given family ended at the part `reached`
        blow_up,    // marching ended at x = `reached`
    };

    NoConvergence(const std::string& message, Cause cause, double reached = 0)
        : Error(message), cause_(cause), reached_(reached) {}

    [[nodiscard]] Cause cause() const { return cause_; }
    [[nodiscard]] double reached() const { return reached_; }

private:
    Cause cause_;
    double reached_;
};

/// No bound can be given, and more precision would not help.
class NoBound : public Unsupported {
public:
    NoBound(const std::string& message, detail::NoBoundCause failure)
        : Unsupported(message), failure_(failure) {}

    [[nodiscard]] detail::NoBoundCause obstacle() const { return failure_; }

private:
    detail::NoBoundCause failure_;
};

namespace detail {

/// No bound can be given in this scalar type, and a wider one may do.
class NeedsWiderType : public NeedsPrecision {
public:
    NeedsWiderType(const std::string& message, NoBoundCause failure,
                   std::shared_ptr<const ExactTrajectory> start = nullptr)
        : NeedsPrecision(message), failure_(failure), start_(std::move(start)) {}

    [[nodiscard]] NoBoundCause cause() const { return failure_; }
    /// The best that was found, for the next type to start from. It may be null.
    [[nodiscard]] const std::shared_ptr<const ExactTrajectory>& start() const { return start_; }

private:
    NoBoundCause failure_;
    std::shared_ptr<const ExactTrajectory> start_;
};

/// Whether a constant within the system is too large for the type.
template <Scalar Real>
bool has_overflow(const FirstOrderSystem& system) {
    Tape tape;
    for (const auto& list : {formulas_of(system.components, &Component::slope),
                             system.ends[0].conditions, system.ends[1].conditions}) {
        for (const Formula& formula : list) {
            tape.add(formula);
        }
    }
    std::vector<Formula> constants;
    for (const Tape::Step& step : tape.steps()) {
        if (step.formula.node().is_constant()) {
            constants.push_back(step.formula);
        }
    }
    return std::ranges::any_of(Program<Real>(constants).registers(), [](const Real& value) {
        return !is_finite(value) && !is_nan(value);
    });
}

/// A sentence on a factor of a highest derivative that has both signs on `y`, or nothing.
template <Scalar Real>
std::string vanishing_divisor(const SystemForm<Real>& form, const Trajectory<Real>& y) {
    for (const Formula& divisor : form.system.divisors) {
        const Program<Real> program({divisor}, 1 + form.size);
        Evaluator<Real> evaluator(program);
        const auto at = [&](std::size_t node) {
            for (std::size_t j = 0; j < form.size; ++j) {
                evaluator.input(1 + j) = y.components[j].nodal[node];
            }
            return evaluator(y.nodes[node]);
        };
        if (const Real first = at(0); Real(first * at(y.cells())) <= Real(0)) {
            return "The factor of a highest derivative, " + excerpt(divisor) +
                   ", vanishes on its start. If it does on the solution too, that is not "
                   "supported; if not, give a guess";
        }
    }
    return {};
}

/// For when Newton's method could take no step, from any start.
template <Scalar Real>
[[noreturn]] void throw_no_start(const SystemForm<Real>& form, bool is_undefined, const Real& x) {
    if (!is_undefined) {
        throw NoConvergence(
            "Newton's method found no solution, not even of an eased problem. There may be none, "
            "or no isolated one; if there is, try a guess that is closer to it",
            NoConvergence::Cause::diverged);
    }
    if (has_overflow<Real>(form.system)) {
        throw NeedsWiderType(
            "a constant of the problem overflows at this precision; more precision may help",
            NoBoundCause::precision);
    }
    const std::string place = form.system.variable + " = " + quote(x, 6);
    throw NoConvergence(form.system.is_affine
                            ? "the equations or the conditions are not finite near " + place +
                                  "; end the interval where they still are"
                            : "Newton's method found no solution, since a formula or its "
                              "derivative is not finite near " +
                                  place +
                                  ". Give a guess on which they are; a root of an unknown that "
                                  "reaches 0 is not supported",
                        NoConvergence::Cause::undefined, convert<double>(x));
}

template <Scalar Real>
using SystemToleranceNotMet = MissedWith<SystemSolution<Real>>;

}  // namespace detail
}  // namespace layerbound

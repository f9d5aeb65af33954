// One step of a search: from the solution of a nearby problem to a resolved one of this problem,
// with few digits and few cells.
#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <layerbound/system/solve/adaptive_newton.hpp>
#include <layerbound/system/solve/failures.hpp>
#include <layerbound/system/solve/first_guess.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
struct Roughness {
    // The mesh that this degree needs for this accuracy is about the one that any plan needs.
    std::size_t degree = 6;
    Real accuracy = ratio<Real>(1, 100'000);
    std::size_t max_cells = 0;
};

/// Its arguments must outlive it.
template <Scalar Real>
class RoughSolver {
public:
    RoughSolver(const SystemForm<Real>& form, const Roughness<Real>& roughness, Work& work)
        : roughness_(&roughness), work_(&work), newton_(form, roughness.degree, work) {
        aim(false);
    }

    void ease(double log_theta) { newton_.ease(math::exp(convert<Real>(log_theta))); }
    Real stiffness(const Trajectory<Real>& y) { return newton_.stiffness(y); }
    [[nodiscard]] const Real& undefined_at() const { return newton_.undefined_at(); }
    [[nodiscard]] bool has_met_undefined() const { return newton_.end() == NewtonEnd::undefined; }
    bool is_defined_on(const Trajectory<Real>& y) { return newton_.is_defined_on(y); }

    /// On a mesh that resolves it, since the shape of a guess chooses among solutions.
    Trajectory<Real> sampled(const FirstGuess<Real>& guess) {
        constexpr std::size_t guess_cells = 400;
        const auto scheme = [&](std::vector<Real> nodes) {
            return Candidate<Real>{std::make_shared<const Trajectory<Real>>(
                guess.on(std::move(nodes), newton_.resampler()))};
        };
        const auto estimate = [&](const Candidate<Real>& one) {
            return newton_.tails()(*one.y, nullptr);
        };
        std::vector<Real> nodes = first_nodes(newton_.form());
        if (!has_guess(newton_.form().system)) {
            return guess.on(std::move(nodes), newton_.resampler());
        }
        newton_.aim({ratio<Real>(1, 10'000), Real(0)});
        StopRule<Real> rule({Real(1)}, guess_cells, 0);
        return *adapt(std::move(nodes), static_cast<int>(newton_.degree()), scheme, estimate, rule)
                    .best.y;
    }

    /// Replaces `y` if it succeeds. A problem on the way needs less accuracy than the last one.
    bool step(Trajectory<Real>& y, const Patience& patience, bool is_on_the_way = false) {
        aim(is_on_the_way);
        auto start = std::make_shared<Trajectory<Real>>(y);
        std::vector<Real> nodes = stretch_to(newton_.form(), *start);
        nodes = limited(newton_.form(), newton_.graded(*start, std::move(nodes)),
                        roughness_->max_cells);
        const std::size_t most =
            growth * nodes.size() +
            (is_on_the_way
                 ? spare_cells
                 : work_->cells_left<Real>(y.size() * (newton_.degree() + 1), usual_passes));
        StopRule<Real> rule({Real(1)}, std::min(most, roughness_->max_cells), 0);
        const auto outcome = newton_.run(start, std::move(nodes), patience, rule);
        const Trajectory<Real>& found = *outcome.best.y;
        const bool is_resolved =
            Real(outcome.state.bound * newton_.tails().leading()) < ratio<Real>(1, 100);
        is_too_thin_ = outcome.shortfall == Shortfall::precision && !is_resolved;
        // The driver reports the caller's own limit, and what is wrong with a linear problem.
        const bool is_excused =
            newton_.form().system.is_affine ||
            (outcome.shortfall == Shortfall::cell_limit && most >= roughness_->max_cells);
        if (newton_.end() != NewtonEnd::converged ||
            (outcome.shortfall && !is_resolved && !is_excused)) {
            return false;
        }
        y = merged(found);
        return true;
    }

    Trajectory<Real> merged(const Trajectory<Real>& y) {
        return newton_.resampler().moved(y, newton_.merged(y));
    }

    /// The nodes that `y` needs, of those that it has.
    std::vector<Real> thinned(const Trajectory<Real>& y, std::vector<Real> nodes) {
        return newton_.merged(newton_.resampler().moved(y, std::move(nodes)));
    }

    /// The failure, unless it may be the scalar type that keeps a search from getting past `y`.
    std::exception_ptr blamed(const Trajectory<Real>& y, const NoConvergence& failure) {
        constexpr int least_numbers = 1000;  // in a cell
        if (work_->is_used_up()) {
            return std::make_exception_ptr(failure);
        }
        const Real& epsilon = newton_.form().epsilon;
        for (std::size_t i = 0; i < y.cells(); ++i) {
            is_too_thin_ = is_too_thin_ ||
                           y.width(i) < Real(Real(least_numbers) * epsilon * magnitude(y.nodes[i]));
        }
        if (is_too_thin_) {
            return std::make_exception_ptr(
                NeedsWiderType("a layer is too thin for this precision", NoBoundCause::precision));
        }
        if (newton_.is_ill_conditioned(y)) {
            return std::make_exception_ptr(
                NeedsWiderType("the problem is singular, or too ill-conditioned for this precision",
                               NoBoundCause::nearly_singular));
        }
        return std::make_exception_ptr(failure);
    }

private:
    /// A mesh that outgrows these is following a spurious solution, or the stride was too long.
    static constexpr std::size_t growth = 4;
    static constexpr std::size_t spare_cells = 200;
    static constexpr int usual_passes = 10;  // of Newton's method, on the last mesh and before it

    void aim(bool is_on_the_way) {
        constexpr int leniency = 30;
        const Real accuracy = roughness_->accuracy * Real(is_on_the_way ? leniency : 1);
        const bool is_affine = newton_.form().system.is_affine;
        newton_.aim({accuracy, is_affine ? Real(0) : slope_accuracy(accuracy)});
    }

    const Roughness<Real>* roughness_;
    const Work* work_;
    AdaptiveNewton<Real> newton_;
    bool is_too_thin_ = false;
};

}  // namespace layerbound::detail

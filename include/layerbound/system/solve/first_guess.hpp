// The trajectory that Newton's method starts from when no solution is at hand.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/nodes.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/resampler.hpp>
#include <layerbound/system/solve/lowest_polynomials.hpp>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

inline bool has_guess(const FirstOrderSystem& system) {
    return std::ranges::any_of(system.components,
                               [](const Component& one) { return one.guess.has_value(); });
}

/// Those that differ. A guess for every component leaves no choice.
inline std::vector<StartShape> start_shapes(const FirstOrderSystem& system) {
    if (std::ranges::all_of(system.components,
                            [](const Component& one) { return one.guess.has_value(); })) {
        return {StartShape::lowest};
    }
    return {StartShape::lowest, StartShape::lifted, StartShape::zero};
}

/// A few equal cells, and the break points.
template <Scalar Real>
std::vector<Real> first_nodes(const SystemForm<Real>& form) {
    constexpr std::size_t cells = 4;
    const auto parts = (cells + form.stretches.size() - 1) / form.stretches.size();
    std::vector<Real> nodes = subdivided(form.cuts(), static_cast<int>(parts));
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
}

/// The user's guesses, and the lowest polynomials for the rest. The form must outlive it.
template <Scalar Real>
class FirstGuess {
public:
    FirstGuess(const SystemForm<Real>& form, StartShape shape)
        : form_(&form),
          program_(guesses(form.system)),
          polynomials_(form, given_at(form.left), given_at(form.right), shape) {}

    [[nodiscard]] Trajectory<Real> on(std::vector<Real> nodes, Resampler<Real>& resampler) const {
        auto y = Trajectory<Real>::zero(std::move(nodes), form_->size, resampler.degree());
        Evaluator<Real> evaluator(program_);
        for (std::size_t cell = 0; cell < y.cells(); ++cell) {
            resampler.fit(y, cell, [&](const Real& from, const Real& offset, Real* values) {
                const Real at = from + offset;
                read(evaluator, at, values);
                polynomials_(Real(Real(at - form_->left) / form_->length()),
                             std::span(values, form_->size));
            });
        }
        return y;
    }

private:
    static std::vector<Formula> guesses(const FirstOrderSystem& system) {
        std::vector<Formula> formulas;
        for (const Component& component : system.components) {
            formulas.push_back(component.guess.value_or(Formula()));
        }
        return formulas;
    }

    /// The slope of a guess such as sqrt(x) is infinite at an end, which is no reason to refuse it.
    void read(Evaluator<Real>& evaluator, const Real& x, Real* values) const {
        evaluator(clamped(x, form_->left, form_->right));
        const bool is_end = x <= form_->left || x >= form_->right;
        for (std::size_t j = 0; j < form_->size; ++j) {
            values[j] = is_end && !is_finite(evaluator.output(j)) ? Real(0) : evaluator.output(j);
        }
    }

    [[nodiscard]] std::vector<Real> given_at(const Real& x) const {
        Evaluator<Real> evaluator(program_);
        std::vector<Real> values(form_->size, Real(0));
        read(evaluator, x, values.data());
        return values;
    }

    const SystemForm<Real>* form_;
    Program<Real> program_;
    LowestPolynomials<Real> polynomials_;
};

}  // namespace layerbound::detail

// No enclosure shows that sin(pi) is 0. Exact algebra may, within a limit on its work.
#pragma once

#include <layerbound/compiled.hpp>
#include <layerbound/expression/formula.hpp>

namespace layerbound::detail {

/// Each derivative costs several times the one before.
inline constexpr long most_exact_derivatives = 4;

/// Whether a derivative of a formula in x is shown to be 0 at a point.
LAYERBOUND_ONCE bool vanishes_exactly(Formula formula, long order, const Formula& at);

}  // namespace layerbound::detail

#ifdef LAYERBOUND_HAS_BODIES
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/expression/symbolic/algebra.hpp>
#include <string>

namespace layerbound::detail {

bool vanishes_exactly(Formula formula, long order, const Formula& at) {
    struct SmallWork : symbolic::WorkLimit {
        SmallWork() : WorkLimit(100'000) {}  // some milliseconds
        void exceed(const std::string& limit) const override { throw Unsupported(limit); }
    } work;
    if (order > most_exact_derivatives) {
        return false;
    }
    try {
        for (long count = 0; count < order; ++count) {
            work.steps_of(formula);
            formula = derivative(formula);
        }
        return symbolic::Algebra(work).of(substituted(formula, {at})) == symbolic::Algebra::zero;
    } catch (const Unsupported&) {
        return false;
    }
}

}  // namespace layerbound::detail
#endif

// The tolerance that a run aims for.
#pragma once

#include <layerbound/errors.hpp>
#include <layerbound/expression/setting.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/scalar/quote.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace layerbound::detail {

/// Without a tolerance: this, or as many roundings as a solve loses if the type is too short for
/// it.
inline constexpr std::string_view usual_tolerance = "1e-10";
inline constexpr int usual_roundings = 1000;

template <Scalar Real>
struct Goal {
    Real absolute = Real(0);
    Real relative = Real(0);

    /// From any options with a `tolerance` and a `relative_tolerance`.
    template <class Options>
    static Goal of(const Options& options) {
        const auto checked = [](const char* name, const std::optional<Setting<Real>>& given) {
            if (given && !(given->value() > Real(0) && is_finite(given->value()))) {
                throw InvalidInput(std::string(name) + " is " + quote(given->value()) +
                                   ", and must be positive at this precision");
            }
            return given ? given->value() : Real(0);
        };
        if (!options.tolerance && !options.relative_tolerance) {
            return {larger(round_decimal<Real>(usual_tolerance),
                           Real(usual_roundings) * machine_epsilon<Real>())};
        }
        return {checked("the tolerance", options.tolerance),
                checked("the relative tolerance", options.relative_tolerance)};
    }

    /// What an estimate aims for, since its proof is less sharp by about a tenth.
    [[nodiscard]] Goal before_proof() const {
        return {absolute * ratio<Real>(2, 3), relative * ratio<Real>(2, 3)};
    }

    /// The true max |u| is at least u_most - bound, so the bound has to be at most this.
    [[nodiscard]] Real tolerance(const Real& u_most) const {
        return larger(absolute, Real(u_most * relative / Real(Real(1) + relative)));
    }
};

}  // namespace layerbound::detail

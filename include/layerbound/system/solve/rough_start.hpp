// The search needs few digits, so it runs in double whatever the scalar type is. Only a problem
// that double cannot hold is searched in the wider type.
#pragma once

#include <concepts>
#include <layerbound/compiled.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/system/solve/plan.hpp>
#include <layerbound/system/solve/search.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <utility>

namespace layerbound::detail {

/// With each constant computed in this type first, since its parts may overflow a double.
template <Scalar Real>
FirstOrderSystem with_rounded_constants(FirstOrderSystem system) {
    const auto rounded = [](const Formula& part) -> std::optional<Formula> {
        if (!part.node().is_constant() || part.node().children.empty()) {
            return std::nullopt;
        }
        const Real value = evaluate<Real>(part);
        const double number = is_finite(value) ? convert<double>(value) : 0;
        return is_finite(value) && is_finite(number) ? Formula(number) : part;
    };
    for (Component& component : system.components) {
        component.slope = rebuilt(component.slope, rounded);
    }
    for (SystemEnd& end : system.ends) {
        end.conditions = rebuilt(end.conditions, rounded);
    }
    return system;
}

/// A parameter stays free only if double gets the digits of the constants that hold it.
template <Scalar Real>
SystemFamily with_rounded_constants(Family family) {
    const auto check = [](const Formula& part) {
        if (part.node().is_constant()) {
            constexpr long long least_accuracy = 100'000'000;  // the finer walk asks for 8 digits
            const Real wide = evaluate<Real>(part);
            const auto narrow = evaluate<double>(part);
            if (!is_finite(narrow) ||
                magnitude(wide) < Real(whole<Real>(least_accuracy) *
                                       magnitude(Real(wide - convert<Real>(narrow))))) {
                throw NeedsPrecision("double cannot compute " + excerpt(part));
            }
        }
        return keep_constants(part);
    };
    family.reduce = [check, exact = family.reduce](const Formula& value, bool is_free) {
        FirstOrderSystem system = with_rounded_constants<Real>(exact(value, is_free));
        if (is_free) {
            for_each_formula(system, [&](const Formula& formula) {
                rebuilt(at_value(system, formula, value), check);
            });
        }
        return system;
    };
    return std::make_shared<const Family>(std::move(family));
}

template <Scalar Real>
Trajectory<Real> searched(const SystemForm<Real>& form, std::optional<Trajectory<Real>> start,
                          const SystemFamily& family, long long max_cells, const Watcher& watcher) {
    Roughness<Real> roughness;
    roughness.max_cells = cell_limit(form, roughness.degree, max_cells);
    Work work(watcher);
    return RoughSearch<Real>(form, roughness, work)(std::move(start), family);
}

/// Finds the faint features and the first digits while they are cheap. It may fail without harm.
template <std::same_as<double> Real>
void polish(const SystemForm<Real>& form, Trajectory<Real>& y, long long max_cells,
            const Watcher& watcher) {
    constexpr std::size_t degree = 10;
    const std::size_t cells = std::min(4 * y.cells() + 100, cell_limit(form, degree, max_cells));
    const Roughness<Real> roughness{degree, 1e-10, cells};
    Work work(watcher);
    RoughSolver<Real>(form, roughness, work).step(y, {10, 16});
}

#ifdef LAYERBOUND_COMPILED
LAYERBOUND_EXTERN template struct SystemForm<double>;
LAYERBOUND_EXTERN template Trajectory<double> searched(const SystemForm<double>&,
                                                       std::optional<Trajectory<double>>,
                                                       const SystemFamily&, long long,
                                                       const Watcher&);
LAYERBOUND_EXTERN template void polish(const SystemForm<double>&, Trajectory<double>&, long long,
                                       const Watcher&);
#endif

template <Scalar To, Scalar From>
std::optional<Trajectory<To>> start_in(const SystemOptions<From>& options) {
    const Trajectory<From>* given = options.start.trajectory();
    return given == nullptr ? std::nullopt : std::optional(converted<To>(*given));
}

template <Scalar Real>
Trajectory<Real> rough_start(const SystemForm<Real>& form, const SystemOptions<Real>& options) {
    if constexpr (!std::same_as<Real, double>) {
        const bool is_wider = form.epsilon < convert<Real>(std::numeric_limits<double>::epsilon());
        try {
            const SystemForm<double> quick(is_wider ? with_rounded_constants<Real>(form.system)
                                                    : form.system);
            const SystemFamily family = options.family && is_wider
                                            ? with_rounded_constants<Real>(*options.family)
                                            : options.family;
            Trajectory<double> y = searched(quick, start_in<double>(options), family,
                                            options.max_cells, options.watcher);
            if (is_wider) {
                polish(quick, y, options.max_cells, options.watcher);
            }
            return converted<Real>(y);
        } catch (const NoConvergence& failure) {
            if (!is_wider || failure.cause() != NoConvergence::Cause::undefined) {
                throw;
            }
        } catch (const NeedsPrecision&) {
            if (!is_wider) {
                throw;
            }
        }
    }
    return searched(form, start_in<Real>(options), options.family, options.max_cells,
                    options.watcher);
}

}  // namespace layerbound::detail

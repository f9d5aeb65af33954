// From a precision to the engine that was compiled for it.
#pragma once

#include <layerbound/runtime/options.hpp>
#include <memory>
#include <utility>
#include "engine/engine.hpp"
#include "problem_data.hpp"

namespace layerbound::runtime {

#ifdef LAYERBOUND_HAS_QUAD
inline constexpr auto convection_in_34_digits = convection_in_quad;
inline constexpr auto general_in_34_digits = general_in_quad;
#else
inline constexpr auto convection_in_34_digits = convection_in_mpfr;
inline constexpr auto general_in_34_digits = general_in_mpfr;
#endif

template <class Make>
Make for_type(Precision::Type type, Make in_double, Make in_quad, Make in_mpfr) {
    if (type == Precision::Type::mpfr) {
        return in_mpfr;
    }
    return type == Precision::Type::binary64 ? in_double : in_quad;
}

inline std::unique_ptr<ConvectionEngine> convection_engine(const ProblemData& problem,
                                                           const Precision& precision,
                                                           detail::Watcher watcher) {
    const auto make =
        for_type(precision.type, convection_in_double, convection_in_34_digits, convection_in_mpfr);
    return make(problem.convection.value(),
                {problem.domain, precision.digits, std::move(watcher), problem.unknowns[0]});
}

inline std::unique_ptr<Engine> general_engine(const detail::FirstOrderSystem& system,
                                              const Domain& domain, const Precision& precision,
                                              detail::Watcher watcher) {
    const auto make =
        for_type(precision.type, general_in_double, general_in_34_digits, general_in_mpfr);
    return make(system, {domain, precision.digits, std::move(watcher)});
}

}  // namespace layerbound::runtime

// What can be asked of `solve`, and what it throws when it falls short.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <layerbound/adapt/goal.hpp>
#include <layerbound/adapt/shortfall.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/setting.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

enum class Method { collocation, extrapolation };

/// What an observer sees.
template <Scalar Real>
struct Pass {
    int number;  // from 1
    const Solution<Real>& solution;
};

/// A mesh, or an earlier solution to take it from.
template <Scalar Real>
class Start {
public:
    Start() = default;
    Start(const Mesh<Real>& mesh) : mesh_(mesh) {}
    Start(const PiecewisePolynomial<Real>& earlier) : mesh_(earlier.mesh()) {}

    [[nodiscard]] const std::optional<Mesh<Real>>& mesh() const { return mesh_; }

private:
    std::optional<Mesh<Real>> mesh_;
};

template <Scalar Real>
struct SolveOptions {
    /// If both are given, meeting either is enough. With neither, the tolerance is 1e-10, or 1000
    /// times the type's epsilon if that is larger.
    std::optional<Setting<Real>> tolerance{};
    std::optional<Setting<Real>> relative_tolerance{};  // to max |u|
    Method method = Method::collocation;
    int order = 0;  // the degree or the number of levels; 0 picks it from the tolerance
    long long max_cells = 50'000;
    Start<Real> start{};
    std::function<bool(const Pass<Real>&)> observer{};  // returns false to stop the run
};

template <Scalar Real>
class ToleranceNotMet : public detail::MissedWith<Solution<Real>> {
public:
    ToleranceNotMet(const std::string& message, Shortfall reason, Solution<Real> best)
        : ToleranceNotMet::MissedWith(message, reason, std::move(best)) {}
};

namespace detail {

inline constexpr int most_degree = 400;
inline constexpr int most_levels = 6;

inline void check_order(Method method, int order) {
    const bool levels = method == Method::extrapolation;
    const int most = levels ? most_levels : most_degree;
    if (order < 1 || order > most) {
        throw InvalidInput(std::string(levels ? "the number of levels" : "the degree") + " is " +
                           std::to_string(order) + ", and must be from 1 to " +
                           std::to_string(most));
    }
}

inline std::string cause_of(Shortfall reason, Method method) {
    return reason == Shortfall::stalled && method == Method::extrapolation
               ? "extrapolation stalls there"
               : cause_of(reason);
}

/// The cause, and what a C++ caller can do about it.
inline std::string advice(Shortfall reason, Method method) {
    std::string cause = cause_of(reason, method);
    switch (reason) {
        case Shortfall::precision:
            return cause + ", so more precision is needed: use a wider scalar type";
        case Shortfall::cell_limit: return cause + ": raise the limit or the order";
        case Shortfall::pass_limit: return cause + ": list the points where the data jump or kink";
        case Shortfall::stalled:
            return cause + (method == Method::extrapolation ? ": use collocation, or more precision"
                                                            : ", so more precision is needed");
        case Shortfall::stopped: break;
    }
    return cause;
}

template <Scalar Real>
[[noreturn]] void throw_shortfall(Solution<Real> best, const Real& tolerance, Shortfall reason,
                                  Method method) {
    const std::vector<Real> shares = best.shares();
    const Real worst =
        best.mesh().points()[std::max_element(shares.begin(), shares.end()) - shares.begin()];
    const std::string message =
        "the tolerance " + quote(tolerance, 3) + " was not met: the bound is " +
        quote(best.bound(), 3) + " on " + std::to_string(best.mesh().cells()) +
        " cells (largest near x = " + quote(worst, 6) + "), and " + advice(reason, method);
    throw ToleranceNotMet<Real>(message, reason, std::move(best));
}

}  // namespace detail
}  // namespace layerbound

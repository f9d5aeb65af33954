// One coefficient in one scalar type, sampled many points at a time. Its own type is erased here,
// so the solvers are compiled once for each scalar type and not once for each problem.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <layerbound/convection/problem/interval.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/callable.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/local_programs.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <layerbound/scalar/quote.hpp>
#include <string>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Field {
public:
    using Sampler = std::function<bool(const Real*, Real*, std::size_t, bool)>;

    /// Zero.
    Field() = default;

    /// `cuts` run from end to end by way of the break points, and only save time.
    Field(const char* name, const Formula& formula, const std::vector<Real>& cuts = {})
        : name_(name) {
        if (integer_value(formula) != 0) {
            sampler_ = [programs = LocalPrograms<Real>(formula, cuts)](
                           const Real* in, Real* out, std::size_t count, bool in_lanes) {
                return in_lanes ? programs.template sample<Lanes<Real>>(in, out, count)
                                : programs.template sample<Real>(in, out, count);
            };
        }
    }

    template <Expression E>
    requires(!std::same_as<E, Formula>) Field(const char* name, const E& expression) : name_(name) {
        if constexpr (requires { expression.value == 0; }) {
            if (expression.value == 0) {
                return;
            }
        }
        if constexpr (!std::same_as<E, Zero>) {
            sampler_ = [function = compile<Real>(expression)](const Real* in, Real* out,
                                                              std::size_t count, bool in_lanes) {
                return in_lanes ? map_lanes<Lanes<Real>>(in, out, count, function)
                                : map_lanes<Real>(in, out, count, function);
            };
        }
    }

    /// From any function with the signature of `try_sample`.
    static Field sampled_by(const char* name, Sampler sampler) {
        Field field;
        field.name_ = name;
        field.sampler_ = std::move(sampler);
        return field;
    }

    /// A lambda only ever sees scalars, since probing it with lanes can be a hard error.
    template <class Function, class Slope, class Breaks>
    Field(const char* name, const Callable<Function, Slope, Breaks>& callable)
        : name_(name),
          sampler_([function = callable.function](const Real* in, Real* out, std::size_t count,
                                                  bool /*in_lanes*/) {
              return map_lanes<Real>(in, out, count,
                                     [&](const Real& at) { return call(function, at); });
          }) {}

    [[nodiscard]] bool is_zero() const { return !sampler_; }
    void negate() { negated_ = !negated_; }

    /// Says whether all values are finite.
    bool try_sample(const Real* x, Real* out, std::size_t count, bool in_lanes = true) const {
        if (is_zero()) {
            std::fill_n(out, count, Real(0));
            return true;
        }
        const bool finite = sampler_(x, out, count, in_lanes);
        if (negated_) {
            map_lanes<Lanes<Real>>(out, out, count, []<class T>(const T& b) { return T(-b); });
        }
        return finite;
    }

    void sample(const Interval<Real>& interval, const Real* x, Real* out, std::size_t count,
                bool in_lanes = true) const {
        if (!try_sample(x, out, count, in_lanes)) {
            for (std::size_t i = 0; i < count; ++i) {
                if (!is_finite(out[i])) {
                    out[i] = repaired(interval, x[i]);
                }
            }
        }
    }

    [[nodiscard]] Real at(const Interval<Real>& interval, const Real& x) const {
        Real value(0);
        sample(interval, &x, &value, 1, false);
        return value;
    }

    /// 0 if a value is not finite, which is left to the solver or the proof to report.
    [[nodiscard]] Real change(const Real& from, const Real& to) const {
        const std::array<Real, 2> points{from, to};
        std::array<Real, 2> values = points;
        return try_sample(points.data(), values.data(), 2, false) ? Real(values[1] - values[0])
                                                                  : Real(0);
    }

private:
    /// Rounding an end can put it just outside the domain of a root that vanishes there.
    [[nodiscard]] Real repaired(const Interval<Real>& interval, const Real& x) const {
        Real value(0);
        if (try_sample(&x, &value, 1, false)) {
            return value;
        }
        const Real margin = Real(4) * machine_epsilon<Real>() * magnitude(x);
        const Real inside = clamped(x, Real(interval.left + margin), Real(interval.right - margin));
        Real nearby(0);
        if (is_nan(value) && !(inside == x) && try_sample(&inside, &nearby, 1, false)) {
            return nearby;
        }
        throw Unsupported(std::string(name_) + " is " + (is_nan(value) ? "NaN" : "infinite") +
                          " at x = " + quote(x) + "; the coefficients must be finite on " +
                          interval.text());
    }

    const char* name_ = "";
    Sampler sampler_;
    bool negated_ = false;
};

}  // namespace layerbound::detail

// `AnySolution` for one scalar type.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/proof/point_value.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <map>
#include <memory>
#include <utility>
#include <vector>
#include "engine/engine.hpp"

namespace layerbound::cli {

template <Scalar Real>
class TypedSolution final : public AnySolution {
public:
    explicit TypedSolution(Solution<Real> u)
        : u_(std::move(u)),
          shares_(detail::reordered(u_.mesh(), u_.shares())),
          bits_(detail::bits_of<Real>() + 64),
          size_(ball(largest_value())),
          curve_(detail::exact_curve(u_)) {
        // Turning a cell of high degree into balls costs far more than evaluating it.
        curve_.cell = [this, convert = curve_.cell](std::size_t i) {
            if (converted_.size() > most_converted) {
                converted_.clear();
            }
            const auto found = converted_.find(i);
            return (found != converted_.end() ? found : converted_.emplace(i, convert(i)).first)
                ->second;
        };
    }
    TypedSolution(const TypedSolution&) = delete;
    TypedSolution& operator=(const TypedSolution&) = delete;

    [[nodiscard]] Ball bound() const override { return ball(u_.bound()); }
    [[nodiscard]] Ball size() const override { return size_; }
    [[nodiscard]] std::size_t cells() const override { return u_.mesh().cells(); }
    [[nodiscard]] std::size_t degree() const override { return u_.degree(); }
    [[nodiscard]] bool outflow_is_right() const override { return u_.mesh().outflow_is_right(); }
    [[nodiscard]] Ball node(std::size_t i) const override { return ball(u_.mesh().distances()[i]); }
    [[nodiscard]] Ball share(std::size_t cell) const override { return ball(shares_[cell]); }

    [[nodiscard]] Ball exact_value(const Formula& x) const override {
        return detail::exact_value(curve_, x);
    }

    [[nodiscard]] Ball rough_value(const Ball& distance) const override {
        return ball(u_.at_distance(detail::clamped(detail::round_up<Real>(distance), Real(0),
                                                   u_.mesh().distances().back())));
    }

private:
    static constexpr std::size_t most_converted = 1024;

    [[nodiscard]] Ball ball(const Real& value) const { return detail::exact_ball(value, bits_); }

    [[nodiscard]] Real largest_value() const {
        using namespace detail;
        const int parts = 2 * static_cast<int>(u_.degree()) - 1;
        Real most = magnitude(u_.pieces().nodal.back());
        for (std::size_t i = 0; i < u_.mesh().cells(); ++i) {
            for (int k = 0; k < parts; ++k) {
                const Real t = ratio<Real>(2 * k - parts, parts);
                most = larger(most, magnitude(u_.pieces().value(i, t)));
            }
        }
        return most;
    }

    Solution<Real> u_;
    std::vector<Real> shares_;
    Bits bits_;
    Ball size_;
    detail::Curve curve_;
    mutable std::map<std::size_t, detail::CurveCell> converted_;
};

template <Scalar Real>
std::shared_ptr<const AnySolution> erased(const Solution<Real>& u) {
    return std::make_shared<const TypedSolution<Real>>(u);
}

}  // namespace layerbound::cli

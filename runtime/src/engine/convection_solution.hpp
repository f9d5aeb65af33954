// `Approximation` for the convection engine, whose mesh is measured from the outflow end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/grid_peak.hpp>
#include <layerbound/convection/proof/certificates.hpp>
#include <layerbound/convection/proof/point_value.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include "engine/bulk.hpp"
#include "engine/engine.hpp"
#include "engine/working.hpp"

namespace layerbound::runtime {

/// Quantity 0 is u. Quantity 1 is u', which has no bound.
template <Scalar Real>
class ConvectionSolution final : public Approximation {
public:
    ConvectionSolution(layerbound::Solution<Real> u, const Setup& setup)
        : u_(std::move(u)),
          digits_(setup.digits),
          names_{setup.unknown, setup.unknown + '\''},
          shares_(u_.shares()),
          bits_(detail::bits_of<Real>() + 64),
          size_(ball(detail::sampled_peak(u_.pieces()))),
          curve_(with_kept_cells(detail::exact_curve(u_))) {
        const Domain& domain = setup.domain;
        const long within_first_cell =
            decade(domain.length) + domain.offset_digits - decade(ball(distances()[1]));
        left_ = midpoint(domain.left(bits_ + bits_for(within_first_cell)));
        right_ = midpoint(domain.right(left_.bits()));
    }
    ConvectionSolution(const ConvectionSolution&) = delete;
    ConvectionSolution& operator=(const ConvectionSolution&) = delete;

    [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }
    [[nodiscard]] std::size_t cells() const override { return u_.mesh().cells(); }
    [[nodiscard]] std::size_t degree() const override { return u_.degree(); }

    [[nodiscard]] Ball node(std::size_t i) const override {
        if (i == 0 || i == cells()) {
            return i == 0 ? left_ : right_;
        }
        const Working<Real> working(digits_);
        return midpoint(is_turned() ? right_ - ball(distances()[cells() - i])
                                    : left_ + ball(distances()[i]));
    }

    [[nodiscard]] Ball share(std::size_t cell) const override {
        const Working<Real> working(digits_);
        return ball(shares_[cell]);
    }

    [[nodiscard]] std::optional<Ball> bound(std::size_t quantity) const override {
        const Working<Real> working(digits_);
        return quantity == 0 ? std::optional(ball(u_.bound())) : std::nullopt;
    }

    [[nodiscard]] Ball size(std::size_t quantity) const override {
        if (quantity == 0) {
            return size_;
        }
        Ball most;
        for (std::size_t i = 0; i <= cells(); ++i) {
            most = larger(most, magnitude(rough_value(quantity, node(i))));
        }
        return most;
    }

    [[nodiscard]] Ball exact_value(std::size_t quantity, const Formula& x) const override {
        if (quantity != 0) {
            return rough_value(quantity, detail::enclose_constant(x, left_.bits()));
        }
        const Working<Real> working(digits_);
        return detail::exact_value(curve_, x);
    }

    [[nodiscard]] Ball rough_value(std::size_t quantity, const Ball& x) const override {
        const Working<Real> working(digits_);
        const Ball distance = midpoint(is_turned() ? right_ - x : x - left_);
        return ball(at_distance(quantity, detail::round_up<Real>(distance)));
    }

    void evaluate(std::size_t quantity, std::span<const double> x,
                  std::span<double> values) const override {
        const Working<Real> working(digits_);
        const detail::Interval<Real>& interval = u_.mesh().interval();
        const auto inside = [&interval](double at) {
            return detail::clamped(Real(at), interval.left, interval.right);
        };
        if (quantity != 0) {
            std::ranges::transform(x, values.begin(), [&](double at) {
                return static_cast<double>(u_.derivative(inside(at)));
            });
            return;
        }
        evaluate_pieces(distances(), u_.pieces(), x, values, [&](double point) {
            const Real at = inside(point);
            return at == interval.inflow()
                       ? Abscissa<Real>{distances().back(), Real(0)}
                       : Abscissa<Real>{interval.distance(at), interval.distance_remainder(at)};
        });
    }

    [[nodiscard]] detail::ProvenCurve curve(std::size_t quantity) const override {
        const Working<Real> working(digits_);
        return {in_digits<Real>(detail::exact_curve(u_), digits_), bound(quantity).value()};
    }

    void store_in(detail::saved::Contents& file) const override {
        const Working<Real> working(digits_);
        file.precision_bits = detail::bits_of<Real>();
        file.certificate =
            u_.is_certified() ? detail::certificate_of(u_) : detail::certificate_for(u_);
    }

private:
    [[nodiscard]] Ball ball(const Real& value) const { return detail::exact_ball(value, bits_); }
    [[nodiscard]] bool is_turned() const { return u_.mesh().outflow_is_right(); }
    [[nodiscard]] const std::vector<Real>& distances() const { return u_.mesh().distances(); }

    [[nodiscard]] Real at_distance(std::size_t quantity, const Real& distance) const {
        const auto [cell, t] = detail::locate(distances(), distance, Real(0));
        if (quantity == 0) {
            return u_.pieces().value(cell, t);
        }
        return Real(is_turned() ? -2 : 2) * u_.pieces().slope(cell, t) /
               Real(distances()[cell + 1] - distances()[cell]);
    }

    layerbound::Solution<Real> u_;
    int digits_;
    std::vector<std::string> names_;
    std::vector<Real> shares_;
    Bits bits_;
    Ball size_;
    detail::Curve curve_;
    Ball left_;
    Ball right_;
};

}  // namespace layerbound::runtime

// `Approximation` for the general engine.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/saved/claims.hpp>
#include <layerbound/system/proof/certified_solve.hpp>
#include <layerbound/system/proof/quantity_curve.hpp>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include "engine/bulk.hpp"
#include "engine/engine.hpp"
#include "engine/switch_doubt.hpp"
#include "engine/working.hpp"

namespace layerbound::runtime {

inline std::vector<std::string> component_names(const detail::FirstOrderSystem& system) {
    std::vector<std::string> names;
    names.reserve(system.own_size());
    for (std::size_t j = 0; j < system.own_size(); ++j) {
        names.push_back(system.components[j].name);
    }
    return names;
}

template <Scalar Real>
class GeneralSolution final : public Approximation {
public:
    GeneralSolution(detail::SystemSolution<Real> y, const Setup& setup)
        : y_(std::move(y)),
          digits_(setup.digits),
          bits_(detail::reading_bits(y_)),
          left_(midpoint(setup.domain.left(bits_))),
          right_(midpoint(setup.domain.right(bits_))) {
        for (const detail::Quantity& quantity : y_.form().system.quantities) {
            names_.push_back(quantity.name);
        }
        for (const detail::Pieces<Real>& pieces : y_.trajectory().components) {
            curves_.push_back(with_kept_cells(detail::curve_of(y_.mesh(), pieces, bits_)));
        }
    }

    [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }
    [[nodiscard]] std::size_t cells() const override { return y_.cells(); }
    [[nodiscard]] std::size_t degree() const override { return y_.degree(); }

    [[nodiscard]] Ball node(std::size_t i) const override {
        if (i == 0 || i == cells()) {
            return i == 0 ? left_ : right_;
        }
        return ball(y_.mesh()[i]);
    }

    /// The report's are relative to the tolerance, so they are scaled to the bound.
    [[nodiscard]] Ball share(std::size_t cell) const override {
        if (cell < saved_shares_.size()) {
            return saved_shares_.at(cell, bits_);
        }
        const Working<Real> working(digits_);
        const std::vector<Real>& shares = y_.report().shares;
        return cell < shares.size() ? ball(shares[cell]) * share_unit_ : Ball(0);
    }

    [[nodiscard]] std::optional<Ball> bound(std::size_t quantity) const override {
        const std::optional<Real>& own = y_.bound(quantity);
        return own ? std::optional(ball(*own)) : std::nullopt;
    }

    [[nodiscard]] Ball size(std::size_t quantity) const override {
        return ball(y_.report().quantities[quantity].size);
    }

    [[nodiscard]] Ball exact_value(std::size_t quantity, const Formula& x) const override {
        const Working<Real> working(digits_);
        return detail::exact_value(y_.form().system, curves_, quantity, x);
    }

    [[nodiscard]] Ball rough_value(std::size_t quantity, const Ball& x) const override {
        const Working<Real> working(digits_);
        const Real at = inside(detail::round_up<Real>(midpoint(x)));
        const Real value = y_.value(quantity, at);
        const SwitchDoubt<Real>& own = doubt(quantity);
        auto margins = own.evaluator();
        // The scalar type may also overflow within a formula, or meet 0/0 at an end.
        return detail::is_finite(value) && !own.is_doubtful(at, margins)
                   ? ball(value)
                   : one_value(quantity, Formula(detail::Number<Real>{{}, at, {}}));
    }

    void evaluate(std::size_t quantity, std::span<const double> x,
                  std::span<double> values) const override {
        const Working<Real> working(digits_);
        if (const auto component = component_of(quantity)) {
            evaluate_pieces(y_.mesh(), y_.trajectory().components[*component], x, values,
                            [this](double at) {
                                return Abscissa<Real>{inside(Real(at)), Real(0)};
                            });
            return;
        }
        std::vector<Real> points;
        points.reserve(x.size());
        for (const double at : x) {
            points.push_back(inside(Real(at)));
        }
        const std::vector<Real> computed = y_.values(quantity, points);
        const SwitchDoubt<Real>& own = doubt(quantity);
        auto margins = own.evaluator();
        for (std::size_t k = 0; k < x.size(); ++k) {
            values[k] = detail::is_finite(computed[k]) && !own.is_doubtful(points[k], margins)
                            ? static_cast<double>(computed[k])
                            : to_double(one_value(quantity, Formula(x[k])));
        }
    }

    [[nodiscard]] detail::ProvenCurve curve(std::size_t quantity) const override {
        const Working<Real> working(digits_);
        auto [exact, own_bound] = detail::proven_curve(y_, quantity);
        return {in_digits<Real>(std::move(exact), digits_), std::move(own_bound)};
    }

    [[nodiscard]] std::vector<detail::Jump> jumps(std::size_t quantity) const override {
        const Working<Real> working(digits_);
        return detail::quantity_jumps(y_, quantity);
    }

    [[nodiscard]] std::optional<Components> components() const override {
        const Working<Real> working(digits_);
        return Components{component_names(y_.form().system),
                          detail::ExactTrajectory(y_.own_trajectory())};
    }

    void store_in(detail::saved::Contents& file) const override {
        using detail::ExactNumbers;
        const Working<Real> working(digits_);
        file.precision_bits = detail::bits_of<Real>();
        file.components = detail::saved::all_component_names(y_.form().system);
        if (const detail::SystemCertificate* proof = detail::certificate_of(y_)) {
            file.certificate = *proof;
            return;
        }
        detail::SystemCertificate function{.degree = y_.degree(),
                                           .nodes = ExactNumbers::of(y_.mesh())};
        for (const detail::Pieces<Real>& pieces : y_.trajectory().components) {
            function.components.push_back(
                {ExactNumbers::of(pieces.nodal), ExactNumbers::of(pieces.bubbles)});
        }
        file.certificate = std::move(function);
    }

    /// The verifier gives none.
    void take_shares(detail::ExactNumbers shares) { saved_shares_ = std::move(shares); }

    /// The tolerance that the shares are relative to.
    void measure_shares_in(Ball unit) { share_unit_ = std::move(unit); }

private:
    [[nodiscard]] Ball ball(const Real& value) const {
        const Working<Real> working(digits_);
        return detail::exact_ball(value, bits_);
    }

    /// A point that thousands of digits cannot tell from a jump counts as on it. The middle of a
    /// hull is no value of the quantity, and is never returned.
    [[nodiscard]] Ball one_value(std::size_t quantity, const Formula& x) const {
        const detail::FirstOrderSystem& system = y_.form().system;
        const Formula step = (system.right - system.left) * pow(Formula(2), -2 * bits_);
        const Formula beside = min(max(x, system.left), system.right - 2 * step) + step;
        const Ball allowed = bound(quantity).value_or(Ball(0));
        for (const Formula& at : {x, beside}) {
            const Ball value = exact_value(quantity, at);
            if (radius(value) <= larger(allowed, ball(y_.form().epsilon) * size_of(value))) {
                return midpoint(value);
            }
        }
        throw Unsupported("at " + system.variable + " = " + detail::excerpt(x) +
                          " it cannot be told which piece of " + names_[quantity] + " applies");
    }

    /// Made when a quantity first needs it.
    [[nodiscard]] const SwitchDoubt<Real>& doubt(std::size_t quantity) const {
        const std::lock_guard lock(turn_);
        const detail::SystemForm<Real>& form = y_.form();
        return doubts_.try_emplace(quantity, form, form.system.quantities.at(quantity).value)
            .first->second;
    }

    [[nodiscard]] Real inside(const Real& x) const {
        return detail::clamped(x, y_.form().left, y_.form().right);
    }

    [[nodiscard]] std::optional<std::size_t> component_of(std::size_t quantity) const {
        return detail::component_of(y_.form().system.quantities[quantity].value);
    }

    detail::SystemSolution<Real> y_;
    int digits_;
    Bits bits_;
    Ball left_;
    Ball right_;
    Ball share_unit_{1};
    detail::ExactNumbers saved_shares_;
    std::vector<std::string> names_;
    std::vector<detail::Curve> curves_;  // of the components, with cells kept
    mutable std::mutex turn_;
    mutable std::map<std::size_t, SwitchDoubt<Real>> doubts_;
};

}  // namespace layerbound::runtime

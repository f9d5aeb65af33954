// A piecewise polynomial together with its error bound.
#pragma once

#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/scheme/piecewise_polynomial.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail {

template <Scalar Real>
using SharedForm = std::shared_ptr<const NormalForm<Real>>;

template <Scalar Real, Problem P>
SharedForm<Real> share_form(const P& problem) {
    return std::make_shared<const NormalForm<Real>>(problem);
}

struct PolynomialData;

/// What a certificate holds beside the solution itself.
struct ProofChoices {
    bool is_in_doubles = false;
    std::shared_ptr<const PolynomialData> barrier{};
};

}  // namespace detail

/// It owns its data, and a copy of the coefficients.
template <Scalar Real>
class Solution : public PiecewisePolynomial<Real> {
public:
    /// For the library's own use. The shares are ordered by distance.
    Solution(detail::SharedForm<Real> form, PiecewisePolynomial<Real> u, Real bound,
             detail::Buffer<Real> shares, std::optional<detail::ProofChoices> proof = {})
        : PiecewisePolynomial<Real>(std::move(u)),
          form_(std::move(form)),
          bound_(std::move(bound)),
          shares_(std::move(shares)),
          proof_(std::move(proof)) {}

    /// On the maximum error over the whole interval.
    [[nodiscard]] Real bound() const { return bound_; }

    /// Whether the bound is proven. Otherwise it is estimated from samples of the coefficients.
    [[nodiscard]] bool is_certified() const { return proof_.has_value(); }

    /// Each cell's share of the bound, from left to right.
    [[nodiscard]] std::vector<Real> shares() const {
        return detail::reordered(this->mesh(), shares_);
    }

    /// eps du/dx + b u, the total flux toward smaller x.
    [[nodiscard]] Real flux(const Real& at) const {
        const Real diffusive = form_->eps * this->derivative(at);
        const auto& segment = form_->segment_at(form_->interval.distance(at));
        const Real b = form_->b_at(detail::clamped(at, segment.x_low, segment.x_high));
        return diffusive + form_->interval.direction() * b * (*this)(at);
    }

private:
    /// Of a solution that is certified.
    friend const detail::ProofChoices& proof_choices(const Solution& u) { return u.proof_.value(); }

    detail::SharedForm<Real> form_;
    Real bound_;
    detail::Buffer<Real> shares_;
    std::optional<detail::ProofChoices> proof_;
};

}  // namespace layerbound

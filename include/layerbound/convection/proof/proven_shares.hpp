// A verdict in a scalar type. Apart from the bound, it only steers refinement.
#pragma once

#include <concepts>
#include <cstddef>
#include <layerbound/adapt/split_bound.hpp>
#include <layerbound/convection/bound/drift.hpp>
#include <layerbound/convection/scheme/piecewise_polynomial.hpp>
#include <layerbound/convection/verify/verdict.hpp>
#include <layerbound/enclose/fast_ball.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
SplitBound<Real> assessment_of(const PiecewisePolynomial<Real>& u,
                               const ConvectionVerdict& verdict) {
    const ResidualProof& proof = verdict.proof;
    const Stability<Ball>& constants = verdict.constants;
    const Real fixed = round_up<Real>(verdict.rounding);
    const std::vector<Real>& nodes = u.mesh().distances();
    const std::vector<Real> zeros(u.mesh().cells(), Real(0));
    SplitBound<Real> result{
        round_up<Real>(verdict.bound), fixed, fixed, {Real(0), Real(0)}, zeros, zeros, zeros, true};
    const auto rounded = [](const Ball& value) {
        if constexpr (std::same_as<Real, double>) {
            // `round_up` would take as long as a quick proof.
            if (const auto near = number_from<FastBall>(midpoint(value)); is_finite(near)) {
                return near.mid();
            }
        }
        return round_up<Real>(midpoint(value));
    };
    Residual<Real> plain;
    std::vector<Real> noise;
    const Ball& level = proof.residual.cells[0].mean;
    for (std::size_t k = 0; k < proof.owners.size(); ++k) {
        const CellResidual<Ball>& cell = proof.residual.cells[k];
        const std::size_t i = proof.owners[k];
        plain.cells.push_back({Real(0), rounded(cell.mean - level), rounded(cell.swing), Real(0)});
        const Ball thin = larger(Ball(0), verdict.eps / cell.width - constants.b_most);
        // A thin cell's mean may stray by this much, and cost only a hundredth of the bound.
        noise.push_back(rounded(
            smaller(thin / constants.b_most * constants.beta * proof.terms.global / Ball(100),
                    magnitude(cell.mean - level))));
        result.local[i] =
            larger(result.local[i], rounded(verdict.growth * proof.terms.local_by_cell[k]));
    }
    if (proof.residual.at_outflow) {
        plain.at_outflow = rounded(*proof.residual.at_outflow - level);
    }
    const std::vector<Real> drift =
        drift_by_cell(plain, noise, rounded(verdict.growth * proof.terms.global));
    for (std::size_t k = 0; k < drift.size(); ++k) {
        result.drift[proof.owners[k]] += drift[k];
    }
    for (std::size_t i = 0; i < u.mesh().cells(); ++i) {
        result.u.include(u.pieces().nodal[i]);
        std::vector<Real>& cuts = result.cuts.emplace_back();
        for (const Ball& t : proof.cuts[i]) {
            cuts.push_back(nodes[i] +
                           Real(nodes[i + 1] - nodes[i]) * rounded(scaled(t + Ball(1), -1)));
        }
    }
    result.u.include(u.pieces().nodal.back());
    return result;
}

}  // namespace layerbound::detail

// Linss and Radojev's bound for the extrapolated solution U = 2W - V (their Theorem 1), with
// Simpson's rule and midpoint values for its two norms. psi = f - c U.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/approx/extrema.hpp>
#include <layerbound/convection/scheme/tile.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <layerbound/scalar/lookahead.hpp>

namespace layerbound {

/// The paper's five terms, and an allowance for round-off, which the paper does not have.
template <Scalar Real>
struct BoundParts {
    Real psi;
    Real dpsi;
    Real bu;
    Real psi_b;
    Real gamma_delta;
    Real rounding;

    [[nodiscard]] Real sum() const { return psi + dpsi + bu + psi_b + gamma_delta + rounding; }
};

namespace detail {

template <Scalar Real>
struct TermWeights {
    Real flux;      // K 2 / beta
    Real layer;     // K C*
    Real by_speed;  // 1 / max b
    Real by_eps;    // 1 / (4 eps)
};

/// Takes the tiles from the inflow end on, since Gamma sums over all cells upstream.
template <Scalar Real, class T>
class FiveTerms {
public:
    using Block = Tile<Real, T>;

    FiveTerms(const TermWeights<Real>& weights, std::size_t most_steps, Real* nodal, Real* shares)
        : weights_(weights),
          nodal_(nodal),
          shares_(shares),
          rows_(3 * most_steps * Block::runs + lane_count<T>) {}

    void operator()(const Block tile, const Real* coarse, const Real* fine,
                    Lookahead<Real> next_tile) {
        next_tile_ = next_tile;
        if (!started_) {
            started_ = true;
            b_seen_ = tile.b_range;
            c_seen_ = tile.c_range;
        }
        b_seen_.include(tile.b_range);
        c_seen_.include(tile.c_range);
        Real* const values = aligned_for<T>(rows_.data());
        Real* const shares = values + tile.steps * Block::runs;
        Real* const defects = shares + tile.steps * Block::runs;
        std::array<Real, Block::runs> upstream{};
        for (std::size_t group = 0; group < Block::groups; ++group) {
            Block::put(upstream.data(), 0, group,
                       walk(tile, group, coarse, fine, values, shares, defects));
        }
        for (std::size_t run = Block::runs; run-- > 0;) {
            std::swap(upstream[run], gamma_);
            gamma_ += upstream[run];
        }
        const T flux_weight(weights_.flux);
        T worst = totals_.gamma_delta;
        T share_sum = totals_.share_sum;
        for (std::size_t j = 0; j < tile.steps; ++j) {
            for (std::size_t group = 0; group < Block::groups; ++group) {
                const T defect = magnitude(
                    T(Block::get(defects, j, group) + Block::get(upstream.data(), 0, group)));
                worst = larger(worst, defect);
                const T share = Block::get(shares, j, group) + flux_weight * defect;
                Block::put(shares, j, group, share);
                share_sum += share;
            }
        }
        totals_.gamma_delta = worst;
        totals_.share_sum = share_sum;
        tile.scatter(values, nodal_);
        tile.scatter(shares, shares_);
    }

    /// Without the allowance for round-off. Their sum is not finite if a term of any cell is not.
    [[nodiscard]] BoundParts<Real> parts() const {
        const Real& flux = weights_.flux;
        // A maximum passes over a NaN, and in lanes it even forgets what came before. A sum does
        // not.
        const Real zero_or_nan = Real(0) * lane_sum(totals_.share_sum);
        return {flux * lane_sum(totals_.psi) + zero_or_nan,
                flux * largest_lane(totals_.dpsi),
                flux * largest_lane(totals_.bu),
                weights_.layer * largest_lane(totals_.psi_b),
                flux * largest_lane(totals_.gamma_delta),
                Real(0)};
    }

    [[nodiscard]] Real u_most() const { return largest_lane(totals_.u_most); }
    [[nodiscard]] Range<Real> b_seen() const { return b_seen_; }
    [[nodiscard]] Range<Real> c_seen() const { return c_seen_; }

    /// The integral of |psi|, and the variation of f, which rounding acts on.
    [[nodiscard]] Real psi_mass() const { return lane_sum(totals_.psi_mass); }
    [[nodiscard]] Real f_variation() const { return lane_sum(totals_.f_variation); }

private:
    struct Totals {
        T psi = T(0), dpsi = T(0), bu = T(0), psi_b = T(0), gamma_delta = T(0);
        T u_most = T(0), psi_mass = T(0), f_variation = T(0), share_sum = T(0);
    };

    struct Point {
        T u, bv, bu, psi;
    };

    /// One group of runs. `defects` gets Gamma + Delta as if nothing lay upstream of each run, and
    /// the result is what each run adds to Gamma.
    T walk(const Block& tile, std::size_t group, const Real* coarse, const Real* fine, Real* values,
           Real* shares, Real* defects) {
        const auto get = [group](const Real* rows, std::size_t row) -> decltype(auto) {
            return Block::get(rows, row, group);
        };
        const auto point = [&](std::size_t j) -> Point {
            const T u = get(fine, 2 * j) + T(get(fine, 2 * j) - get(coarse, j));
            return {u, T(get(tile.b, 2 * j) * get(coarse, j)), T(get(tile.b, 2 * j) * u),
                    T(get(tile.f, 2 * j) - get(tile.c, 2 * j) * u)};
        };
        const T half(ratio<Real>(1, 2));
        const T sixth(ratio<Real>(1, 6));
        const T eighth(ratio<Real>(1, 8));
        const T flux_weight(weights_.flux);
        const T layer_weight(weights_.layer);
        const T by_speed(weights_.by_speed);
        const T by_eps(weights_.by_eps);
        Lookahead<Real> next_tile = next_tile_;
        // The walks take long enough to fetch the rest of the next tile, and the two outputs.
        Lookahead<Real> output((group == 0 ? nodal_ : shares_) + tile.first, tile.cells);
        Totals totals = totals_;
        T gamma(0);
        Point right = point(tile.steps);
        for (std::size_t j = tile.steps; j-- > 0;) {
            next_tile.template advance<(Block::numbers_a_cell + 1) / 2 * lane_count<T>>();
            output.template advance<Block::runs>();
            const Point left = point(j);
            const T& h = get(tile.h, j);
            const T& b = get(tile.b, 2 * j + 1);
            const T& c = get(tile.c, 2 * j + 1);
            const T u = half * T(left.u + right.u);
            const T psi = get(tile.f, 2 * j + 1) - c * u;

            const T bend = sixth * h * magnitude(T(T(left.psi - psi) + T(right.psi - psi)));
            const T rise = magnitude(T(right.psi - left.psi));
            const T tilt = eighth * h * rise;
            const T sag = magnitude(T(half * T(left.bu + right.bu) - b * u));
            const T layer =
                magnitude(T(h * psi + T(right.bu - left.bu))) * smaller(by_speed, T(h * by_eps));
            const T middle = h * c * T(get(fine, 2 * j + 1) - u);
            const T delta = b * get(fine, 2 * j + 1) - get(tile.b, 2 * j) * get(fine, 2 * j) -
                            half * T(right.bv - left.bv);

            Block::put(values, j, group, left.u);
            Block::put(defects, j, group, gamma + half * middle + delta);
            Block::put(shares, j, group, flux_weight * T(bend + tilt + sag) + layer_weight * layer);
            gamma += middle + h * get(tile.c, 2 * j) * T(get(fine, 2 * j) - get(coarse, j));

            totals.psi += bend;
            totals.dpsi = larger(totals.dpsi, tilt);
            totals.bu = larger(totals.bu, sag);
            totals.psi_b = larger(totals.psi_b, layer);
            totals.u_most = larger(totals.u_most, magnitude(left.u));
            totals.psi_mass += h * magnitude(psi);
            totals.f_variation += magnitude(T(get(tile.f, 2 * j + 2) - get(tile.f, 2 * j)));
            right = left;
        }
        totals_ = totals;
        next_tile_ = next_tile;
        return gamma;
    }

    Totals totals_;
    TermWeights<Real> weights_;
    Real* nodal_;
    Real* shares_;
    Buffer<Real> rows_;
    Lookahead<Real> next_tile_;
    Range<Real> b_seen_{};
    Range<Real> c_seen_{};
    Real gamma_ = Real(0);
    bool started_ = false;
};

}  // namespace detail
}  // namespace layerbound

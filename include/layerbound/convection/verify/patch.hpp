// The residual on one patch, which is a cell or a part of one, enclosed by Taylor models:
//
//     R = eps u' + b_inside u - Y,    Y' = c u - f - b_outside u',    Y = 0 at the patch's start.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/convection/bound/residual_bound.hpp>
#include <layerbound/convection/verify/ball_problem.hpp>
#include <layerbound/enclose/peak_meter.hpp>
#include <vector>

namespace layerbound::detail {

/// A cell of the approximation, placed in the true interval.
struct PlacedCell {
    Ball start;  // a distance
    Ball half;   // half its width
    Series u;

    [[nodiscard]] Ball distance(const Ball& t) const { return start + half * (t + Ball(1)); }
};

/// R on a patch: `mean`, plus the Chebyshev series `wave` of mean 0, plus an unknown part of mean
/// 0.
struct PatchResidual {
    Ball half;  // half the patch's width
    Ball mean;
    std::vector<Ball> wave;
    std::vector<Ball> climb;  // the integral of `wave` in t, from -1
    Ball error;               // the unknown part is e - mean e, with |e| <= error

    PatchResidual(const Series& polynomial, Ball half_width, Ball remainder)
        : half(std::move(half_width)),
          wave(polynomial.chebyshev()),
          climb(wave.size() + 1),
          error(std::move(remainder)) {
        const Ball constant = std::exchange(wave[0], Ball(0, polynomial.bits()));
        wave[0] = -scaled(integrate_series(wave.data(), wave.size(), climb.data()), -1);
        mean = widened(constant - wave[0], error);
        // The integral of the constant term from -1 is 1 + t.
        climb[0] += wave[0];
        climb[1] += wave[0];
    }
};

struct Patch {
    Ball from;  // exact places in the cell's [-1, 1]
    Ball to;
    PatchResidual residual;
    Ball y_rise;
    Ball slack;          // about how much the remainders add to the means
    Encloser* blamed;    // the coefficient that adds most
    bool may_kink;       // some coefficient may
    bool flux_may_kink;  // b_inside may
    bool can_halve;
};

/// `speed` is max b. It only weighs the slack, which steers the cutting and is no part of the
/// proof.
inline Patch enclose_patch(BallProblem& problem, const PlacedCell& cell, const Ball& from,
                           const Ball& to, slong terms, const Ball& speed) {
    const Ball half = cell.half * scaled(to - from, -1);
    const Span x = problem.between(cell.distance(from), cell.distance(to));
    const Ball centre = problem.point(cell.distance(halfway(from, to)));
    const std::array coefficients{&problem.b_inside, &problem.b_outside, &problem.c, &problem.f};
    std::array<TaylorModel, 4> models;
    bool may_kink = false;
    for (std::size_t k = 0; k < models.size(); ++k) {
        models[k] = coefficients[k]->taylor(x, centre, problem.direction * half, terms);
        may_kink = may_kink || models[k].may_kink;
    }
    const auto& [inside, outside, c, f] = models;
    const Series u = cell.u.restricted(from, to);
    const Series du = u.derivative();
    const Series y =
        (half * (c.polynomial * u - f.polynomial) - outside.polynomial * du).integral();
    const Ball y_start = y(Ball(-1));

    // What each remainder can add to R: t runs over a length of 2.
    const Ball u_size = u.size();
    std::array errors{inside.remainder * u_size, scaled(outside.remainder * du.size(), 1),
                      scaled(half * c.remainder * u_size, 1), scaled(half * f.remainder, 1)};
    const Ball y_error = errors[1] + errors[2] + errors[3];
    const Series residual = (problem.eps / half) * du + inside.polynomial * u - y + Series{y_start};
    PatchResidual summary(residual, half, errors[0] + y_error);

    if (inside.may_kink) {
        errors[0] *= smaller(Ball(1), scaled(half, 1) * speed / problem.eps);
    }
    std::size_t worst = 0;
    for (std::size_t k = 1; k < errors.size(); ++k) {
        worst = midpoint(errors[k]) <= midpoint(errors[worst]) ? worst : k;
    }
    return {from,
            to,
            std::move(summary),
            widened(y(Ball(1)) - y_start, y_error),
            upper_end(errors[0] + y_error),
            coefficients[worst],
            may_kink,
            inside.may_kink,
            problem.can_halve(x)};
}

/// Consecutive patches as one cell of the bound, with Y = 0 at their start.
struct MergedPatches {
    CellResidual<Ball> residual;
    Ball y_rise;

    MergedPatches(const Patch* first, const Patch* last, const PeakMeter& peak) {
        std::vector<Ball> means;
        for (const Patch* patch = first; patch != last; ++patch) {
            means.push_back(patch->residual.mean - y_rise);
            y_rise += patch->y_rise;
            residual.width += scaled(patch->residual.half, 1);
            residual.mean += scaled(patch->residual.half, 1) * means.back();
        }
        residual.mean /= residual.width;
        Ball climbed(0);  // the integral of R - m up to the patch
        for (const Patch* patch = first; patch != last; ++patch) {
            PatchResidual own = patch->residual;
            const Ball offset = last == first + 1 ? Ball(0) : means[patch - first] - residual.mean;
            own.wave[0] += offset;
            own.climb[0] += offset + climbed / own.half;
            own.climb[1] += offset;
            // |e - mean e| <= 2 error, and its integral is at most half * error.
            residual.swing =
                upper_end(larger(residual.swing, peak(own.wave) + scaled(own.error, 1)));
            residual.integral =
                upper_end(larger(residual.integral, own.half * (peak(own.climb) + own.error)));
            climbed += scaled(own.half, 1) * offset;
        }
    }
};

}  // namespace layerbound::detail

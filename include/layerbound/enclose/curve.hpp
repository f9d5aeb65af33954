// A piecewise polynomial with its stored numbers taken as exact, in a form that knows no scalar
// type.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/enclose/jump.hpp>
#include <layerbound/enclose/series.hpp>
#include <layerbound/enclose/span.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// One cell, in the basis of approx/pieces.hpp.
struct CurveCell {
    Ball from;  // distances from the curve's origin
    Ball to;
    Ball left;
    Ball right;
    std::vector<Ball> bubbles;
    Ball remainder{};                    // how far the curve may be from this polynomial
    std::shared_ptr<const Jump> jump{};  // if it is the place of one; its distances are then x

    /// The Chebyshev coefficients. The first is widened by the remainder.
    [[nodiscard]] std::vector<Ball> chebyshev() const {
        std::vector<Ball> series{widened(scaled(right + left, -1), remainder),
                                 scaled(right - left, -1)};
        for (const Ball& bubble : bubbles) {
            series[series.size() % 2] -= bubble;
            series.push_back(bubble);
        }
        return series;
    }

    /// In powers of t.
    [[nodiscard]] Series polynomial() const {
        const std::vector<Ball> series = chebyshev();
        return bubbles.empty() ? Series{series[0], series[1]} : Series::from_chebyshev(series);
    }

    [[nodiscard]] Ball place_of(const Ball& distance) const {
        return scaled((distance - from) / (to - from), 1) - Ball(1);
    }
};

/// It refers to the function that it was made from.
struct Curve {
    std::size_t cells;
    std::size_t degree;
    Ball origin;  // the x at distance 0
    Ball direction;
    std::function<CurveCell(std::size_t)> cell;
    /// Set if the nodes are exact values of x that balls can only enclose, and ascend.
    std::function<Formula(std::size_t)> exact_node{};
};

struct ExactInterval {
    Ball left;
    Ball right;
};

/// The same function, with values of x for its distances.
inline Curve ascending(Curve curve) {
    const bool turns = curve.direction < Ball(0);
    if (!turns && curve.origin == Ball(0)) {
        return curve;
    }
    const auto place = [origin = curve.origin, turns](const Ball& distance) {
        Ball x;
        arb_add(x.get(), origin.get(), (turns ? -distance : distance).get(), ARF_PREC_EXACT);
        return Ball(*x.get(), std::max(distance.bits(), arb_bits(x.get())));
    };
    curve.cell = [place, turns, last = curve.cells - 1, given = curve.cell](std::size_t i) {
        CurveCell cell = given(turns ? last - i : i);
        cell.from = place(cell.from);
        cell.to = place(cell.to);
        if (turns) {
            std::swap(cell.from, cell.to);
            std::swap(cell.left, cell.right);
            for (std::size_t odd = 1; odd < cell.bubbles.size(); odd += 2) {
                cell.bubbles[odd] = -cell.bubbles[odd];
            }
        }
        return cell;
    };
    curve.origin = Ball(0, curve.origin.bits());
    curve.direction = Ball(1, curve.origin.bits());
    return curve;
}

/// The cells of a curve with exact nodes, from left to right. It is constant past its ends, as far
/// as the interval reaches. Throws NoProof for a gap between cells, or for one at an end that is
/// more than a rounding.
inline std::vector<CurveCell> covering(const Curve& given, const ExactInterval& interval) {
    constexpr long rounding_bits = 16;  // a float has 24, and an end may take a few operations
    const Curve curve = ascending(given);
    std::vector<CurveCell> cells;
    bool is_whole = true;
    for (std::size_t i = 0; i < curve.cells; ++i) {
        cells.push_back(curve.cell(i));
        is_whole =
            is_whole && cells[i].from < cells[i].to && (i == 0 || cells[i].from == cells[i - 1].to);
    }
    const Ball left = lower_end(interval.left);
    const Ball right = upper_end(interval.right);
    const Ball slack = scaled(magnitude(left) + magnitude(right), -rounding_bits);
    if (!is_whole || cells.empty() || !(cells.front().from <= left + slack) ||
        !(cells.back().to >= right - slack)) {
        throw NoProof("a solution's cells do not cover the interval from " + quote(left, 17) +
                      " to " + quote(right, 17));
    }
    if (const CurveCell first = cells.front(); left < first.from) {
        cells.insert(cells.begin(),
                     {left, first.from, first.left, first.left, {}, first.remainder});
    }
    if (const CurveCell last = cells.back(); last.to < right) {
        cells.push_back({last.to, right, last.right, last.right, {}, last.remainder});
    }
    return cells;
}

/// The nodes are distances from `origin`, in the given direction of x.
template <Scalar Real>
Curve curve_of(const std::vector<Real>& nodes, const Pieces<Real>& pieces, Bits bits,
               const Real& origin = Real(0), long direction = 1) {
    const auto cell = [&nodes, &pieces, bits](std::size_t i) {
        CurveCell result{exact_ball(nodes[i], bits),
                         exact_ball(nodes[i + 1], bits),
                         exact_ball(pieces.nodal[i], bits),
                         exact_ball(pieces.nodal[i + 1], bits),
                         {}};
        result.bubbles.reserve(pieces.degree - 1);
        for (const Real& bubble : pieces.bubbles_of(i)) {
            result.bubbles.push_back(exact_ball(bubble, bits));
        }
        return result;
    };
    return {nodes.size() - 1, pieces.degree, exact_ball(origin, bits), Ball(direction, bits), cell};
}

/// Holds the curve's value at each point of the ball x. Past its ends the curve is constant.
inline Ball value_at(const Curve& curve, const Ball& x) {
    const Ball distance = curve.direction * (x - curve.origin);
    std::size_t first = 0;
    for (std::size_t last = curve.cells - 1; first < last;) {
        const std::size_t middle = (first + last) / 2;
        if (curve.cell(middle).to < distance) {
            first = middle + 1;
        } else {
            last = middle;
        }
    }
    Ball value;
    for (std::size_t i = first; i < curve.cells; ++i) {
        const CurveCell cell = curve.cell(i);
        const Ball own =
            cell.polynomial()(larger(Ball(-1), smaller(Ball(1), cell.place_of(distance))));
        value = i == first ? own : Ball::combine(arb_union, value, own);
        if (distance <= cell.to) {
            break;
        }
    }
    return value;
}

/// Holds the polynomial's values on [-1, 1]. It halves where it cannot yet show a positive sign.
inline Span polynomial_range(const Series& polynomial, int halvings) {
    const Ball spread = polynomial.size(1);
    if (halvings == 0 || !(polynomial[0] > Ball(0)) || scaled(spread, 4) < polynomial[0]) {
        return Span::around({polynomial[0] - spread, polynomial[0] + spread});
    }
    const Span low = polynomial_range(polynomial.restricted(Ball(-1), Ball(0)), halvings - 1);
    const Span high = polynomial_range(polynomial.restricted(Ball(0), Ball(1)), halvings - 1);
    return Span::around({low.low, low.high, high.low, high.high});
}

}  // namespace layerbound::detail

// Models from the other forms of a polynomial: a cell of a solution, a Taylor model, and a model in
// Arb.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/enclose/model.hpp>
#include <vector>

namespace layerbound::detail {

/// The values at a cell's two ends and then its bubbles, taken as exact.
template <AnyBall Number, Scalar Real>
void read_cell(const Pieces<Real>& pieces, std::size_t cell, Bits bits, std::vector<Number>& out) {
    out.clear();
    out.push_back(exact_number<Number>(pieces.nodal[cell], bits));
    out.push_back(exact_number<Number>(pieces.nodal[cell + 1], bits));
    for (const Real& bubble : pieces.bubbles_of(cell)) {
        out.push_back(exact_number<Number>(bubble, bits));
    }
}

/// Turns those numbers into the cell's Chebyshev coefficients.
template <AnyBall Number>
void to_chebyshev(std::vector<Number>& cell) {
    std::array<Number, 2> sums{Number(0), Number(0)};
    for (std::size_t k = cell.size() - 1; k >= 2; --k) {
        sums[k % 2] += cell[k];
    }
    const Number middle = scaled(cell[1] + cell[0], -1);
    cell[1] = scaled(cell[1] - cell[0], -1) - sums[1];
    cell[0] = middle - sums[0];
}

template <AnyBall Number>
Model<Number> model_from(const std::vector<Ball>& series, const Ball& remainder) {
    std::vector<Number> numbers;
    numbers.reserve(series.size());
    for (const Ball& coefficient : series) {
        numbers.push_back(number_from<Number>(coefficient));
    }
    return widened(Model<Number>::of(numbers), number_from<Number>(remainder));
}

template <AnyBall Number>
Model<Number> model_from(const TaylorModel& taylor) {
    return model_from<Number>(taylor.polynomial.chebyshev(), taylor.remainder);
}

/// In the other kind of ball, or in the same. `bits` is the precision of a result in Arb.
template <AnyBall Number, AnyBall Other>
Model<Number> model_from(const Model<Other>& model, Bits bits = 64) {
    if constexpr (std::same_as<Number, Other>) {
        return model;
    } else {
        std::vector<Ball> series;
        series.reserve(model.terms());
        for (std::size_t k = 0; k < model.terms(); ++k) {
            series.push_back(as_ball(model[k], bits));
        }
        return model_from<Number>(series, as_ball(model.remainder()));
    }
}

/// Where a piece lies in the variable of a cell or a step that holds it.
template <AnyBall Number>
struct Section {
    Number from;
    Number to;

    Section(const Ball& start, const Ball& end, const Ball& outer_start, const Ball& outer_end)
        : from(-1), to(1) {
        const auto place = [&](const Ball& at) {
            return number_from<Number>(scaled((at - outer_start) / (outer_end - outer_start), 1) -
                                       Ball(1));
        };
        from = is_copy(start, outer_start) ? from : place(start);
        to = is_copy(end, outer_end) ? to : place(end);
    }

    [[nodiscard]] Model<Number> of(const Model<Number>& model) const {
        return model.restricted(from, to);
    }
};

}  // namespace layerbound::detail

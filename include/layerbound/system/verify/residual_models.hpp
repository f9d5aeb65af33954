// Models of the trajectory and of its residual r = F(x, Y) - Y' on a piece. The residual is a small
// difference of large terms, so this alone needs the trajectory's full precision.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/verify/exact_cells.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

template <AnyBall Number>
class ResidualModels {
    using M = Model<Number>;

public:
    std::vector<M> y;
    std::vector<M> residual;
    bool may_kink = false;

    ResidualModels(ExactSystem& exact, const ExactCells& cells)
        : y(exact.size),
          residual(y),
          exact_(exact),
          cells_(cells),
          // The residual's own terms end soon after the trajectory's.
          fineness_{std::min(cells.degree() * 5 / 4 + 6, M::most_terms),
                    cells.own_bits() + (std::same_as<Number, Ball> ? 8 : 0)},
          values_(y),
          rests_(y) {}

    /// Returns the part of F that is not finite, if there is one.
    std::optional<Formula> enclose(std::size_t cell, const Ball& from, const Ball& to,
                                   const Place& place) {
        load(cell);
        const Section<Number> section(from, to, cells_.node(cell), cells_.node(cell + 1));
        for (std::size_t j = 0; j < y.size(); ++j) {
            y[j] = section.of(values_[j]);
        }
        ModelProgram<Number>& program = exact_.program<Number>(Formulas::slopes);
        program.place(place, fineness_);
        program.run(y, fineness_);
        may_kink = false;
        for (std::size_t j = 0; j < y.size(); ++j) {
            if (!is_finite(program.output(j))) {
                return program.culprit(j);
            }
            may_kink = may_kink || program.report(j).may_kink;
            residual[j] = program.output(j) + section.of(rests_[j]);
        }
        for (const ExactEnd& end : exact_.ends) {
            if (!cells_.is_end(cell, end.is_left)) {
                end.add_to_residual<Number>(residual, y, place, fineness_);
            }
        }
        return std::nullopt;
    }

private:
    void load(std::size_t cell) {
        if (cell == loaded_) {
            return;
        }
        loaded_ = cell;
        const Ball scale = Ball(2) / (cells_.node(cell + 1) - cells_.node(cell));
        const auto factor = number_from<Number>(scale);
        for (std::size_t j = 0; j < y.size(); ++j) {
            cells_.chebyshev(j, cell, series_);
            values_[j] = M::of(series_);
            rests_[j] = -factor * M::slope_of(series_);
        }
        const auto series_of = [&](std::size_t j) {
            std::vector<Ball> series;
            cells_.chebyshev(j, cell, series);
            return series;
        };
        for (const ExactEnd& end : exact_.ends) {
            if (cells_.is_end(cell, end.is_left)) {
                end.add_on_own_cell<Number>(rests_, series_of, scale);
            }
        }
    }

    ExactSystem& exact_;
    const ExactCells& cells_;
    Fineness fineness_;
    std::optional<std::size_t> loaded_;
    std::vector<M> values_;  // on the whole cell
    std::vector<M> rests_;   // the residual less F, there too
    std::vector<Number> series_;
};

}  // namespace layerbound::detail

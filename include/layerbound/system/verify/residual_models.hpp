// Models of the trajectory and of its residual r = F(x, Y) - Y' on a piece. The residual is a small
// difference of large terms, so this alone needs the trajectory's full precision.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/bound/pole_quotient.hpp>
#include <layerbound/system/verify/exact_cells.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

/// One over the distance from an end, with its sign. It is not finite on a piece at that end.
template <AnyBall Number>
Model<Number> pole_factor(const Place& place, const Ball& end, const Fineness& fineness) {
    ModelFunctions<Number> functions;
    functions.fineness = fineness;
    return functions.reciprocal(Model<Number>::line(number_from<Number>(place.centre - end),
                                                    number_from<Number>(place.half)));
}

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
          slopes_(y) {}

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
            residual[j] = program.output(j) - section.of(slopes_[j]);
        }
        for (std::size_t k = 0; k < exact_.poles.size(); ++k) {
            const ExactPole& pole = exact_.poles[k];
            const Ball& end = pole.at_left ? exact_.left : exact_.right;
            const M quotient =
                cells_.is_end(cell, pole.at_left)
                    ? section.of(quotients_[k])
                    : product(y[pole.component], pole_factor<Number>(place, end, fineness_),
                              fineness_.terms);
            residual[pole.component].add(number_from<Number>(-pole.m), quotient);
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
            slopes_[j] = factor * M::slope_of(series_);
        }
        quotients_.resize(exact_.poles.size());
        for (std::size_t k = 0; k < exact_.poles.size(); ++k) {
            if (const ExactPole& pole = exact_.poles[k]; cells_.is_end(cell, pole.at_left)) {
                std::vector<Ball> series;  // since radii grow like 2.4^degree in the recurrence
                cells_.chebyshev(pole.component, cell, series);
                quotients_[k] =
                    factor * model_from<Number>(quotient_at_end(series, pole.at_left), Ball(0));
            }
        }
    }

    ExactSystem& exact_;
    const ExactCells& cells_;
    Fineness fineness_;
    std::optional<std::size_t> loaded_;
    std::vector<M> values_;  // on the whole cell
    std::vector<M> slopes_;
    std::vector<M> quotients_;
    std::vector<Number> series_;
};

}  // namespace layerbound::detail

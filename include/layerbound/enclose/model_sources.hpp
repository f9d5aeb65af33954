// Models from the other forms of a polynomial: a Taylor model, and a model in Arb.
#pragma once

#include <cstddef>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/enclose/model.hpp>
#include <vector>

namespace layerbound::detail {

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

}  // namespace layerbound::detail

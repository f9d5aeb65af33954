// At a pole, v / (x - end) is a polynomial on the end's cell, since v vanishes there.
#pragma once

#include <cstddef>
#include <vector>

namespace layerbound::detail {

/// The Chebyshev series of (v(t) - v(end)) / (t - end), for the end -1 or 1. It follows from
/// 2 t T_k = T_(k+1) + T_|k-1|, from the highest term down.
template <class Number>
std::vector<Number> quotient_at_end(const std::vector<Number>& series, bool at_left) {
    const Number end(at_left ? -1 : 1);
    std::vector<Number> quotient(series.size() + 1, Number(0));
    for (std::size_t k = series.size() - 1; k > 0; --k) {
        quotient[k - 1] = Number(2) * Number(series[k] + end * quotient[k]) - quotient[k + 1];
    }
    quotient[0] /= Number(2);
    quotient.resize(series.size() - 1, Number(0));
    return quotient;
}

}  // namespace layerbound::detail

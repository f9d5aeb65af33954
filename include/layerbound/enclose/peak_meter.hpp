// Bounds a Chebyshev series of balls on [-1, 1] to within 9%, where the sum of its coefficients can
// be twice too large.
#pragma once

#include <cstddef>
#include <layerbound/enclose/model.hpp>
#include <vector>

namespace layerbound::detail {

class PeakMeter {
public:
    /// Terms up to `degree` are measured sharply. Each later one counts with its whole size.
    explicit PeakMeter(slong degree) : count_(static_cast<std::size_t>(degree) + 1) {}

    /// At least the peak of every series within the balls, and not finite if one of them is not.
    [[nodiscard]] Ball operator()(const std::vector<Ball>& series) const {
        return Model<Ball>::of(series).truncated(count_).peak();
    }

private:
    std::size_t count_;
};

}  // namespace layerbound::detail

// Where a solution's cells lie in the exact interval, and places that resolve them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>
#include "engine/domain.hpp"
#include "engine/engine.hpp"

namespace layerbound::cli {

class Track {
public:
    Track(const Domain& domain, const AnySolution& u)
        : u_(u),
          bits_(u.node(1).bits() +
                bits_for(std::max(decade(domain.length) + domain.offset_digits - decade(u.node(1)),
                                  0L))),
          left_(domain.left(bits_)),
          right_(domain.right(bits_)) {}

    [[nodiscard]] Bits bits() const { return bits_; }
    [[nodiscard]] const Ball& left() const { return left_; }
    [[nodiscard]] const Ball& right() const { return right_; }

    [[nodiscard]] Ball x_at(const Ball& distance) const {
        return u_.outflow_is_right() ? right_ - distance : left_ + distance;
    }

    [[nodiscard]] Ball distance_of(const Ball& x) const {
        return u_.outflow_is_right() ? right_ - x : x - left_;
    }

    /// The mesh points, every `stride`-th if that is above 1, and as many between them as the
    /// degree calls for and `budget` leaves room for.
    [[nodiscard]] std::vector<Ball> distances(std::size_t least_parts, std::size_t budget,
                                              std::size_t stride = 1) const {
        const std::size_t wanted = u_.degree() == 1 ? 1 : std::min(2 * u_.degree(), most_parts);
        const auto parts = static_cast<long>(
            std::clamp<std::size_t>(budget / u_.cells(), 1, std::max(wanted, least_parts)));
        std::vector<Ball> result;
        for (std::size_t i = 0; i < u_.cells(); i += stride) {
            const Ball from = u_.node(i);
            const Ball step = (u_.node(i + 1) - from) / Ball(parts);
            for (long k = 0; k < parts; ++k) {
                result.push_back(midpoint(from + step * Ball(k)));
            }
        }
        result.push_back(u_.node(u_.cells()));
        return result;
    }

private:
    static constexpr std::size_t most_parts = 48;

    const AnySolution& u_;
    Bits bits_;
    Ball left_;
    Ball right_;
};

}  // namespace layerbound::cli

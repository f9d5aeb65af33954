// The mesh type. Its points are kept as distances from the outflow end.
#pragma once

#include <cstddef>
#include <layerbound/convection/problem/interval.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

/// Immutable, so copies share their points.
template <Scalar Real>
class Mesh {
public:
    /// For the library's own use: `distances` runs from 0 to the interval's length.
    Mesh(detail::Interval<Real> interval, std::vector<Real> distances)
        : interval_(std::move(interval)),
          distances_(std::make_shared<const std::vector<Real>>(std::move(distances))) {
        const std::vector<Real>& all = *distances_;
        for (std::size_t i = 1; i < all.size(); ++i) {
            if (!(all[i - 1] < all[i])) {
                throw NeedsPrecision(
                    "the mesh points near x = " + detail::quote(interval_.point(all[i])) +
                    " are too close; more precision is needed");
            }
        }
    }

    [[nodiscard]] std::size_t cells() const { return distances_->size() - 1; }
    [[nodiscard]] const Real& left() const { return interval_.left; }
    [[nodiscard]] const Real& right() const { return interval_.right; }
    [[nodiscard]] bool outflow_is_right() const { return interval_.mirrored; }

    /// The points from left to right. Those in a thin layer away from 0 may round to the same x.
    [[nodiscard]] std::vector<Real> points() const {
        std::vector<Real> result;
        result.reserve(cells() + 1);
        for (std::size_t i = 0; i <= cells(); ++i) {
            result.push_back(interval_.point(distances()[interval_.mirrored ? cells() - i : i]));
        }
        return result;
    }

    /// The points' distances from the outflow end, strictly increasing from 0.
    [[nodiscard]] const std::vector<Real>& distances() const { return *distances_; }

    /// For the library's own use.
    [[nodiscard]] const detail::Interval<Real>& interval() const { return interval_; }

private:
    detail::Interval<Real> interval_;
    std::shared_ptr<const std::vector<Real>> distances_;
};

namespace detail {

inline constexpr std::size_t most_cells = std::size_t{1} << 28;

/// The count is signed so that a negative one is quoted as it was typed.
inline std::size_t checked_cells(long long cells) {
    if (cells < 2 || cells > static_cast<long long>(most_cells)) {
        throw InvalidInput("a mesh needs from 2 to " + std::to_string(most_cells) + " cells, not " +
                           std::to_string(cells));
    }
    return static_cast<std::size_t>(cells);
}

/// Turns a list by distance into one from left to right, and back.
template <class Real, class List>
std::vector<Real> reordered(const Mesh<Real>& mesh, const List& values) {
    return mesh.outflow_is_right() ? std::vector<Real>(values.rbegin(), values.rend())
                                   : std::vector<Real>(values.begin(), values.end());
}

}  // namespace detail
}  // namespace layerbound

// A solution of either engine in any scalar type. Numbers cross this interface as balls. Cells run
// from left to right, and quantities are indices into `names`. Threads may share it.
#pragma once

#include <cstddef>
#include <layerbound/enclose/gauge.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/saved/contents.hpp>
#include <layerbound/system/solve/exact_trajectory.hpp>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include "decimal.hpp"

namespace layerbound::runtime {

class Approximation {
public:
    virtual ~Approximation() = default;

    [[nodiscard]] virtual const std::vector<std::string>& names() const = 0;
    [[nodiscard]] virtual std::size_t cells() const = 0;
    [[nodiscard]] virtual std::size_t degree() const = 0;

    /// With the bits that tell apart points within the narrowest cell.
    [[nodiscard]] virtual Ball node(std::size_t i) const = 0;
    [[nodiscard]] virtual Ball share(std::size_t cell) const = 0;

    [[nodiscard]] virtual std::optional<Ball> bound(std::size_t quantity) const = 0;

    /// About its largest magnitude, and not above that.
    [[nodiscard]] virtual Ball size(std::size_t quantity) const = 0;

    /// What the bound is about. x must be in the interval. At a jump it is the limit from the
    /// right, or holds both sides if the side cannot be told.
    [[nodiscard]] virtual Ball exact_value(std::size_t quantity, const Formula& x) const = 0;

    /// Quicker, and good enough for a picture. Past an end it is constant.
    [[nodiscard]] virtual Ball rough_value(std::size_t quantity, const Ball& x) const = 0;

    /// The same for many points.
    virtual void evaluate(std::size_t quantity, std::span<const double> x,
                          std::span<double> values) const = 0;

    /// Of a quantity with a bound. It refers to this object.
    [[nodiscard]] virtual detail::ProvenCurve curve(std::size_t quantity) const = 0;

    /// From left to right. One that was not found is left out.
    [[nodiscard]] virtual std::vector<detail::Jump> jumps(std::size_t /*quantity*/) const {
        return {};
    }

    /// Sets the precision, the certificate and its names. An estimate has only the function.
    virtual void store_in(detail::saved::Contents& file) const = 0;

    /// The problem's own components with their names, if the general engine made it.
    using Components = std::pair<std::vector<std::string>, detail::ExactTrajectory>;
    [[nodiscard]] virtual std::optional<Components> components() const { return std::nullopt; }
};

using SharedApproximation = std::shared_ptr<const Approximation>;

/// Turning a cell of high degree into balls costs far more than evaluating it, so this keeps some.
inline detail::Curve with_kept_cells(detail::Curve curve) {
    struct Kept {
        std::mutex turn;
        std::map<std::size_t, detail::CurveCell> cells;
    };
    curve.cell = [kept = std::make_shared<Kept>(), convert = curve.cell](std::size_t i) {
        constexpr std::size_t most_kept = 1024;  // far more than one bisection visits
        const std::lock_guard lock(kept->turn);
        if (kept->cells.size() > most_kept) {
            kept->cells.clear();
        }
        const auto found = kept->cells.find(i);
        return (found != kept->cells.end() ? found : kept->cells.emplace(i, convert(i)).first)
            ->second;
    };
    return curve;
}

}  // namespace layerbound::runtime

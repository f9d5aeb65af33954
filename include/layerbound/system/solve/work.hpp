// Counts the work of a search, so that it ends after the same effort on every machine, and lets the
// caller watch and cancel it.
#pragma once

#include <concepts>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <utility>

namespace layerbound::detail {

class Work {
public:
    Progress progress{Stage::solving};

    explicit Work(Watcher watcher) : watcher_(std::move(watcher)) {}

    /// For one pass over this many cells, each with `unknowns` unknowns.
    template <Scalar Real>
    void spend(std::size_t cells, std::size_t unknowns) {
        spent_ += static_cast<double>(cells) * price<Real>(unknowns);
        progress.cells = cells;
        tell(watcher_, progress);
    }

    [[nodiscard]] bool is_used_up() const { return spent_ > limit; }

    /// The part of the limit that has been spent.
    [[nodiscard]] double used() const { return spent_ / limit; }

    /// The cells that are left for each of this many passes.
    template <Scalar Real>
    [[nodiscard]] std::size_t cells_left(std::size_t unknowns, int passes) const {
        return is_used_up()
                   ? 0
                   : static_cast<std::size_t>((limit - spent_) / price<Real>(unknowns) / passes);
    }

private:
    template <Scalar Real>
    static double price(std::size_t unknowns) {
        const auto size = static_cast<double>(unknowns);
        return size * size * (size + overhead) * (std::floating_point<Real> ? 1 : software_cost);
    }

    /// All but the elimination costs about as much as this many more unknowns would.
    static constexpr double overhead = 50;
    /// Less than software arithmetic really costs, since a problem that needs it is worth a wait.
    static constexpr double software_cost = 50;
    /// A few seconds in double.
    static constexpr double limit = 1e10;

    Watcher watcher_;
    double spent_ = 0;
};

}  // namespace layerbound::detail

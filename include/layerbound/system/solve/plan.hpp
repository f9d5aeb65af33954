// What follows from the options and from the size of the solution: the accuracy, the degree, and
// the limit on cells.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/goal.hpp>
#include <layerbound/system/bound/quantity_sizes.hpp>
#include <layerbound/system/solve/options.hpp>
#include <layerbound/system/solve/tails.hpp>
#include <string>
#include <vector>

namespace layerbound::detail {

inline constexpr int least_system_degree = 2;
inline constexpr int most_system_degree = 400;

/// The factors of all cells are kept, and may take this many bytes.
inline constexpr std::size_t most_factor_bytes = std::size_t{1} << 31;

template <Scalar Real>
void check_options(const SystemForm<Real>& form, const SystemOptions<Real>& options) {
    if (options.order != 0 &&
        (options.order < least_system_degree || options.order > most_system_degree)) {
        throw InvalidInput("the degree is " + std::to_string(options.order) +
                           ", and must be from " + std::to_string(least_system_degree) + " to " +
                           std::to_string(most_system_degree));
    }
    if (options.max_cells < static_cast<long long>(form.stretches.size())) {
        throw InvalidInput("the limit on cells is " + std::to_string(options.max_cells) +
                           ", and must be at least " + std::to_string(form.stretches.size()));
    }
    if (const Trajectory<Real>* start = options.start.trajectory();
        start != nullptr && start->size() != form.system.own_size()) {
        throw InvalidInput("the earlier solution has " + std::to_string(start->size()) +
                           " components and this problem has " +
                           std::to_string(form.system.own_size()) +
                           "; its unknowns must have the same orders");
    }
}

/// The quantities that the tolerance is for.
inline std::vector<std::size_t> shown_or_unknowns(const FirstOrderSystem& system,
                                                  std::vector<std::size_t> shown) {
    const bool is_given = !shown.empty();
    for (std::size_t q = 0; q < system.quantities.size() && !is_given; ++q) {
        if (system.quantities[q].is_unknown) {
            shown.push_back(q);
        }
    }
    if (shown.empty() || std::ranges::max(shown) >= system.quantities.size()) {
        throw InvalidInput("a quantity that is to be shown is not among the system's " +
                           std::to_string(system.quantities.size()));
    }
    return shown;
}

template <Scalar Real>
class SystemPlan {
public:
    /// `y` need only have the solution's size.
    SystemPlan(const SystemForm<Real>& form, const Trajectory<Real>& y, const Goal<Real>& goal,
               const std::vector<std::size_t>& shown, int order)
        : order_(order),
          finest_(Real(least_roundings) * form.epsilon),
          roughest_(larger(ratio<Real>(1, 100'000), finest_)),
          accuracy_(roughest_),
          is_affine_(form.system.is_affine) {
        const std::vector<Real> sizes = quantity_sizes(form, y);
        for (const std::size_t q : shown) {
            const Real size = sizes[q] > Real(0) ? sizes[q] : Real(1);
            accuracy_ = smaller(accuracy_, Real(goal.tolerance(size) / size));
        }
        accuracy_ = larger(accuracy_, finest_);
        slopes_ = slope_accuracy(accuracy_);
    }

    [[nodiscard]] const Real& accuracy() const { return accuracy_; }
    [[nodiscard]] int digits() const { return decades(Real(ratio<Real>(1, 2) / accuracy_)); }
    [[nodiscard]] Demand<Real> demand() const {
        // A nonlinear layer has poles nearby, so its coefficients fall more slowly than a tail's.
        constexpr int margin = 2;
        return is_affine_ ? Demand<Real>{accuracy_, Real(0)}
                          : Demand<Real>{larger(Real(accuracy_ / Real(margin)), finest_), slopes_};
    }

    /// With a degree that grows like this, the number of cells hardly depends on the digits.
    [[nodiscard]] std::size_t degree() const {
        return static_cast<std::size_t>(
            order_ != 0 ? order_ : std::min((2 * digits() + 13) / 3, most_system_degree));
    }

    [[nodiscard]] bool can_sharpen() const { return accuracy_ > finest_; }

    void sharpen(const Real& factor) {
        accuracy_ = larger(Real(accuracy_ / factor), finest_);
        slopes_ = larger(Real(slopes_ / factor), accuracy_);
    }

private:
    /// No mesh gets below this.
    static constexpr int least_roundings = 16;

    int order_;
    Real finest_;
    Real roughest_;  // a solution is resolved even if the tolerance is larger than it is
    Real accuracy_;
    Real slopes_ = Real(0);
    bool is_affine_;
};

template <Scalar Real>
std::size_t cell_limit(const SystemForm<Real>& form, std::size_t degree, long long wanted) {
    const auto digits = static_cast<std::size_t>(decades(Real(Real(1) / form.epsilon)));
    const std::size_t number = std::max(sizeof(Real), digits / 2);
    const std::size_t width = (degree + 3) * form.size;
    return std::min(static_cast<std::size_t>(wanted), most_factor_bytes / (width * width * number));
}

}  // namespace layerbound::detail

// Nodes for the layers that the equations allow, which saves the passes that refinement would need
// to find them. A mode that decays into the interval from an end or a break point makes an
// exponential. One that decays to both sides of a turning point makes a Gaussian.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/nodes.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/system/solve/layer_cells.hpp>
#include <layerbound/system/solve/modes.hpp>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// It adds nodes where cells are too wide for the relative tails of the unknowns and of the slopes,
/// with F_Y taken on `y`. Its arguments must outlive it.
template <Scalar Real>
class LayerGrader {
public:
    LayerGrader(const SystemForm<Real>& form, Modes<Real>& modes, const Trajectory<Real>& y,
                std::size_t degree, const Real& tail, const Real& slopes)
        : form_(&form),
          modes_(&modes),
          y_(&y),
          degree_(degree),
          tail_(log_of(Real(tail / Real(margin)))),
          slopes_(slopes > Real(0) ? log_of(Real(slopes / Real(margin)))
                                   : std::numeric_limits<double>::infinity()) {}

    std::vector<Real> operator()(std::vector<Real> nodes) {
        nodes_ = std::move(nodes);
        const std::vector<Real> cuts = form_->cuts();
        const bool is_table = cuts.size() > most_cuts;
        for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
            const Stretch<Real>& stretch = form_->stretches[k];
            const Real length = cuts[k + 1] - cuts[k];
            // A nonlinear problem's turning points move with its solution.
            if (!is_table && form_->system.is_affine) {
                grade_turning_point(stretch, cuts[k], cuts[k + 1]);
            }
            if (!is_table || k == 0) {
                grade_end(stretch, cuts[k], 1, length);
            }
            if (!is_table || k + 2 == cuts.size()) {
                grade_end(stretch, cuts[k + 1], -1, length);
            }
        }
        return std::move(nodes_);
    }

private:
    /// For the layer's height, and for the coefficient before the last.
    static constexpr int margin = 4;
    /// With more break points than this, most are steps of a table, and have no layer.
    static constexpr std::size_t most_cuts = 16;
    /// A slower mode, by the length of the stretch, is no layer.
    static constexpr int least_rate = 16;

    /// A mode this fast falls below double's rounding along the stretch.
    static constexpr int dying_rate = 40;

    static double log_of(const Real& value) { return convert<double>(math::log(value)); }

    /// A slope starts at `length / width` times its typical size.
    [[nodiscard]] LayerCells cells_for(const Real& width, const Real& length) const {
        return {degree_, tail_, slopes_, std::max(-tail_, log_of(Real(length / width)) - slopes_)};
    }

    void grade_end(const Stretch<Real>& stretch, const Real& end, int inward, const Real& length) {
        if (rests_at(stretch, end, inward, length)) {
            return;
        }
        const Real depth = grade_by_modes_at(end, stretch, end, inward, length);
        // A nonlinear layer can fade more slowly than it starts.
        if (!form_->system.is_affine && depth > Real(0) && depth < length) {
            grade_by_modes_at(Real(end + Real(inward) * depth), stretch, end, inward, length);
        }
    }

    /// With constant coefficients, no source and only fast modes, a solution has died out when it
    /// reaches an end. Conditions that 0 meets then make no layer, as on a shortened half-line.
    bool rests_at(const Stretch<Real>& stretch, const Real& end, int inward, const Real& length) {
        const bool is_left = inward > 0;
        if (!form_->system.is_affine || form_->mentions_x() ||
            !form_->ends[is_left ? 0 : 1].conditions.vanishes_at_zero(end) ||
            !form_->slopes.vanishes_at_zero(end)) {
            return false;
        }
        modes_->look_at(*y_, stretch, end);
        return modes_->are_all_above(Real(Real(dying_rate) / length));
    }

    /// Returns the depth of the widest layer.
    Real grade_by_modes_at(const Real& at, const Stretch<Real>& stretch, const Real& end,
                           int inward, const Real& length) {
        Real depth(0);
        modes_->look_at(*y_, stretch, at);
        for (const auto& [slow, fast] :
             modes_->decay_rates(inward, Real(Real(least_rate) / length))) {
            const Real width = Real(1) / fast;
            const std::vector<double> places =
                cells_for(width, length).exponential(convert<double>(Real(slow / fast)));
            add(places, end, Real(Real(inward) * width), length);
            depth = convert<Real>(places.back()) * width;
        }
        return depth;
    }

    /// Finds one place where the trace of F_Y falls through 0, like -(x - centre) / width^2.
    void grade_turning_point(const Stretch<Real>& stretch, Real low, Real high) {
        const Real length = high - low;
        const auto trace_at = [&](const Real& at) {
            modes_->look_at(*y_, stretch, at);
            return modes_->trace();
        };
        Real growth = trace_at(low);
        Real decay = -trace_at(high);
        if (!(Real(smaller(growth, decay) * length) > Real(least_rate * least_rate))) {
            return;
        }
        while (Real(Real(growth + decay) * Real(high - low)) > Real(1)) {
            const Real middle = low + Real(high - low) / Real(2);
            if (!(low < middle && middle < high)) {
                return;
            }
            const Real trace = trace_at(middle);
            (trace > Real(0) ? low : high) = middle;
            (trace > Real(0) ? growth : decay) = magnitude(trace);
        }
        const Real width = math::sqrt(Real(high - low) / Real(growth + decay));
        const Real centre = low + Real(high - low) * Real(growth / Real(growth + decay));
        const std::vector<double> places = cells_for(width, length).gaussian();
        add({places[1], 0}, centre, width, length);
        add(places, centre, width, length);
        add(places, centre, Real(-width), length);
    }

    /// The nodes at origin + unit * place, from the second place on.
    void add(const std::vector<double>& places, const Real& origin, const Real& unit,
             const Real& length) {
        constexpr int least_numbers = 64;  // in a cell
        std::vector<Real> added;
        added.reserve(places.size() + nodes_.size());
        for (std::size_t k = 1; k < places.size(); ++k) {
            const Real offset = convert<Real>(places[k]) * unit;
            const Real width = magnitude(convert<Real>(places[k] - places[k - 1]) * unit);
            const Real at = origin + offset;
            const auto next = std::upper_bound(nodes_.begin() + 1, nodes_.end() - 1, at);
            const Real gap = smaller(Real(*next - at), Real(at - *(next - 1)));
            if (Real(Real(2) * magnitude(offset)) < length &&
                Real(*next - *(next - 1)) > Real(Real(2) * width) && Real(Real(8) * gap) > width &&
                width > Real(Real(least_numbers) * form_->epsilon * magnitude(at))) {
                added.push_back(at);
            }
        }
        nodes_ = with_points(nodes_, std::move(added));
    }

    const SystemForm<Real>* form_;
    Modes<Real>* modes_;
    const Trajectory<Real>* y_;
    std::size_t degree_;
    double tail_;  // these two are logarithms
    double slopes_;
    std::vector<Real> nodes_;
};

}  // namespace layerbound::detail

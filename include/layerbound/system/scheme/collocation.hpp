// The collocation equations of a whole mesh: linearised once, and then solved for any number of
// corrections. A cell that the last mesh had too can keep its factors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/cell_equations.hpp>
#include <layerbound/system/scheme/end_equations.hpp>
#include <layerbound/system/scheme/staircase.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <random>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// What `linearise` computes afresh for a cell that it has seen.
enum class Renewal { nothing, jacobian, jacobian_and_sigma };

/// The form must outlive it.
template <Scalar Real>
class SystemCollocation {
public:
    SystemCollocation(const SystemForm<Real>& form, std::size_t degree)
        : form_(&form),
          degree_(degree),
          equations_(form, degree),
          left_(form.ends[0].conditions, form.size),
          right_(form.ends[1].conditions, form.size),
          staircase_(form.size, form.ends[0].conditions.count),
          unknowns_((degree + 2) * form.size, Real(0)) {}

    [[nodiscard]] const SystemForm<Real>& form() const { return *form_; }
    [[nodiscard]] std::size_t degree() const { return degree_; }

    /// Whether the last `linearise` kept factors from an earlier one.
    [[nodiscard]] bool has_old_factors() const { return has_old_factors_; }
    /// Where a formula was last found not to be finite.
    [[nodiscard]] const Real& undefined_at() const { return undefined_at_; }

    void ease(const Real& theta) {
        equations_.ease(theta);
        forget();
    }

    void pin_start() { (form_->ends[0].conditions.count > 0 ? left_ : right_).pin(); }

    /// For a trajectory that has nothing to do with the last one.
    void forget() {
        for (CellSystem<Real>& cell : cells_) {
            spare_.push_back(std::move(cell));
        }
        cells_.clear();
    }

    [[nodiscard]] Defect linearise(const Trajectory<Real>& y, Renewal renewal) {
        match(y.nodes);
        has_old_factors_ = false;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            if (is_known_[i] && renewal == Renewal::nothing) {
                has_old_factors_ = true;
                continue;
            }
            const bool keeps_sigma = is_known_[i] && renewal == Renewal::jacobian;
            if (const Defect defect = equations_.linearise(y, i, keeps_sigma, cells_[i]);
                defect != Defect::none) {
                undefined_at_ = middle(y, i);
                forget();
                return defect;
            }
        }
        if (!holds_at(left_.linearise(y, 0), y.nodes.front()) ||
            !holds_at(right_.linearise(y, y.cells()), y.nodes.back())) {
            return Defect::undefined;
        }
        return staircase_.factor(left_, cells_, right_) ? Defect::none : Defect::singular;
    }

    /// Whether F and g are finite on `y`.
    [[nodiscard]] bool is_defined_on(const Trajectory<Real>& y) {
        forget();
        match(y.nodes);
        const bool is_defined = set_sides(y);
        forget();
        return is_defined;
    }

    /// Newton's correction to `y` with the present factors. False if F or g is not finite on `y`.
    /// The first call after `linearise` must be for the same trajectory.
    [[nodiscard]] bool correct(const Trajectory<Real>& y, Trajectory<Real>& step) {
        if (!set_sides(y)) {
            return false;
        }
        solve(y, step);
        return true;
    }

    /// The correction that round-off alone would cause near `y`, after a call of `correct`. Each
    /// equation is off by one rounding of its terms, with a sign from a fixed random sequence.
    void respond_to_rounding(const Trajectory<Real>& y, Trajectory<Real>& step) {
        std::minstd_rand random;  // NOLINT(cert-msc*): the same run must give the same result
        const auto jitter = [&](const Real& size) {
            const int sixteenths = static_cast<int>(random() % 16) - 8;
            return Real(form_->epsilon * size * ratio<Real>(2 * sixteenths + 1, 16));
        };
        const std::size_t n = form_->size;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            CellSystem<Real>& cell = cells_[i];
            for (std::size_t j = 0; j < n; ++j) {
                unknowns_[j] = y.extent(j, i);
            }
            for (std::size_t j = 0; j < n; ++j) {
                const Real size = cell.terms[j] + y.width(i) / Real(2) *
                                                      dot(cell.magnitudes[j], unknowns_.data(), n);
                for (std::size_t q = 0; q <= degree_; ++q) {
                    cell.side[j * (degree_ + 1) + q] = jitter(size);
                }
            }
        }
        for (const auto& [end, node] : {std::pair(&left_, std::size_t{0}), {&right_, y.cells()}}) {
            for (std::size_t r = 0; r < end->side.size(); ++r) {
                Real size(0);
                for (std::size_t j = 0; j < n; ++j) {
                    size += magnitude(end->gradients[r][j] * y.components[j].nodal[node]);
                }
                end->side[r] = jitter(size);
            }
        }
        solve(y, step);
    }

private:
    static Real middle(const Trajectory<Real>& y, std::size_t cell) {
        return y.nodes[cell] + y.width(cell) / Real(2);
    }

    bool set_sides(const Trajectory<Real>& y) {
        if (!holds_at(left_.residual(y, 0), y.nodes.front()) ||
            !holds_at(right_.residual(y, y.cells()), y.nodes.back())) {
            return false;
        }
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            if (!std::exchange(cells_[i].has_side, false) &&
                !equations_.residual(y, i, cells_[i])) {
                undefined_at_ = middle(y, i);
                return false;
            }
        }
        return true;
    }

    bool holds_at(bool is_defined, const Real& x) {
        if (!is_defined) {
            undefined_at_ = x;
        }
        return is_defined;
    }

    /// Gives each cell of this mesh a system: its own from the last mesh, or a spare one.
    void match(const std::vector<Real>& nodes) {
        std::swap(cells_, old_);
        cells_.reserve(nodes.size());
        is_known_.clear();
        auto old = old_.begin();
        for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
            while (old != old_.end() && old->from < nodes[i]) {
                spare_.push_back(std::move(*old++));
            }
            is_known_.push_back(old != old_.end() && old->from == nodes[i] &&
                                old->to == nodes[i + 1]);
            if (is_known_.back()) {
                cells_.push_back(std::move(*old++));
            } else if (spare_.empty()) {
                cells_.emplace_back(pools_, form_->size, degree_);
            } else {
                cells_.push_back(std::move(spare_.back()));
                spare_.pop_back();
            }
        }
        spare_.insert(spare_.end(), std::make_move_iterator(old),
                      std::make_move_iterator(old_.end()));
        old_.clear();
        for (CellSystem<Real>& cell : cells_) {
            cell.has_side = false;
        }
    }

    void solve(const Trajectory<Real>& y, Trajectory<Real>& step) {
        const std::size_t n = form_->size;
        const std::size_t bubbles = degree_ - 1;
        for (CellSystem<Real>& cell : cells_) {
            cell.equations.forward(cell.side.data());
        }
        const std::vector<Real>& nodal = staircase_.solve(left_, cells_, right_);
        step = y;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            std::copy_n(&nodal[i * n], 2 * n, &unknowns_[degree_ * n]);
            cells_[i].equations.back(cells_[i].side.data(), unknowns_.data());
            for (std::size_t j = 0; j < n; ++j) {
                Pieces<Real>& pieces = step.components[j];
                pieces.nodal[i] = nodal[i * n + j];
                pieces.nodal[i + 1] = nodal[(i + 1) * n + j];
                std::copy_n(&unknowns_[j * bubbles], bubbles, &pieces.bubbles[i * bubbles]);
            }
        }
    }

    const SystemForm<Real>* form_;
    std::size_t degree_;
    CellEquations<Real> equations_;
    EndEquations<Real> left_;
    EndEquations<Real> right_;
    Staircase<Real> staircase_;
    Pools<Real> pools_;
    std::vector<CellSystem<Real>> cells_;
    std::vector<CellSystem<Real>> old_;
    std::vector<CellSystem<Real>> spare_;
    std::vector<bool> is_known_;
    std::vector<Real> unknowns_;  // of one cell
    bool has_old_factors_ = false;
    Real undefined_at_ = Real(0);
};

}  // namespace layerbound::detail

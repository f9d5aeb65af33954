// A nonlinear problem with all its conditions at one end, solved cell by cell from that end. No
// guess could do for a long orbit, and none is needed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/solve/adaptive_newton.hpp>
#include <layerbound/system/solve/failures.hpp>
#include <layerbound/system/solve/first_guess.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The form and the work must outlive it.
template <Scalar Real>
class Marcher {
public:
    Marcher(const SystemForm<Real>& form, std::size_t degree, const Real& accuracy, Work& work)
        : form_(&form),
          newton_(form, degree, work),
          tail_(tail_for(accuracy, degree)),
          is_forward_(form.ends[0].conditions.count > 0),
          largest_(form.size, Real(0)) {
        newton_.aim({accuracy, accuracy});
    }

    Trajectory<Real> operator()(std::size_t max_cells) {
        std::vector<Real> cuts = first_nodes(*form_);
        if (!is_forward_) {
            std::ranges::reverse(cuts);
        }
        Real x = cuts.front();
        Real width = form_->length();
        for (const Real& goal : std::span(cuts).subspan(1)) {
            while (!(x == goal)) {
                const bool is_last = Real(width * ratio<Real>(5, 4)) >= magnitude(goal - x);
                const Real to = is_last ? goal : is_forward_ ? Real(x + width) : Real(x - width);
                width = magnitude(to - x);
                require_progress(x, width, max_cells);
                const std::optional<Real> excess = step(smaller(x, to), larger(x, to));
                x = excess && *excess <= Real(1) ? to : x;
                width *= excess ? growth_for(*excess) : ratio<Real>(1, 4);
            }
        }
        return joined();
    }

private:
    static constexpr Patience first_patience{50, 10'000};
    static constexpr Patience patience{8, 2};

    /// The excess of the cell's tails, or nothing if Newton's method fails. Keeps a good cell.
    std::optional<Real> step(const Real& from, const Real& to) {
        auto cell = Trajectory<Real>::zero({from, to}, form_->size, newton_.degree());
        if (cells_.empty()) {
            if (!solve_first(cell)) {
                return std::nullopt;
            }
        } else {
            for (std::size_t j = 0; j < form_->size; ++j) {
                std::ranges::fill(cell.components[j].nodal,
                                  cells_.back().components[j].nodal[is_forward_ ? 1 : 0]);
            }
            if (!newton_.solve_afresh(cell, patience)) {
                return std::nullopt;
            }
        }
        const Real excess = excess_of(cell);
        if (excess <= Real(1)) {
            for (std::size_t j = 0; j < form_->size; ++j) {
                largest_[j] = larger(largest_[j], cell.extent(j, 0));
            }
            cells_.push_back(std::move(cell));
            newton_.pin_start();
        }
        return excess;
    }

    bool solve_first(Trajectory<Real>& cell) {
        return std::ranges::any_of(start_shapes(form_->system), [&](StartShape shape) {
            cell = FirstGuess<Real>(*form_, shape).on(cell.nodes, newton_.resampler());
            return newton_.solve_afresh(cell, first_patience);
        });
    }

    [[nodiscard]] Real excess_of(const Trajectory<Real>& cell) const {
        // A component that starts like a high power of x looks the same on every first cell.
        constexpr int shortest_start = 1 << 20;
        const bool is_short = Real(cell.width(0) * Real(shortest_start)) < form_->length();
        Real excess(0);
        for (std::size_t j = 0; j < form_->size; ++j) {
            const Real start = magnitude(cell.components[j].nodal[is_forward_ ? 0 : 1]);
            const Real size = larger(largest_[j], cell.extent(j, 0));
            const bool starts_at_zero = larger(start, largest_[j]) <= Real(tail_ * size);
            if (size > Real(0) && !(is_short && starts_at_zero)) {
                excess = larger(excess, Real(tail_of(cell, j, 0) / size / tail_));
            }
        }
        return excess;
    }

    [[nodiscard]] Real growth_for(const Real& excess) const {
        const Real ideal =
            math::exp(-math::log(larger(excess, form_->epsilon)) / whole<Real>(newton_.degree()));
        return clamped(Real(ideal * ratio<Real>(4, 5)), ratio<Real>(1, 4), Real(4));
    }

    void require_progress(const Real& x, const Real& width, std::size_t max_cells) const {
        constexpr int least_numbers = 16;  // in a cell
        const Real& epsilon = form_->epsilon;
        const Real least = epsilon * larger(Real(Real(least_numbers) * magnitude(x)),
                                            Real(epsilon * epsilon * form_->length()));
        const std::string place = form_->system.variable + " = " + quote(x, 8);
        if (cells_.size() >= max_cells) {
            throw Unsupported("the limit of " + std::to_string(max_cells) +
                              " cells was reached at " + place + "; shorten the interval");
        }
        if (width > least) {
            return;
        }
        if (cells_.empty()) {
            throw_no_start(*form_, newton_.end() == NewtonEnd::undefined, x);
        }
        throw NoConvergence("the solution could be followed only up to " + place +
                                ", where it blows up or leaves the domain of the equations; end "
                                "the interval before that",
                            NoConvergence::Cause::blow_up, convert<double>(x));
    }

    Trajectory<Real> joined() {
        if (!is_forward_) {
            std::ranges::reverse(cells_);
        }
        std::vector<Real> nodes{form_->left};
        for (const Trajectory<Real>& cell : cells_) {
            nodes.push_back(cell.nodes.back());
        }
        auto y = Trajectory<Real>::zero(std::move(nodes), form_->size, newton_.degree());
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            newton_.resampler().fit(y, i, cells_[i], 0);
        }
        return y;
    }

    const SystemForm<Real>* form_;
    AdaptiveNewton<Real> newton_;
    Real tail_;
    bool is_forward_;
    std::vector<Real> largest_;  // of each component so far
    std::vector<Trajectory<Real>> cells_;
};

}  // namespace layerbound::detail

// Runs the two sweeps along a trajectory: where they start, how long their steps are, and what
// they do at a singular end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/approx/nodes.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/system/bound/block_step.hpp>
#include <layerbound/system/bound/jacobian.hpp>
#include <layerbound/system/bound/layout.hpp>
#include <layerbound/system/bound/step_widths.hpp>
#include <string>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Sweeper {
public:
    Sweeper(const SystemForm<Real>& form, JacobianSampler<Real>& sampler, const SweepLevel& level,
            const Watcher& watcher)
        : form_(form),
          sampler_(sampler),
          watcher_(watcher),
          level_(level),
          step_(level, form.size, form.epsilon),
          widths_(level) {}

    /// No step crosses a node, or one of the ascending `stops`.
    PlacedSweeps<Real> operator()(const Trajectory<Real>& y, const std::vector<Real>& stops) {
        y_ = &y;
        const std::vector<Real> all = with_points(y.nodes, stops);
        PlacedSweeps<Real> placed;
        placed.regular = {past_end(form_.ends[0], all[1]),
                          past_end(form_.ends[1], all[all.size() - 2])};
        std::vector<Real> regular = all;
        regular.front() = placed.regular[0];
        regular.back() = placed.regular[1];
        regular = with_points(regular, graded_from(form_.left, placed.regular[0]));
        regular = with_points(regular, graded_from(form_.right, placed.regular[1]));
        run(from_left, regular, placed);
        std::reverse(regular.begin(), regular.end());
        run(from_right, regular, placed);
        return placed;
    }

private:
    using T = Lanes<Real>;

    /// The limit on the tries of one sweep beyond one for each cell. At 2 components on the first
    /// level they take about a second in double, and a dearer try counts for more.
    static constexpr std::size_t most_tries = 400'000;
    /// An error that grows by e^2000 would need 900 more digits.
    static constexpr int most_gain = 2000;

    [[nodiscard]] std::string place_text(const Real& x) const {
        return form_.system.variable + " = " + quote(x, 9);
    }

    /// Gives the step its Jacobians.
    void sample(const Real& from, const Real& to, const EndsApart& apart = {}) {
        const Real& low = from < to ? from : to;
        const std::size_t cell = y_->place_of(low).cell;
        const Stretch<Real>& stretch = form_.stretch_at(low);
        const Real half = Real(to - from) / Real(2);
        for (std::size_t q = 0; q < step_.samples().size(); q += lane_count<T>) {
            const auto take = [&](const T& t) {
                sampler_.place(*y_, cell, stretch, T(T(from) + T(half) * T(t + T(Real(1)))));
                return sampler_.sample(apart, half, step_.jacobians(), q);
            };
            const T t = load_lanes<T>(&step_.samples()[q]);
            if (const T poison = take(t); !is_finite(lane_sum(poison))) {
                // A formula such as sin(x)/x has a limit where it has no value.
                auto moved = split_lanes(t);
                for (std::size_t lane = 0; lane < moved.size(); ++lane) {
                    moved[lane] *= ratio<Real>(is_finite(split_lanes(poison)[lane]) ? 64 : 63, 64);
                }
                if (const auto lane = undefined_lane(take(load_lanes<T>(moved.data())))) {
                    throw Blocked{NoBoundCause::undefined,
                                  "the equations have no finite derivative by the unknowns at " +
                                      place_text(from + half * Real(moved[*lane] + Real(1)))};
                }
            }
        }
    }

    [[nodiscard]] Real slowest(const Real& from, const Real& to) const {
        return magnitude(to - from) / Real(Real(2) * form_.length());
    }

    /// The far end of the piece at a singular end, in which A does next to nothing.
    Real past_end(const RoundedEnd<Real>& own, const Real& next) {
        const Real& end = own.point;
        if (own.pinned.empty()) {
            return end;
        }
        const Real middle = Real(end + next) / Real(2);
        sample(end, middle, {own.is_left, !own.is_left});
        step_.keep_constant(Matrix<Real>(), {}, false, slowest(end, middle));
        Real far =
            end + Real(middle - end) * level_.defect<Real>() / Real(Real(2) + step_.fastest());
        if (far == end) {
            throw Blocked{NoBoundCause::precision,
                          "this precision has too few numbers near the "
                          "singular end at " +
                              place_text(end)};
        }
        return far;
    }

    /// Stops between which an end's term changes by a factor of 4 at most.
    [[nodiscard]] std::vector<Real> graded_from(const Real& end, const Real& first) const {
        std::vector<Real> stops;
        for (Real distance = Real(4) * Real(first - end);
             Real(0) < magnitude(distance) && magnitude(distance) < form_.length();
             distance *= Real(4)) {
            stops.push_back(end + distance);
        }
        return stops;
    }

    /// The gradients of an end's conditions, with those of its pinned components first.
    std::vector<std::size_t> start(const RoundedEnd<Real>& end, Matrix<Real>& rows) const {
        const std::size_t n = form_.size;
        const std::vector<Formula>& formulas = form_.system.end(end.is_left).conditions;
        std::vector<std::size_t> order(formulas.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_partition(order.begin(), order.end(), [&](std::size_t i) {
            const FormulaNode& node = formulas[i].node();
            return node.kind == FormulaNode::Kind::variable && end.pins(node.index - 1);
        });
        const SampledConditions<Real> conditions(end.conditions, end_values(*y_, end.is_left));
        if (!std::ranges::all_of(conditions.gradients,
                                 [](const Real& a) { return is_finite(a); })) {
            throw Blocked{NoBoundCause::undefined,
                          "a condition has no finite derivative at " + place_text(end.point)};
        }
        for (std::size_t r = 0; r < order.size(); ++r) {
            std::copy_n(&conditions.gradients[order[r] * n], n, rows[r]);
        }
        return order;
    }

    void run(std::size_t side, const std::vector<Real>& stops, PlacedSweeps<Real>& placed) {
        const RoundedEnd<Real>& first = form_.ends[side];
        const RoundedEnd<Real>& last = form_.ends[1 - side];
        Sweep<Real>& sweep = placed.sweeps[side];
        std::vector<Real>& places = placed.places[side];
        sweep = {first.conditions.count, form_.size, level_.degree + 1};
        places = {first.point};
        if (sweep.rows == 0) {
            sweep.steps = 1;
            places.push_back(last.point);
            return;
        }
        sweep.reserve(2 * stops.size());
        places.reserve(2 * stops.size());
        Matrix<Real> rows(sweep.rows, form_.size);
        const std::vector<std::size_t> order = start(first, rows);
        const auto cross = [&](const RoundedEnd<Real>& end, const Real& to) {
            if (!end.pinned.empty()) {
                sample(places.back(), to, {end.is_left, !end.is_left});
                step_.keep_constant(rows, end.pinned, &end == &first, slowest(places.back(), to));
                step_.append_to(sweep, !first.is_left, rows);
                places.push_back(to);
            }
        };
        cross(first, stops.front());
        march(stops, sweep, places, rows);
        cross(last, last.point);
        // The first J takes the conditions in their own order.
        const std::vector<Real> turn(sweep.turns.begin(),
                                     sweep.turns.begin() + sweep.rows * sweep.rows);
        for (std::size_t k = 0; k < turn.size(); ++k) {
            sweep.turns[k - k % sweep.rows + order[k % sweep.rows]] = turn[k];
        }
    }

    void march(const std::vector<Real>& stops, Sweep<Real>& sweep, std::vector<Real>& places,
               Matrix<Real>& rows) {
        const bool runs_left = stops.back() < stops.front();
        const std::size_t unknowns = level_.degree * std::max<std::size_t>(form_.size - 1, 1);
        const std::size_t price = (sweep.rows * unknowns * unknowns * unknowns + 1000) / 1000 *
                                  (std::floating_point<Real> ? 1 : 8);
        const std::size_t allowed =
            4 * stops.size() + std::max<std::size_t>(most_tries / price, 500);
        widths_.start(form_.length());
        std::vector<Real> gains(sweep.rows, Real(0));
        for (std::size_t tries = 0, next = 1; next < stops.size(); ++tries) {
            const Real width = widths_.next();
            const Real from = places.back();
            const bool arrives = Real(width * ratio<Real>(11, 10)) >= magnitude(stops[next] - from);
            const Real to =
                arrives ? stops[next] : (runs_left ? Real(from - width) : Real(from + width));
            check(tries, allowed, from, to, *std::ranges::max_element(gains));
            if (tries * price % 1024 < price) {
                tell(watcher_, {Stage::constants, next, stops.size(), y_->cells()});
            }
            sample(from, to);
            const Real error = step_.take(rows, sweep, slowest(from, to));
            const Real taken = magnitude(to - from);
            if (!(error <= Real(1))) {
                widths_.fail(taken, error, step_.fastest());
                continue;
            }
            step_.append_to(sweep, runs_left, rows);
            places.push_back(to);
            next += to == stops[next] ? 1 : 0;
            widths_.pass(taken, error, step_.fastest(), arrives);
            for (std::size_t r = 0; r < sweep.rows && sweep.steps > 1; ++r) {
                gains[r] = positive_part(gains[r] + step_.gain(r));
            }
        }
    }

    void check(std::size_t tries, std::size_t allowed, const Real& from, const Real& to,
               const Real& gain) const {
        if (to == from) {
            throw Blocked{NoBoundCause::precision, "the bound needs shorter steps near " +
                                                       place_text(from) +
                                                       " than this precision has numbers for"};
        }
        if (gain > Real(most_gain)) {
            throw Blocked{NoBoundCause::singular, "an error can grow by more than e^" +
                                                      std::to_string(most_gain) +
                                                      " on its way to " + place_text(from)};
        }
        if (tries > allowed) {
            throw Blocked{NoBoundCause::work, "the bound needs more than " +
                                                  std::to_string(allowed) +
                                                  " steps, which took it to " + place_text(from)};
        }
    }

    const SystemForm<Real>& form_;
    JacobianSampler<Real>& sampler_;
    const Watcher& watcher_;
    SweepLevel level_;
    BlockStep<Real> step_;
    StepWidths<Real> widths_;
    const Trajectory<Real>* y_ = nullptr;
};

}  // namespace layerbound::detail

// The terms of all pieces and of the two ends, estimated from samples.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/system/bound/sampled_piece.hpp>
#include <layerbound/system/bound/sweep_search.hpp>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail {

/// The errors of the derived quantities, as a program.
template <Scalar Real>
struct DerivedErrors {
    DerivedQuantities derived;
    Program<Real> program;

    explicit DerivedErrors(const SystemForm<Real>& form)
        : derived(form.system), program(derived.formulas, 2 * form.size + 2) {}
};

template <Scalar Real>
class SampledTerms {
    using T = Lanes<Real>;

public:
    SampledTerms(const SystemForm<Real>& form, JacobianSampler<Real>& sampler,
                 const DerivedErrors<Real>& derived, const Attempt<Real>& attempt,
                 const Watcher& watcher)
        : form_(form),
          sampler_(sampler),
          derived_(derived.derived),
          evaluator_(derived.program),
          mended_(with_pinned_zeros(form, attempt.y)),
          y_(mended_ ? *mended_ : attempt.y),
          n_(form.size),
          layout_(y_.nodes, attempt.placed),
          terms_(attempt.placed.sweeps),
          base_(n_ * n_, lane_count<T>),
          moved_(base_),
          change_(n_ * n_, T(Real(0))) {
        SampledPiece<Real> piece(form, y_, attempt.placed, attempt.level);
        terms_.pieces.reserve(layout_.homes.size());
        for (std::size_t k = 0; k < layout_.homes.size() && is_invertible_; ++k) {
            if (!std::floating_point<Real> || k % 1024 == 1023) {
                tell(watcher, {Stage::measuring, k, layout_.homes.size(), y_.cells()});
            }
            is_invertible_ =
                piece.add_to(terms_.pieces, layout_.homes[k], layout_.cuts[k], layout_.cuts[k + 1]);
        }
        for (const std::size_t side : {from_left, from_right}) {
            const SampledConditions<Real> at_end(conditions(side),
                                                 end_values(y_, side == from_left));
            terms_.entries[side].set_conditions(at_end.values);
            terms_.entries[side].set_gradients(at_end.gradients);
        }
        measure_roundings(attempt.y);
    }

    [[nodiscard]] bool is_invertible() const { return is_invertible_; }
    [[nodiscard]] const BoundTerms<Real>& terms() const { return terms_; }
    [[nodiscard]] bool is_affine() const { return form_.system.is_affine; }
    [[nodiscard]] const std::string& trouble() const { return trouble_; }
    [[nodiscard]] const Real& rounding(std::size_t cell, std::size_t j) const {
        return roundings_[cell * n_ + j];
    }

    [[nodiscard]] Real least() const {
        if constexpr (std::floating_point<Real>) {
            return std::numeric_limits<Real>::min() / form_.epsilon;
        } else {
            return integer_power(form_.epsilon, 12);
        }
    }

    /// F_Y changes over the box by about the sum of its changes along the axes.
    bool widen_piece(std::size_t piece, const Real* box) {
        Real* const delta = terms_.pieces.matrix(piece, Part::delta);
        std::fill_n(delta, n_ * n_, Real(0));
        const EndsApart without_ends{true, true};
        const T zero(Real(0));
        for (std::size_t first = 0; first < probes && sampler_.is_nonlinear();
             first += lane_count<T>) {
            const auto x = probes_from(first, probes, piece);
            std::array<Real, lane_count<T>> extents;
            for (std::size_t lane = 0; lane < x.size(); ++lane) {
                extents[lane] = extent(first + lane);
            }
            sampler_.place(y_, layout_.homes[piece].cell, form_.stretch_at(layout_.cuts[piece]),
                           load_lanes<T>(x.data()));
            T poison = sampler_.sample(without_ends, Real(1), base_, 0);
            std::ranges::fill(change_, zero);
            for (std::size_t j = 0; j < n_; ++j) {
                const T centre = sampler_.unknown(j);
                for (const int sign : {-1, 1}) {
                    sampler_.unknown(j) =
                        centre + T(Real(Real(sign) * box[j])) * load_lanes<T>(extents.data());
                    poison += sampler_.sample(without_ends, Real(1), moved_, 0);
                    for (std::size_t k = 0; k < n_ * n_; ++k) {
                        change_[k] +=
                            half_gap<T>(load_lanes<T>(moved_[k]), load_lanes<T>(base_[k]));
                    }
                }
                sampler_.unknown(j) = centre;
            }
            if (const std::optional<std::size_t> lane = undefined_lane(poison)) {
                trouble_ = "the equations have no finite derivative near the solution at " +
                           form_.system.variable + " = " + quote(x[*lane], 9);
                return false;
            }
            for (std::size_t k = 0; k < n_ * n_; ++k) {
                delta[k] = at_least(delta[k], largest_lane(change_[k]));
            }
        }
        return true;
    }

    bool widen_end(std::size_t side, const Real* box) {
        if (conditions(side).has_constant_slopes) {
            return true;
        }
        const std::vector<Real> centre = end_values(y_, side == from_left);
        const SampledConditions<Real> base(conditions(side), centre);
        std::vector<Real> change(base.gradients.size(), Real(0));
        for (std::size_t k = 0; k < 2 * n_; ++k) {
            std::vector<Real> moved = centre;
            moved[k / 2] += Real(k % 2 == 0 ? 1 : -1) * box[k / 2];
            const SampledConditions<Real> beside(conditions(side), moved);
            for (std::size_t i = 0; i < change.size(); ++i) {
                change[i] += half_gap(beside.gradients[i], base.gradients[i]);
            }
        }
        terms_.entries[side].set_gradients(base.gradients);
        terms_.entries[side].add_change(change);
        if (!std::ranges::all_of(change, [](const Real& entry) { return is_finite(entry); })) {
            trouble_ = "a condition has no finite derivative near the solution";
            return false;
        }
        return true;
    }

    /// A cell of degree s resolves a wave of about s radians. So with s more probes for each cell,
    /// a quantity's slope peaks at most 1 / cos(1/2) < 8/7 times above them.
    void add_derived(std::size_t piece, const Real* errors, std::vector<Real>& bounds) {
        if (derived_.indices.empty()) {
            return;
        }
        const std::size_t cell = layout_.homes[piece].cell;
        const Real part = Real(layout_.cuts[piece + 1] - layout_.cuts[piece]) / y_.width(cell);
        const std::size_t count =
            probes +
            static_cast<std::size_t>(convert<double>(Real(part * whole<Real>(y_.degree()))));
        for (std::size_t j = 0; j < n_; ++j) {
            evaluator_.input(1 + n_ + j) = T(errors[j]);
        }
        evaluator_.input(1 + 2 * n_) = T(Real(Real(roundings_of_operation) * form_.epsilon));
        for (std::size_t first = 0; first < count; first += lane_count<T>) {
            const T x = load_lanes<T>(probes_from(first, count, piece).data());
            evaluator_.input(0) = form_.stretch_at(y_.nodes[cell]).template inside<T>(x);
            load_unknowns(evaluator_, y_, cell, x);
            evaluator_.run();
            for (std::size_t q = 0; q < derived_.indices.size(); ++q) {
                Real& bound = bounds[derived_.indices[q]];
                for (const Real& error : split_lanes(evaluator_.output(2 * q + 1))) {
                    bound =
                        is_finite(bound) ? at_least(bound, Real(error * ratio<Real>(8, 7))) : bound;
                }
            }
        }
    }

private:
    static constexpr std::size_t probes = 3;

    /// A vector of `count` even points, which stop short of the ends, where a formula may have only
    /// a limit. The last point fills the vector.
    [[nodiscard]] std::array<Real, lane_count<T>> probes_from(std::size_t first, std::size_t count,
                                                              std::size_t piece) const {
        const Real& from = layout_.cuts[piece];
        const Real step = Real(layout_.cuts[piece + 1] - from) / whole<Real>(64 * (count - 1) + 2);
        std::array<Real, lane_count<T>> x;
        for (std::size_t lane = 0; lane < x.size(); ++lane) {
            x[lane] = from + step * whole<Real>(1 + 64 * std::min(first + lane, count - 1));
        }
        return x;
    }

    /// Unequal, so that no period of F_Y can hide from all probes.
    static Real extent(std::size_t k) { return ratio<Real>(k == 1 ? 8 : 13, 13); }

    /// Twice for each axis, which makes a little more than one change, for a curved F_Y.
    template <class Number>
    static Number half_gap(const Number& a, const Number& b) {
        return Number(magnitude(Number(a - b))) * Number(ratio<Real>(2, 3));
    }

    [[nodiscard]] const VectorFunction<Real>& conditions(std::size_t side) const {
        return form_.ends[side].conditions;
    }

    /// None if the pinned components vanish at their ends already.
    static std::optional<Trajectory<Real>> with_pinned_zeros(const SystemForm<Real>& form,
                                                             const Trajectory<Real>& y) {
        std::optional<Trajectory<Real>> result;
        for (const RoundedEnd<Real>& end : form.ends) {
            const std::size_t node = end.node(y.cells());
            for (const std::size_t j : end.pinned) {
                if (!(y.components[j].nodal[node] == Real(0))) {
                    (result ? *result : result.emplace(y)).components[j].nodal[node] = Real(0);
                }
            }
        }
        return result;
    }

    /// They include the gap to the trajectory as it was given.
    void measure_roundings(const Trajectory<Real>& given) {
        roundings_.reserve(y_.cells() * n_);
        for (std::size_t cell = 0; cell < y_.cells(); ++cell) {
            for (const Pieces<Real>& pieces : y_.components) {
                roundings_.push_back(form_.epsilon * evaluation_roundings(pieces.nodal[cell],
                                                                          pieces.nodal[cell + 1],
                                                                          pieces.bubbles_of(cell)));
            }
        }
        for (const RoundedEnd<Real>& end : form_.ends) {
            for (const std::size_t j : end.pinned) {
                roundings_[end.cell(y_.cells()) * n_ + j] +=
                    magnitude(given.components[j].nodal[end.node(y_.cells())]);
            }
        }
    }

    const SystemForm<Real>& form_;
    JacobianSampler<Real>& sampler_;
    const DerivedQuantities& derived_;
    Evaluator<Real, T> evaluator_;
    std::optional<Trajectory<Real>> mended_;
    const Trajectory<Real>& y_;
    std::size_t n_;
    Layout<Real> layout_;
    BoundTerms<Real> terms_;
    std::vector<Real> roundings_;
    Matrix<Real> base_;  // F_Y at the probes
    Matrix<Real> moved_;
    std::vector<T> change_;
    std::string trouble_;
    bool is_invertible_ = true;
};

}  // namespace layerbound::detail

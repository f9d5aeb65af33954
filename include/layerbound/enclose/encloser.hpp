// Enclosure of a formula: as a range over a box, and as a Taylor polynomial in x with a remainder.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <layerbound/compiled.hpp>
#include <layerbound/enclose/removable.hpp>
#include <layerbound/enclose/step_ranges.hpp>
#include <layerbound/enclose/windows.hpp>
#include <layerbound/expression/constant.hpp>
#include <layerbound/expression/print.hpp>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// |formula(centre + half t) - polynomial(t)| <= remainder for all t in [-1, 1].
struct TaylorModel {
    Series polynomial;
    Ball remainder;
    bool may_kink = false;
};

/// A formula as it is on box[0]. Each further variable stands for a constant within its span.
struct LocalFormula {
    Formula formula;
    std::vector<Span> box;
};

class Encloser {
public:
    /// For a formula in x alone, `whole` holds the spans that will be asked for, which only saves
    /// time. At the `ends` it may have removable singularities.
    Encloser(const Formula& formula, Bits bits, const Span& whole = Span::unknown(),
             const std::vector<Formula>& ends = {})
        : steps_(formula, bits),
          windows_(steps_, formula.node().inputs == 1 ? whole : Span::unknown()) {
        for (const Formula& end : ends) {
            const StepRanges place(end, bits);
            const Span& at = place[place.result()].report.span;
            if (formula.node().inputs == 1 && !range(at).span.finite()) {
                std::ranges::move(EndExpansion::find(steps_, end, at.ball(), whole.width()),
                                  std::back_inserter(near_ends_));
            }
        }
    }

    [[nodiscard]] const Formula& formula() const { return part(steps_.result()); }
    [[nodiscard]] const Formula& part(std::size_t step) const { return steps_.part(step); }
    [[nodiscard]] std::size_t size() const { return steps_.size(); }
    /// The steps that the last call had to enclose.
    [[nodiscard]] std::size_t cost() const { return windows_.in_use().size(); }

    /// Variable k runs over box[k]. The reference lasts until the next call.
    const RangeReport& range(std::span<const Span> box) {
        if (!near_ends_.empty()) {
            last_x_ = box[0];
        }
        for (const std::size_t k : windows_.focus(steps_, box[0])) {
            const FormulaNode& node = steps_.node(k);
            if (node.kind == FormulaNode::Kind::variable) {
                steps_.set(k, node.index < box.size() ? box[node.index] : Span::unknown());
            } else if (const EndPolynomial* near = near_end(k, box[0])) {
                steps_.set(k, near->range(box[0]));
            } else {
                steps_.enclose(k);
            }
        }
        return steps_[steps_.result()].report;
    }

    const RangeReport& range(const Span& x) { return range(std::span(&x, 1)); }

    /// The steps whose own argument may be past its edge in the last `range`, and by how much.
    /// Those in a branch that is not taken do not count.
    [[nodiscard]] std::vector<std::pair<std::size_t, Ball>> overshoots() const {
        std::vector<std::pair<std::size_t, Ball>> found;
        for (const std::size_t k : reached([this](std::size_t step, std::size_t i) {
                 const std::size_t from = steps_.arguments(step)[i];
                 const std::optional<std::size_t>& chosen = steps_[step].same_as;
                 return steps_[from].report.may_be_undefined &&
                        (i < 2 || !chosen || chosen == from);
             })) {
            if (!steps_.node(k).is_constant() && steps_[k].overshoot > Ball(0)) {
                found.emplace_back(k, steps_[k].overshoot);
            }
        }
        return found;
    }

    /// With up to `terms` terms, or as the plain range if that is narrower. `x` must hold
    /// centre + half t for all t in [-1, 1].
    TaylorModel taylor(const Span& x, const Ball& centre, const Ball& half, slong terms) {
        const RangeReport& report = range(x);
        const Ball plain = report.span.ball();
        if (windows_.is_steady(steps_.result())) {
            return {{plain}, Ball(0)};
        }
        if (!report.may_kink && is_finite(plain)) {
            const std::vector<std::size_t> used = steps_in_use();
            // Lagrange: the remainder is the next term, with its coefficient taken somewhere in x.
            const std::optional<Series> wide = expand(used, {x.ball(), half}, terms + 1);
            if (wide && size_of((*wide)[terms]) < radius(plain)) {
                if (std::optional<Series> narrow = expand(used, {centre, half}, terms)) {
                    return {std::move(*narrow), size_of((*wide)[terms])};
                }
            }
        }
        return {{midpoint(plain)}, radius(plain), report.may_kink};
    }

    /// The formula on x, without the many pieces that lie elsewhere.
    LocalFormula near(const Span& x) {
        range(x);
        LocalFormula local{formula(), {x}};
        if (windows_.is_narrowed()) {
            local.formula = chosen_pieces([&](std::size_t k) {
                local.box.push_back(steps_[k].report.span);
                return variable(local.box.size() - 1);
            });
        }
        return local;
    }

    /// The formula on a box, with the one piece of each operation that is decided there.
    Formula pieces_on(std::span<const Span> box) {
        range(box);
        return chosen_pieces([this](std::size_t k) { return part(k); });
    }

private:
    /// Those of the last `range`. `steady` gives the formula for a step that is constant there.
    template <class Steady>
    Formula chosen_pieces(const Steady& steady) const {
        std::unordered_map<std::size_t, Formula> parts;
        for (const std::size_t k : steps_in_use(true)) {
            const FormulaNode& node = steps_.node(k);
            if (windows_.is_steady(k)) {
                parts[k] = steady(k);
            } else if (const std::optional<std::size_t>& same = steps_[k].same_as) {
                parts[k] = flips(k) ? make_formula(operation_index<op::Negate>, {parts.at(*same)})
                                    : parts.at(*same);
            } else if (node.children.empty()) {
                parts[k] = part(k);
            } else {
                std::vector<Formula> children;
                for (std::size_t i = 0; i < node.children.size(); ++i) {
                    children.push_back(parts.at(steps_.arguments(k)[i]));
                }
                parts[k] = make_formula(node.operation, children);
            }
        }
        return parts.at(steps_.result());
    }

    /// The steps that the result leads to by the arguments that `follows` accepts, in order.
    template <class Follows>
    [[nodiscard]] std::vector<std::size_t> reached(const Follows& follows) const {
        std::vector<std::size_t> found;
        // Arguments come before their step, so the heap gives equal steps one after the other.
        for (std::vector<std::size_t> open{steps_.result()}; !open.empty();) {
            std::pop_heap(open.begin(), open.end());
            const std::size_t k = open.back();
            open.pop_back();
            if (!found.empty() && found.back() == k) {
                continue;
            }
            found.push_back(k);
            for (std::size_t i = 0; i < steps_.node(k).children.size(); ++i) {
                if (follows(k, i)) {
                    open.push_back(steps_.arguments(k)[i]);
                    std::push_heap(open.begin(), open.end());
                }
            }
        }
        std::reverse(found.begin(), found.end());
        return found;
    }

    /// The steps that the result depends on, along the pieces that the last `range` chose. Their
    /// choices were made on its x or on a window around it, so they hold on x. Unless `is_whole`, a
    /// polynomial near an end stands for all that it is made of.
    [[nodiscard]] std::vector<std::size_t> steps_in_use(bool is_whole = false) const {
        return reached([this, is_whole](std::size_t k, std::size_t i) {
            const std::size_t from = steps_.arguments(k)[i];
            return !windows_.is_steady(k) && (is_whole || near_end(k, last_x_) == nullptr) &&
                   steps_[k].same_as.value_or(from) == from;
        });
    }

    [[nodiscard]] const EndPolynomial* near_end(std::size_t k, const Span& x) const {
        const auto found = std::ranges::find_if(near_ends_, [&](const EndPolynomial& near) {
            return near.step == k && near.reach.holds(x);
        });
        return found == near_ends_.end() ? nullptr : &*found;
    }

    [[nodiscard]] bool flips(std::size_t k) const {
        return is_operation<op::Abs>(steps_.node(k)) && steps_[k].chosen == Chosen::below;
    }

    /// None unless every step is analytic.
    [[nodiscard]] std::optional<Series> expand(const std::vector<std::size_t>& used,
                                               const Series& x, slong terms) const {
        std::vector<Series> values;
        values.reserve(used.size());
        const auto value = [&](std::size_t k) -> const Series& {
            return values[std::lower_bound(used.begin(), used.end(), k) - used.begin()];
        };
        for (const std::size_t k : used) {
            const FormulaNode& node = steps_.node(k);
            Series own{Ball::unknown()};
            if (windows_.is_steady(k)) {
                own = {steps_[k].report.span.ball()};
            } else if (const EndPolynomial* near = near_end(k, last_x_)) {
                own = near->series(x, terms);
            } else if (node.kind == FormulaNode::Kind::variable) {
                own = node.index == 0 ? x : own;
            } else if (const std::optional<std::size_t>& same = steps_[k].same_as) {
                own = flips(k) ? -value(*same) : value(*same);
            } else {
                own = operation_series(node.operation, terms, [&](std::size_t i) -> const Series& {
                    return value(steps_.arguments(k)[i]);
                });
            }
            if (!is_finite(own.size())) {
                return std::nullopt;
            }
            // Over a wide ball, cosh(x) - 1 may hold 0 where its range does not.
            if (const Span& range = steps_[k].report.span;
                scaled(range.width(), 1) < radius(own[0])) {
                own.set(0, range.ball());
            }
            values.push_back(std::move(own));
        }
        return std::move(values.back());
    }

    StepRanges steps_;
    Windows windows_;
    std::vector<EndPolynomial> near_ends_;
    Span last_x_;
};

/// Throws NoProof unless it is finite.
LAYERBOUND_ONCE Ball enclose_constant(const Formula& formula, Bits bits);

#ifdef LAYERBOUND_HAS_BODIES
Ball enclose_constant(const Formula& formula, Bits bits) {
    if (const std::optional<long long> whole = integer_value(formula)) {
        return Ball(*whole, bits);
    }
    require_constant(formula);
    const StepRanges steps(formula, bits);
    const RangeReport& report = steps[steps.result()].report;
    if (!report.span.finite()) {
        throw NoProof("no proof: " + excerpt(steps.part(report.culprit)) +
                      " is not finite or not defined, or cannot be shown to be");
    }
    return report.span.ball();
}
#endif

/// Whether a divisor in x alone may vanish at one of the ends.
inline bool divides_by_zero(const std::vector<Formula>& formulas, const std::vector<Formula>& ends,
                            Bits bits) {
    return has_divisor(formulas, [&](const Formula& divisor) {
        return std::ranges::any_of(ends, [&](const Formula& end) {
            const Span at = Span::around({enclose_constant(end, bits)});
            return !Encloser(divisor, bits).range(at).span.avoids_zero();
        });
    });
}

}  // namespace layerbound::detail

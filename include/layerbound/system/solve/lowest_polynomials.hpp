// The start for the components that have no guess: the lowest polynomials that meet the linear
// conditions. A component whose slope is another one hands its derivative on to that one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/solve/sizes.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

/// The starts that are tried in turn.
enum class StartShape {
    lowest,
    lifted,  // from an arch above 1, and not from 0, where a formula may be undefined or flat
    zero,    // whatever the conditions say, since a given slope can lead a line out of range
};

/// The form must outlive it.
template <Scalar Real>
class LowestPolynomials {
public:
    /// The other components have these values at the ends.
    LowestPolynomials(const SystemForm<Real>& form, std::vector<Real> at_left,
                      std::vector<Real> at_right, StartShape shape)
        : form_(&form), terms_(std::max<std::size_t>(form.size, 3)) {
        find_chains();
        coefficients_.assign(terms_ * heads_, Real(0));
        for (std::size_t head = 0; shape == StartShape::lifted && head < heads_; ++head) {
            coefficients_[head] = Real(1);
            if (!is_constant_[head]) {
                coefficients_[heads_ + head] = Real(2);
                coefficients_[2 * heads_ + head] = Real(-2);
            }
        }
        if (shape == StartShape::zero) {
            return;
        }
        add_conditions(form.system.ends[0].conditions, form.ends[0].conditions, Real(0), at_left);
        add_conditions(form.system.ends[1].conditions, form.ends[1].conditions, Real(1), at_right);
        meet_conditions();
    }

    /// Sets the components that it is for, at this part of the interval.
    void operator()(const Real& part, std::span<Real> y) const {
        for (const Link& link : links_) {
            y[link.component] = Real(0);
            for (std::size_t power = link.order; power < terms_; ++power) {
                if (const Real& factor = coefficients_[power * heads_ + link.head];
                    !(factor == Real(0))) {
                    y[link.component] += factor * monomial(power, link.order, part);
                }
            }
        }
    }

private:
    struct Link {
        std::size_t component;
        std::size_t head;
        std::size_t order;  // of the derivative
    };

    void find_chains() {
        const std::vector<Component>& components = form_->system.components;
        std::vector<bool> is_taken(components.size(), false);
        for (std::size_t first = 0; first < components.size(); ++first) {
            if (is_taken[first] || components[first].guess) {
                continue;
            }
            is_constant_.push_back(integer_value(components[first].slope) == 0);
            std::optional<std::size_t> j = first;
            for (std::size_t order = 0; j && !is_taken[*j] && !components[*j].guess; ++order) {
                is_taken[*j] = true;
                links_.push_back({*j, heads_, order});
                j = component_of(components[*j].slope);
            }
            ++heads_;
        }
    }

    /// A derivative by x of part^power.
    [[nodiscard]] Real monomial(std::size_t power, std::size_t order, const Real& part) const {
        Real value = integer_power(part, power - order);
        for (std::size_t k = 0; k < order; ++k) {
            value *= whole<Real>(power - k) / form_->length();
        }
        return value;
    }

    /// A row has the change of a condition with each coefficient, and then its present value.
    void add_conditions(const std::vector<Formula>& formulas,
                        const VectorFunction<Real>& conditions, const Real& part,
                        std::vector<Real>& y) {
        (*this)(part, y);
        Evaluator<Real> evaluator(conditions.linearised);
        for (std::size_t j = 0; j < y.size(); ++j) {
            evaluator.input(1 + j) = y[j];
        }
        evaluator.run();
        for (std::size_t r = 0; r < formulas.size(); ++r) {
            std::vector<Real> row(coefficients_.size(), Real(0));
            row.push_back(evaluator.output(r));
            bool is_linear = is_finite(row.back());
            for (std::size_t k = 0; k < conditions.entries.size(); ++k) {
                if (const auto [condition, j] = conditions.entries[k]; condition == r) {
                    is_linear = is_linear && (conditions.has_constant_slopes ||
                                              partial(formulas[r], 1 + j).node().is_constant());
                    add_gradient(row, j, evaluator.output(conditions.count + k), part);
                }
            }
            if (is_linear) {
                rows_.push_back(std::move(row));
            }
        }
    }

    void add_gradient(std::vector<Real>& row, std::size_t j, const Real& gradient,
                      const Real& part) const {
        const auto link = std::ranges::find(links_, j, &Link::component);
        if (link == links_.end()) {
            return;
        }
        const std::size_t powers = is_constant_[link->head] ? 1 : terms_;
        for (std::size_t power = link->order; power < powers; ++power) {
            row[power * heads_ + link->head] += gradient * monomial(power, link->order, part);
        }
    }

    /// Each condition is met by the lowest coefficient that the earlier ones have left it.
    void meet_conditions() {
        const std::size_t count = coefficients_.size();
        const Real negligible = math::sqrt(form_->epsilon);
        std::vector<std::size_t> pivots;
        for (std::vector<Real>& row : rows_) {
            const auto last = row.end() - 1;
            const auto pivot =
                std::find_if(row.begin(), last, [](const Real& a) { return !(a == Real(0)); });
            pivots.push_back(static_cast<std::size_t>(pivot - row.begin()));
            for (std::vector<Real>& other : rows_) {
                if (pivot == last || &other == &row) {
                    continue;
                }
                const Real factor = other[pivots.back()] / *pivot;
                for (std::size_t k = 0; k <= count; ++k) {
                    const Real rest = other[k] - factor * row[k];
                    other[k] = magnitude(rest) > negligible * magnitude(other[k]) ? rest : Real(0);
                }
            }
        }
        for (std::size_t r = 0; r < rows_.size(); ++r) {
            if (pivots[r] < count) {
                coefficients_[pivots[r]] -= rows_[r].back() / rows_[r][pivots[r]];
            }
        }
    }

    const SystemForm<Real>* form_;
    std::size_t terms_;
    std::size_t heads_ = 0;
    std::vector<Link> links_;
    std::vector<bool> is_constant_;   // for each head
    std::vector<Real> coefficients_;  // by power, and then by head
    std::vector<std::vector<Real>> rows_;
};

}  // namespace layerbound::detail

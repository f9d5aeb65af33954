// Models of formulas in x and in unknowns, on one piece of the interval at a time. An output holds
// its formula at each t, for all values of the unknowns within their models. It is finite only if
// the formula is defined for all of them. Where a part in x alone has pieces, or has no finite
// model, an `Encloser` takes it, with its rules for the edges of domains.
#pragma once

#include <cstddef>
#include <layerbound/enclose/domain_edge.hpp>
#include <layerbound/enclose/model_functions.hpp>
#include <layerbound/enclose/model_plan.hpp>
#include <layerbound/enclose/model_sources.hpp>
#include <map>
#include <span>
#include <vector>

namespace layerbound::detail {

/// The points centre + half t for t in [-1, 1], all of which `x` must hold.
struct Place {
    Span x;
    Ball centre;
    Ball half;
    bool is_point = false;  // the working precision cannot cut it any further
};

struct ModelReport {
    bool may_kink = false;              // a piecewise operation may change its piece
    bool may_jump_in_unknowns = false;  // and it is an `if` whose condition has an unknown
    std::size_t culprit = 0;            // the step that is not finite, or that may jump
};

template <AnyBall Number>
class ModelProgram {
    using M = Model<Number>;
    using Kind = ModelPlan::Kind;

public:
    /// Variable 0 is x, which stays within `whole`. Variable 1 + j is the j-th unknown. At the
    /// `ends` there may be removable singularities.
    ModelProgram(const std::vector<Formula>& outputs, Bits bits, Span whole,
                 std::vector<Formula> ends = {})
        : plan_(divides_by_zero(outputs, ends, bits) ? regrouped(outputs) : outputs, bits),
          bits_(bits),
          whole_(std::move(whole)),
          ends_(std::move(ends)),
          models_(plan_.steps().size(), M::unknown()),
          reports_(models_.size()) {
        for (std::size_t k = 0; k < models_.size(); ++k) {
            const ModelPlan::Step& step = plan_.steps()[k];
            reports_[k].culprit = k;
            if (step.is_needed && step.kind == Kind::constant) {
                models_[k] = M(number_from<Number>(step.offset));
            } else if (step.is_needed) {
                (step.kind == Kind::varying ? varying_ : in_x_).push_back(k);
            }
        }
    }

    /// If not, `place` has nothing to do.
    [[nodiscard]] bool mentions_x() const { return !in_x_.empty(); }

    /// Makes the models of all that depends on x alone.
    void place(const Place& place, const Fineness& fineness) {
        functions_.fineness = fineness;
        for (const std::size_t k : in_x_) {
            const ModelPlan::Step& step = plan_.steps()[k];
            reports_[k] = {.culprit = k};
            if (step.kind == Kind::line) {
                models_[k] = M::line(number_from<Number>(step.offset + step.slope * place.centre),
                                     number_from<Number>(step.slope * place.half));
            } else if (step.kind == Kind::curved) {
                operate(k);
            } else {
                models_[k] = M::unknown();
            }
            if (step.is_coefficient && (is_doubtful(models_[k]) || reports_[k].may_kink)) {
                enclose(k, place);
            }
        }
    }

    /// Makes the other models. It may be repeated at one place.
    void run(std::span<const M> unknowns, const Fineness& fineness) {
        functions_.fineness = fineness;
        for (const std::size_t k : varying_) {
            const FormulaNode& node = plan_.steps()[k].formula.node();
            if (node.children.empty()) {
                models_[k] =
                    node.index <= unknowns.size() ? unknowns[node.index - 1] : M::unknown();
            } else {
                reports_[k] = {.culprit = k};
                operate(k);
            }
        }
    }

    [[nodiscard]] const M& output(std::size_t k) const { return models_[plan_.outputs()[k]]; }
    [[nodiscard]] const ModelReport& report(std::size_t k) const {
        return reports_[plan_.outputs()[k]];
    }
    [[nodiscard]] const Formula& culprit(std::size_t k) const {
        return plan_.steps()[report(k).culprit].formula;
    }

private:
    /// In Arb there is no slower way left, so there a second opinion is worth its time.
    [[nodiscard]] bool is_doubtful(const M& model) const {
        return !is_finite(model) ||
               (std::same_as<Number, Ball> &&
                scaled(model.remainder(), functions_.fineness.bits / 2) > model.size());
    }

    void enclose(std::size_t k, const Place& place) {
        Encloser& encloser =
            enclosers_.try_emplace(k, plan_.steps()[k].formula, bits_, whole_, ends_).first->second;
        // A Taylor series needs more terms than a Chebyshev series.
        const auto terms = static_cast<slong>(functions_.fineness.terms * 3 / 2 + 2);
        const TaylorModel taylor = encloser.taylor(place.x, place.centre, place.half, terms);
        M model = model_from<Number>(taylor).truncated(functions_.fineness.terms);
        if (is_finite(model) && !(models_[k].remainder() <= model.remainder()) &&
            !past_its_edge(encloser, place.x, whole_, place.is_point)) {
            models_[k] = std::move(model);
            reports_[k] = {.may_kink = taylor.may_kink, .culprit = k};
        }
    }

    /// An argument that shapes the step's value.
    const M& use(std::size_t k, std::size_t i) {
        const std::size_t from = plan_.steps()[k].arguments[i];
        ModelReport& own = reports_[k];
        own.may_kink = own.may_kink || reports_[from].may_kink;
        if (!is_finite(models_[from]) ||
            (reports_[from].may_jump_in_unknowns && own.culprit == k)) {
            own.culprit = reports_[from].culprit;
        }
        own.may_jump_in_unknowns = own.may_jump_in_unknowns || reports_[from].may_jump_in_unknowns;
        return models_[from];
    }

    void operate(std::size_t k) {
        visit_operation(plan_.steps()[k].formula.node().operation, [&]<class Operation>(Operation) {
            if constexpr (Operation::crossing != op::Crossing::smooth) {
                models_[k] = piecewise<Operation>(k);
            } else if constexpr (std::same_as<Operation, op::Negate>) {
                models_[k] = -use(k, 0);
            } else if constexpr (Operation::arity == 1) {
                models_[k] = functions_.apply(Operation{}, use(k, 0));
            } else if constexpr (std::same_as<Operation, op::Power>) {
                models_[k] =
                    power(use(k, 0), use(k, 1), argument(k, 1), argument(k, 0).is_never_negative);
            } else if constexpr (std::same_as<Operation, op::Multiply>) {
                models_[k] = functions_.times(use(k, 0), use(k, 1));
            } else if constexpr (std::same_as<Operation, op::Divide>) {
                models_[k] = functions_.times(use(k, 0), functions_.reciprocal(use(k, 1)));
            } else if constexpr (OneOf<Operation, op::Add, op::Subtract>) {
                models_[k] = Operation::value(use(k, 0), use(k, 1));
            } else {
                models_[k] = functions_.apply(Operation{}, use(k, 1), as_ball(use(k, 0).range()));
            }
        });
    }

    [[nodiscard]] const ModelPlan::Step& argument(std::size_t k, std::size_t i) const {
        return plan_.steps()[plan_.steps()[k].arguments[i]];
    }

    M power(const M& base, const M& exponent, const ModelPlan::Step& step, bool is_never_negative) {
        if (step.kind != Kind::constant) {
            const M logarithm = functions_.apply(op::Log{}, base);
            return functions_.apply(op::Exp{}, functions_.times(exponent, logarithm));
        }
        if (is_never_negative && !is_small_integer(step.offset) && step.offset > Ball(0) &&
            is_finite(base) && !(base.range() > Number(0))) {
            // As in abs(u)^1.5, the base may touch 0, and the power grows with it.
            const Ball most = Rule<op::Power>::corner(as_ball(base.size()), step.offset);
            return M(hull(Number(0), number_from<Number>(most)));
        }
        return is_small_integer(step.offset)
                   ? functions_.whole_power(base,
                                            arf_get_si(arb_midref(step.offset.get()), ARF_RND_DOWN))
                   : functions_.power(base, number_from<Number>(step.offset));
    }

    /// At a tie an `if` takes its second piece. The others are continuous, so either piece will do.
    template <class Operation>
    M piecewise(std::size_t k) {
        const Tape::Arguments& from = plan_.steps()[k].arguments;
        const M gap =
            Operation::arity == 1 ? models_[from[0]] : models_[from[0]] - models_[from[1]];
        const Number side = gap.range();
        const auto below = [&] {
            const M& piece = use(k, Rule<Operation>::below);
            return Operation::arity == 1 ? -piece : piece;
        };
        if (side < Number(0) || side >= Number(0)) {
            return side < Number(0) ? below() : use(k, Rule<Operation>::above);
        }
        for (std::size_t i = 0; i < Operation::arity; ++i) {
            use(k, i);
        }
        if (!is_finite(gap)) {
            return M::unknown();
        }
        reports_[k].may_kink = true;
        const M middle = scaled(Number(1), -1) * (below() + use(k, Rule<Operation>::above));
        if constexpr (Operation::crossing == op::Crossing::jumps) {
            reports_[k].may_jump_in_unknowns = reports_[k].may_jump_in_unknowns ||
                                               argument(k, 0).kind == Kind::varying ||
                                               argument(k, 1).kind == Kind::varying;
            return widened(middle, scaled((use(k, 2) - use(k, 3)).size(), -1));
        } else {
            // The larger piece is above the middle by half their distance.
            const Number lift = hull(Number(0), scaled(gap.size(), Operation::arity == 1 ? 0 : -1));
            return middle + M(std::same_as<Operation, op::Min> ? -lift : lift);
        }
    }

    ModelPlan plan_;
    Bits bits_;
    Span whole_;
    std::vector<Formula> ends_;
    std::vector<M> models_;  // one for each step
    std::vector<ModelReport> reports_;
    std::vector<std::size_t> in_x_;
    std::vector<std::size_t> varying_;
    std::map<std::size_t, Encloser> enclosers_;  // made when a step first needs one
    ModelFunctions<Number> functions_;
};

}  // namespace layerbound::detail

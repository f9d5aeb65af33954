// The one loop: solve, assess, refine. An engine supplies the parts, as in Boost.Odeint.
//
//     scheme(nodes)         an approximation u. Its own nodes, which may differ, are nodes_of(u)
//     estimate(u)           its `SplitBound`, from samples
//     prove(u, estimated)   its proven `SplitBound`, or none to stop at u. It may be left out
//     rule                  when to stop, as `StopRule` decides it
//
// The cheap estimate does the refining. Whenever it would stop, the proof takes its best
// approximation, and refinement goes on from there if that finds what the samples missed.
#pragma once

#include <concepts>
#include <cstddef>
#include <layerbound/adapt/refiner.hpp>
#include <layerbound/adapt/shortfall.hpp>
#include <layerbound/adapt/split_bound.hpp>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real, class Approximation>
struct Outcome {
    Approximation best;
    SplitBound<Real> state;
    std::optional<Shortfall> shortfall;
};

template <class Rule, class Real>
concept StoppingRule = requires(Rule& rule, const SplitBound<Real>& state, std::size_t cells) {
    { rule.is_met(state) } -> std::same_as<bool>;
    { rule.aim(state) } -> std::same_as<Real>;
    { rule.judge(state) } -> std::same_as<std::optional<Shortfall>>;
    { rule.judge_mesh(state, cells) } -> std::same_as<std::optional<Shortfall>>;
};

/// The passes of one kind of bound.
template <Scalar Real, class Approximation>
class Passes {
public:
    explicit Passes(int order) : refine_(order) {}

    /// The next nodes, or none if the run ends here.
    template <StoppingRule<Real> Rule>
    std::optional<std::vector<Real>> add(Approximation u, SplitBound<Real> state, Rule& rule) {
        const bool is_met = rule.is_met(state);
        std::optional<Shortfall> shortfall = is_met ? std::nullopt : rule.judge(state);
        std::optional<std::vector<Real>> next;
        if (!is_met && !shortfall) {
            next = refine_(nodes_of(u), state, rule.aim(state));
            shortfall = rule.judge_mesh(state, next->size() - 1);
        }
        if (is_met || !best_ || state.bound < best_->state.bound) {
            best_ = {std::move(u), std::move(state), {}};
        }
        best_->shortfall = shortfall;
        return shortfall ? std::nullopt : std::move(next);
    }

    Outcome<Real, Approximation> take_best() { return std::move(*best_); }

private:
    Refiner<Real> refine_;
    std::optional<Outcome<Real, Approximation>> best_;
};

struct WithoutProof {};

/// `order` is the power of a cell's width with which its share falls, less one.
template <Scalar Real, std::invocable<std::vector<Real>> Scheme, class Estimate,
          StoppingRule<Real> Rule, class Prove = WithoutProof>
auto adapt(std::vector<Real> nodes, int order, Scheme&& scheme, Estimate&& estimate, Rule& rule,
           Prove&& prove = {}) {
    using Approximation = std::invoke_result_t<Scheme, std::vector<Real>>;
    Passes<Real, Approximation> estimated(order);
    Passes<Real, Approximation> proven(order);
    for (;;) {
        Approximation u = scheme(std::move(nodes));
        SplitBound<Real> state = estimate(u);
        auto next = estimated.add(std::move(u), std::move(state), rule);
        if (!next) {
            if constexpr (std::same_as<std::remove_cvref_t<Prove>, WithoutProof>) {
                return estimated.take_best();
            } else {
                auto candidate = std::exchange(estimated, decltype(estimated)(order)).take_best();
                std::optional<SplitBound<Real>> proof = prove(candidate.best, candidate.state);
                if (!proof) {
                    candidate.shortfall = Shortfall::stopped;
                    return candidate;
                }
                proof->noise = larger(proof->noise, candidate.state.noise);
                next = proven.add(std::move(candidate.best), std::move(*proof), rule);
                if (!next) {
                    return proven.take_best();
                }
            }
        }
        nodes = std::move(*next);
    }
}

}  // namespace layerbound::detail

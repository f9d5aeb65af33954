// Proves the facts that the stability constants need, and that the coefficients are finite, by
// cutting the interval into slabs until the ranges on them are good enough.
#pragma once

#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/convection/problem/stability.hpp>
#include <layerbound/convection/verify/ball_problem.hpp>
#include <layerbound/enclose/domain_edge.hpp>
#include <layerbound/enclose/variation.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

class FactProver {
public:
    static CoefficientFacts<Ball> prove(BallProblem& problem, const Watcher& watcher) {
        FactProver prover(problem, watcher);
        std::vector<Slab> slabs;
        prover.cover(Ball(0, problem.bits), Ball(1, problem.bits), slabs);
        Totals totals = add_up(slabs);
        while (slabs.size() < slabs_for_sharpness && prover.sharpen(slabs, totals)) {
            totals = add_up(slabs);
        }
        return prover.facts(totals);
    }

private:
    static constexpr std::size_t slabs_for_sharpness = 2000;
    static constexpr std::size_t most_work = 6'000'000;  // in steps of formulas

    /// An upper bound, and how much of it a finer cut might remove.
    struct Mass {
        Ball most;
        Ball slack;

        void operator+=(const Mass& other) {
            most += other.most;
            slack += other.slack;
        }
    };

    struct Totals {
        Span b_low;  // holds min b
        Span b_high;
        Ball c_most;
        Ball loss_most;
        Ball reaction_most;
        Ball loss_at_jumps;
        Mass gain;
        Mass loss;
        Mass standard_loss;
        Mass rise;
    };

    struct Slab {
        Ball from;  // fractions of the length
        Ball to;
        bool can_halve;
        Totals own;
    };

    FactProver(BallProblem& problem, const Watcher& watcher)
        : watcher_(watcher),
          problem_(problem),
          inside_slope_(derivative(problem.b_inside.formula()), problem.bits, problem.whole,
                        problem.ends),
          outside_slope_(derivative(problem.b_outside.formula()), problem.bits, problem.whole,
                         problem.ends) {}

    /// Appends slabs that cover [from, to], on each of which everything is finite and b > 0.
    void cover(const Ball& from, const Ball& to, std::vector<Slab>& slabs) {
        std::vector<std::pair<Ball, Ball>> open{{from, to}};
        while (!open.empty()) {
            const auto [low, high] = std::move(open.back());
            open.pop_back();
            const Span x = problem_.between(problem_.length * low, problem_.length * high);
            Slab slab{low, high, problem_.can_halve(x), {}};
            tell(watcher_, {Stage::constants});
            const std::string failure = examine(slab, x);
            if (failure.empty()) {
                slabs.push_back(std::move(slab));
            } else if (work_ > most_work) {
                throw NoProof("no proof within the limit on work: " + failure + " near " +
                              place_text(x));
            } else if (!slab.can_halve) {
                throw NoProof("no proof: " + failure + " at " + place_text(x));
            } else {
                const Ball middle = halfway(low, high);
                open.emplace_back(middle, high);
                open.emplace_back(low, middle);
            }
        }
    }

    /// Fills in the slab, or says what keeps it from that.
    std::string examine(Slab& slab, const Span& x) {
        std::vector<RangeReport> found;
        for (const auto& [name, coefficient] :
             {std::pair("b", &problem_.b_inside), std::pair("b", &problem_.b_outside),
              std::pair("c", &problem_.c), std::pair("f", &problem_.f)}) {
            const RangeReport& report = found.emplace_back(coefficient->range(x));
            work_ += (coefficient->cost() + 4) * (1 + problem_.bits / 128);
            const std::optional<Formula> undefined =
                report.span.finite()
                    ? past_its_edge(*coefficient, x, problem_.whole, !slab.can_halve)
                    : coefficient->part(report.culprit);
            if (undefined) {
                return std::string("in ") + name + ", " + excerpt(*undefined) +
                       " is infinite or not defined, or cannot be shown not to be";
            }
        }
        const Span b = found[0].span + found[1].span;
        if (!(b.low > Ball(0))) {
            const Formula sum = problem_.b_inside.formula() + problem_.b_outside.formula();
            return "b = " + excerpt(problem_.direction < Ball(0) ? -sum : sum) +
                   " cannot be shown to keep its sign";
        }
        const Span& c = found[2].span;
        Totals& own = slab.own;
        own.b_low = own.b_high = b;
        own.c_most = upper_end(positive_part(c.high));
        const Ball width = problem_.length * (slab.to - slab.from);

        // The slopes are taken along the distance.
        const Span direction = Span::around({problem_.direction});
        const Span outside = direction * outside_slope_.range(x).span;
        if (outside.finite() && !found[1].may_jump) {
            own.gain = positive_mass(c + outside, width);
            own.loss = positive_mass(-(c + outside), width);
            own.rise = positive_mass(outside, width);
            own.reaction_most = (c + outside).size();
            own.loss_most = upper_end(positive_part(-(c + outside).low));
        } else {
            const auto [rise, fall] = rise_and_fall(problem_.b_outside, slab, x);
            if (!is_finite(rise.most)) {
                return "the variation of b = " + excerpt(problem_.b_outside.formula()) +
                       " cannot be bounded";
            }
            own.gain = positive_mass(c, width);
            own.loss = positive_mass(-c, width);
            own.gain += rise;
            own.loss += fall;
            own.rise = rise;
            own.reaction_most = outside.finite() ? (c + outside).size() : Ball::unknown();
            own.loss_most = upper_end(positive_part(-c.low));
            own.loss_at_jumps = fall.most;
        }
        const Span inside = direction * inside_slope_.range(x).span;
        if (inside.finite() && !found[0].may_jump) {
            own.standard_loss = positive_mass(inside - c, width);
        } else {
            own.standard_loss = positive_mass(-c, width);
            const Mass rise = rise_and_fall(problem_.b_inside, slab, x).first;
            // Without a bound, a loss of at least beta rules out the one closed form that uses it.
            own.standard_loss += is_finite(rise.most) ? rise : Mass{b.high, b.high};
        }
        return {};
    }

    static Mass positive_mass(const Span& density, const Ball& width) {
        const Ball most = upper_end(width * positive_part(density.high));
        return {most, upper_end(most - width * positive_part(density.low))};
    }

    /// rise + fall <= the variation, and rise - fall is the net change.
    std::pair<Mass, Mass> rise_and_fall(Encloser& b, const Slab& slab, const Span& x) {
        const LocalFormula local = b.near(x);
        work_ += 20 * b.cost();
        const Ball variation = Variation::of(local.formula, local.box);
        const auto at = [&](const Ball& fraction) {
            const Ball distance = problem_.length * fraction;
            return b.range(problem_.between(distance, distance)).span;
        };
        const Span net = at(slab.to) - at(slab.from);
        const auto part = [&](const Span& change) -> Mass {
            const Ball most = upper_end(positive_part(scaled(variation + change.high, -1)));
            return {most, upper_end(most - positive_part(change.low))};
        };
        return {part(net), part(-net)};
    }

    static Totals add_up(const std::vector<Slab>& slabs) {
        Totals sum = slabs.front().own;
        for (std::size_t i = 1; i < slabs.size(); ++i) {
            const Totals& own = slabs[i].own;
            sum.b_low = Rule<op::Min>::range(sum.b_low, own.b_low);
            sum.b_high = Rule<op::Max>::range(sum.b_high, own.b_high);
            sum.c_most = larger(sum.c_most, own.c_most);
            sum.loss_most = larger(sum.loss_most, own.loss_most);
            sum.reaction_most = larger(sum.reaction_most, own.reaction_most);
            sum.loss_at_jumps += own.loss_at_jumps;
            sum.gain += own.gain;
            sum.loss += own.loss;
            sum.standard_loss += own.standard_loss;
            sum.rise += own.rise;
        }
        return sum;
    }

    /// Halves the slabs that make a constant a few percent worse than it need be, if there are any.
    bool sharpen(std::vector<Slab>& slabs, const Totals& sum) {
        const Ball& beta = sum.b_low.low;
        const Ball count(static_cast<long>(slabs.size()));
        const bool has_loss =
            sum.loss.most > scaled(beta, -5) || problem_.outflow.lambda || problem_.inflow.lambda;
        const auto blurs = [&](const Totals& own, Mass Totals::*which, const Ball& allowed) {
            const Mass& all = sum.*which;
            return all.slack > allowed + scaled(all.most, -4) &&
                   scaled((own.*which).slack * count, 1) > all.slack;
        };
        std::vector<Slab> next;
        for (Slab& slab : slabs) {
            const Totals& own = slab.own;
            const bool wanted =
                own.b_low.low < sum.b_low.high - scaled(sum.b_low.high, -5) ||
                own.b_high.high > sum.b_high.low + scaled(sum.b_high.low, -5) ||
                blurs(own, &Totals::gain, scaled(sum.b_high.high, -3)) ||
                blurs(own, &Totals::loss, scaled(beta, -5)) ||
                (has_loss && (blurs(own, &Totals::standard_loss, scaled(beta, -5)) ||
                              blurs(own, &Totals::rise, scaled(beta, -2))));
            if (wanted && slab.can_halve && work_ < most_work / 2) {
                const Ball middle = halfway(slab.from, slab.to);
                cover(slab.from, middle, next);
                cover(middle, slab.to, next);
            } else {
                next.push_back(std::move(slab));
            }
        }
        const bool has_cut = next.size() > slabs.size();
        slabs = std::move(next);
        return has_cut;
    }

    CoefficientFacts<Ball> facts(const Totals& sum) {
        return {.eps = problem_.eps,
                .length = problem_.length,
                .b_least = sum.b_low.low,
                .b_most = sum.b_high.high,
                .b_at_outflow = problem_.b_at_end(true),
                .gain_mass = upper_end(sum.gain.most),
                .loss_mass = upper_end(sum.loss.most),
                .loss_most = upper_end(sum.loss_most),
                .reaction_most = upper_end(sum.reaction_most),
                .loss_at_jumps = upper_end(sum.loss_at_jumps),
                .standard_loss_mass = upper_end(sum.standard_loss.most),
                .c_most = upper_end(sum.c_most),
                .outside_rise = upper_end(sum.rise.most),
                .lambda_out = problem_.outflow.lambda,
                .lambda_in = problem_.inflow.lambda};
    }

    const Watcher& watcher_;
    BallProblem& problem_;
    Encloser inside_slope_;
    Encloser outside_slope_;
    std::size_t work_ = 0;
};

}  // namespace layerbound::detail

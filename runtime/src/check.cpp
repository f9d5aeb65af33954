// The true error of each set of data, with a reference as precise as that takes.
#include <algorithm>
#include <cmath>
#include <layerbound/runtime/check.hpp>
#include "check/interpolant.hpp"
#include "check/profile.hpp"
#include "check/reference.hpp"
#include "check/worst_place.hpp"
#include "solution_data.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {
namespace {

struct Measured {
    std::shared_ptr<const Interpolant> data;
    detail::Gaps gaps{};
};

/// The floor is five digits below the last one of the data, or of a double.
long floor_digits(const std::vector<Measured>& all) {
    constexpr long below = 5;
    long digits = Rows::digits_of_a_double;
    for (const Measured& one : all) {
        digits = std::max(digits, one.data->u_digits());
    }
    return std::min<long>(digits + below, most_tolerance_digits);
}

/// With room for the outward rounding of what is printed.
bool is_within_a_hundredth(const detail::Peak& peak) {
    return peak.at_most * Ball(1000) <= peak.at_least * Ball(1008);
}

ErrorPeak peak_of(const Measured& own, const Measured* before, detail::Peak detail::Gaps::*which,
                  const BestResult& reference, const Domain& domain) {
    constexpr int digits = 5;
    constexpr double least_refinement = 1e-9;  // in decades; less is rounding
    const detail::Peak& peak = own.gaps.*which;
    ErrorPeak text{scientific(peak.at_least, digits, Round::down),
                   scientific(peak.at_most, digits, Round::up), "", "", number_of(peak.at_least)};
    if (const auto point =
            which == &detail::Gaps::at_nodes ? own.data->point_text(peak.x) : std::nullopt) {
        text.x = *point;
    } else {
        const Ball wanted =
            smaller(peak.at_least, upper_end(detail::decimal_ball(text.at_least, 128)));
        const WorstPlace place = worst_place(peak.x, wanted, *own.data, *reference.answer.u,
                                             reference.shown[0], domain.finest);
        text.x = place.x;
        text.at_least = place.at_least >= wanted ? text.at_least
                                                 : scientific(place.at_least, digits, Round::down);
    }
    if (before != nullptr && is_within_a_hundredth(peak) &&
        is_within_a_hundredth(before->gaps.*which)) {
        const double gain = log10_of((before->gaps.*which).at_least / peak.at_least);
        const double refinement = log10_of(before->data->mean_spacing() / own.data->mean_spacing());
        if (own.data->points() != before->data->points() &&
            std::abs(refinement) > least_refinement) {
            const DecimalText order(detail::exact_ball(gain / refinement, 64), -2);
            text.order = order.plain() == "0" ? "0.00" : order.plain();
        }
    }
    return text;
}

End focus_of(const EngineResult& answer) {
    const Approximation& u = *answer.u;
    const bool is_finer_right = u.node(u.cells()) - u.node(u.cells() - 1) < u.node(1) - u.node(0);
    return answer.outflow.value_or(is_finer_right ? End::right : End::left);
}

/// A code that converges to one solution is within a tenth of its size long before it is checked.
bool may_be_another_solution(const Measured& one, const BestResult& reference) {
    const Ball size = reference.answer.u->size(reference.shown[0]);
    return !reference.answer.is_unique_everywhere &&
           one.gaps.at_nodes.at_least * Ball(10) > larger(size, one.data->size());
}

/// Where the layer's width is not known beforehand, the reference's mesh shows it.
void note_moves(const Interpolant& data, const Approximation& u, const Domain& domain,
                std::vector<Reason>& notes) {
    constexpr long unnoticed_share = 10'000;  // a move by less than this part of a layer
    for (const Interpolant::Move& move : data.moves()) {
        const Ball layer = smaller(domain.finest, cell_width_at(u, move.end));
        if (move.length > layer / Ball(unnoticed_share)) {
            notes.push_back(Reason::of(move.note));
        }
    }
}

struct Floor {
    Ball level;
    std::optional<Reason> advice{};  // if it is higher than was planned
};

Floor measure_all(std::vector<Measured>& all, Reference& reference, long digits) {
    constexpr long floor_above_reference_bits = 6;  // what `enclose_gaps` needs, twice over
    const Ball accuracy = Ball(1) / Ball(200);
    Ball size;
    for (const Measured& one : all) {
        size = larger(size, one.data->size());
    }
    // Data that are all 0 have no scale, so the solution lends its own, unless it may be 0 too.
    if (is_zero(size)) {
        size = reference.size(detail::first_reference_tolerance(Ball(0), power_of_ten(-digits)));
        size = size > scaled(reference.found().worst.bound, 1) ? size : Ball(1);
    }
    Floor floor{upper_end(size * power_of_ten(-digits))};
    reference.size(detail::first_reference_tolerance(size, floor.level));
    for (Measured& one : all) {
        for (;;) {
            if (const auto gaps = reference.measure(*one.data, accuracy, floor.level)) {
                one.gaps = *gaps;
                if (!gaps->is_narrow) {
                    const auto width = [](const detail::Peak& peak) {
                        return upper_end(peak.at_most - peak.at_least);
                    };
                    floor = {
                        larger(floor.level, larger(width(gaps->everywhere), width(gaps->at_nodes))),
                        Reason::of("What is shown has a jump or an infinite slope that could "
                                   "not be placed; leave out the data next to it")};
                }
                break;
            }
            floor = {scaled(larger(floor.level, reference.found().worst.bound),
                            floor_above_reference_bits),
                     reference.advice()};
        }
    }
    return floor;
}

CheckResult findings(const Problem& problem, const std::optional<Solution>& given,
                     std::vector<Data> data, const CheckRequest& request,
                     const Observer& observer) {
    free_caches_when_thread_ends();
    if (data.empty()) {
        throw InvalidInput("there are no data to check");
    }
    const Domain& domain = problem.data().domain;
    std::vector<Measured> all;
    all.reserve(data.size());
    std::vector<Reason> notes = problem.data().notes;
    for (Data& one : data) {
        all.push_back({std::make_shared<const Interpolant>(std::move(one), domain)});
    }
    const long digits = floor_digits(all);
    Reporter reporter(observer);
    Reference reference(problem, request, digits, reporter);
    if (given) {
        reference.start_with(*given);
    }
    const Floor floor = measure_all(all, reference, digits);

    for (const Measured& one : all) {
        note_moves(*one.data, *reference.found().answer.u, domain, notes);
    }
    if (may_be_another_solution(all.back(), reference.found())) {
        notes.push_back(Reason::of(
            "the data are far from the solution that was found. If they belong to another one, "
            "give a guess that leads to it"));
    }

    CheckResult result{{},
                       solution_of(problem, reference.job(), reference.found(), {}),
                       focus_of(reference.found().answer),
                       scientific(floor.level, 2, Round::up),
                       std::move(notes),
                       {}};
    const Measured* before = nullptr;
    for (const Measured& one : all) {
        const Interpolant& own = *one.data;
        const auto profile = [one, solution = result.reference, focus = result.focus] {
            const SolutionData& truth = solution.data();
            return ErrorProfile(*one.data, *truth.u, truth.shown[0], focus)
                .samples(one.gaps.everywhere.x);
        };
        result.findings.push_back(
            {own.name(), own.points(), number_of(own.x(0)), number_of(own.x(own.points() - 1)),
             peak_of(one, before, &detail::Gaps::everywhere, reference.found(), domain),
             peak_of(one, before, &detail::Gaps::at_nodes, reference.found(), domain), profile});
        if (floor.advice && !is_within_a_hundredth(one.gaps.everywhere)) {
            result.shortfall =
                Reason::of("the error of ", own.name(), " is not enclosed to 1%. ", *floor.advice);
        }
        before = &one;
    }
    return result;
}

}  // namespace

CheckResult check(const Problem& problem, std::vector<Data> data, const CheckRequest& request,
                  const Observer& observer) {
    return findings(problem, std::nullopt, std::move(data), request, observer);
}

CheckResult check(const Solution& reference, std::vector<Data> data, const CheckRequest& request,
                  const Observer& observer) {
    if (request.from || request.guess) {
        throw BadInput(Reason::of(request.from ? Option::from : Option::guess,
                                  " picks one of a problem's solutions, but one is given already"));
    }
    return findings(reference.problem(), reference, std::move(data), request, observer);
}

}  // namespace layerbound::runtime

// Which engine takes a problem. The convection engine is the quicker, so it comes first if it can.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "engine/engine.hpp"
#include "problem_data.hpp"
#include "search/names.hpp"
#include "search/precision_choice.hpp"

namespace layerbound::runtime {

/// The first option in a job that only the convection engine knows.
inline std::optional<Mention> papers_option(const Job& job) {
    const Discretisation& how = job.how;
    const std::vector<std::pair<bool, Mention>> options{
        {job.cells.has_value(), {Option::cells}},
        {how.method == Method::extrapolation, {Option::method, "extrapolation"}},
        {how.mesh && how.mesh != MeshKind::adaptive, {Option::mesh}},
        {how.sigma.has_value(), {Option::sigma}},
        {how.q.has_value(), {Option::q}},
        {how.gamma.has_value(), {Option::gamma}}};
    for (const auto& [is_given, mention] : options) {
        if (is_given) {
            return mention;
        }
    }
    return std::nullopt;
}

/// `what` is an option or a command.
[[noreturn]] inline void refuse_outside_class(const Reason& what, const Reason& why) {
    throw Refusal(
        Reason::of(what,
                   " is only for linear convection-diffusion, -eps*u'' - (b*u)' + c*u = f "
                   "with b away from 0 and a maximum principle, and this problem is "
                   "not of that kind: ",
                   why));
}

/// The last setback of the convection engine. `way_out` tells how to get to the other one.
[[noreturn]] inline void refuse_in_class(const Setback& setback, const PrecisionChoice& choice,
                                         const Reason& way_out) {
    if (setback.help == Help::wider_type) {
        throw Explained<NeedsPrecision>(choice.explain(setback));
    }
    throw Refusal(Reason::of(setback.reason, way_out));
}

inline bool shows_only_the_unknown(const ProblemData& problem, const Asked& asked) {
    return std::ranges::all_of(asked.show, [&](const std::string& name) {
        return index_of(problem.unknowns, name).has_value();
    });
}

inline bool has_no_convection(const FormulaProblem& problem) {
    return detail::integer_value(problem.equation.b_inside) == 0 &&
           detail::integer_value(problem.equation.b_outside) == 0;
}

/// Whether the general engine has to take the job from the start.
inline bool needs_general_engine(const ProblemData& problem, const Asked& asked, const Job& job) {
    if (problem.convection && shows_only_the_unknown(problem, asked)) {
        // With an option of its own, the convection engine words the refusal.
        return has_no_convection(*problem.convection) && !papers_option(job);
    }
    if (const std::optional<Mention> option = papers_option(job)) {
        if (!problem.convection) {
            refuse_outside_class(Reason::of(*option), Reason::of(problem.outside_class));
        }
        throw Refusal(Reason::of("with ", *option, " only ", problem.unknowns[0],
                                 " itself has a bound; leave out that or ", Option::show));
    }
    return true;
}

}  // namespace layerbound::runtime

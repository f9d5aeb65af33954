// A convergence study, with true errors that rest on a proven solution.
#include <algorithm>
#include <layerbound/runtime/study.hpp>
#include <layerbound/system/problem/words.hpp>
#include <numeric>
#include "search/engines.hpp"
#include "search/reporter.hpp"
#include "search/request.hpp"
#include "search/route.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {
namespace {

bool lacks_digits(const StudyTable& table) {
    return !table.no_proof &&
           std::ranges::any_of(table.lines, [](const StudyLine& line) { return !line.true_error; });
}

/// An error too small to measure in double precision is worth a second run, if that is cheap.
bool is_worth_quad(const Precision& precision, const std::vector<std::size_t>& cells, int order) {
    constexpr std::size_t most_unknowns = 100'000;  // a few seconds
    return precision.type == Precision::Type::binary64 &&
           std::reduce(cells.begin(), cells.end()) * static_cast<std::size_t>(std::max(order, 2)) <
               most_unknowns;
}

void add_notes(StudyResult& result, const StudyTable& table) {
    std::vector<std::string> exceeded;
    for (const StudyLine& line : table.lines) {
        if (line.true_error > line.bound) {
            exceeded.push_back(std::to_string(line.cells));
        }
    }
    if (!exceeded.empty()) {
        result.notes.push_back(
            Reason::of("the true error exceeds the estimated bound with ", detail::joined(exceeded),
                       " cells: the samples miss something narrow. `solve` gives a proven bound"));
    }
    if (table.no_proof) {
        result.notes.push_back(Reason::of(
            "the true error is left out for want of a proven reference: ", *table.no_proof));
    }
    if (lacks_digits(table)) {
        result.notes.push_back(
            Reason::of("a true error that is left out is too small to measure with ",
                       result.precision.text(), "; raise ", Option::precision));
    }
}

}  // namespace

StudyResult study(const Problem& problem, const StudyRequest& request, const Observer& observer) {
    free_caches_when_thread_ends();
    constexpr long usual_digits = 12;  // which double has
    const ProblemData& data = problem.data();
    if (!data.convection) {
        refuse_outside_class(Reason::of("`study`"), Reason::of(data.outside_class));
    }
    StudyResult result{};
    result.notes = data.notes;
    const Discretisation how = discretisation(request.how, true, data, result.notes);
    std::vector<std::size_t> cells;
    for (const std::string& count : request.cells) {
        cells.push_back(cell_count(Option::cells, count));
    }
    Reporter reporter(observer);
    PrecisionChoice choice(data.domain, fixed_precision(request.precision), usual_digits);
    StudyTable table;
    const auto attempt = [&]() -> std::optional<Setback> {
        table = convection_engine(data, choice.precision(), reporter.watcher())->study(how, cells);
        if (lacks_digits(table) && is_worth_quad(choice.precision(), cells, how.order)) {
            return Setback{Help::wider_type, Setback::Cause::round_off};
        }
        return std::nullopt;
    };
    std::optional<Setback> setback;
    do {
        setback = setback_of(attempt, {.wider_range = choice.can_widen_range()});
    } while (setback && choice.raise_for(*setback));
    if (setback && setback->cause != Setback::Cause::round_off) {
        refuse_in_class(*setback, choice,
                        Reason::of(". `study` is only for linear convection-diffusion; `solve` "
                                   "takes any equations"));
    }
    result.method = table.method;
    result.mesh = mesh_name(how.mesh.value_or(MeshKind::bakhvalov));
    result.precision = choice.precision();
    result.lines = table.lines;
    add_notes(result, table);
    if (table.unsettled) {
        result.shortfall = Reason::of("the adaptive mesh with ", std::to_string(*table.unsettled),
                                      " cells did not settle, so the table ends before it; raise ",
                                      Option::gamma, " or ", Option::cells);
    }
    return result;
}

}  // namespace layerbound::runtime

// From a solution to the contents of a saved file, and back by way of the verifier.
#include <algorithm>
#include <layerbound/runtime/saved.hpp>
#include <layerbound/saved/claims.hpp>
#include <layerbound/saved/format.hpp>
#include <layerbound/saved/limits.hpp>
#include <variant>
#include "engine/big_float.hpp"
#include "search/engines.hpp"
#include "search/names.hpp"
#include "search/reporter.hpp"
#include "solution_data.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {
namespace {

using detail::saved::Contents;

constexpr std::size_t double_bits = 53;
constexpr std::size_t quad_bits = 113;

detail::saved::Estimate estimate_of(const Approximation& u) {
    std::vector<Ball> bounds;
    std::vector<Ball> sizes;
    for (std::size_t quantity = 0; quantity < u.names().size(); ++quantity) {
        const std::optional<Ball> bound = u.bound(quantity);
        bounds.push_back(bound.value_or(Ball(-1)));
        sizes.push_back(u.size(quantity));
    }
    using detail::ExactNumbers;
    return {ExactNumbers(std::move(bounds)), ExactNumbers(std::move(sizes))};
}

detail::ExactNumbers shares_of(const Approximation& u) {
    std::vector<Ball> shares;
    for (std::size_t cell = 0; cell < u.cells(); ++cell) {
        shares.push_back(upper_end(Ball(*u.share(cell).get(), double_bits)));
    }
    return detail::ExactNumbers(std::move(shares));
}

/// The one that `solve` had, or the next wider for another type of a C++ program.
Precision precision_of(const Contents& file) {
    if (file.precision_bits == double_bits || file.precision_bits == quad_bits) {
        return precision_with(file.precision_bits == double_bits ? double_digits : quad_digits);
    }
    for (int digits = least_digits; digits <= most_digits; ++digits) {
        if (WorkingDigits::bits(digits) >= static_cast<long>(file.precision_bits)) {
            return {Precision::Type::mpfr, digits};
        }
    }
    throw Unsupported("the solution was saved with " + std::to_string(file.precision_bits) +
                      " bits, which is past the limit of " + std::to_string(most_digits) +
                      " digits; a C++ program can load it");
}

Problem problem_in(const Contents& file, const Spelling& spelling) {
    try {
        return Problem(file.problem, file.settings, spelling);
    } catch (const InvalidInput& error) {
        throw BadInput(Reason::of("the saved problem: ", reason_of(error)));
    }
}

std::optional<Ball> tolerance_of(const Text& decimal) {
    return decimal ? std::optional(detail::decimal_ball(*decimal, 128)) : std::nullopt;
}

/// Sets what the job shows.
std::unique_ptr<Engine> engine_for(const Contents& file, const ProblemData& problem,
                                   bool with_derivatives, Job& job, Reporter& reporter) {
    Asked asked{.show = {}, .from = {}, .with_derivatives = with_derivatives};
    for (const detail::saved::Claim& claim : file.claims) {
        asked.show.push_back(claim.formula);
    }
    if (std::holds_alternative<detail::SystemCertificate>(file.certificate)) {
        const GeneralProblem stated = problem.statement->general(asked);
        detail::saved::require_components(file, stated.system);
        job.shown = stated.shown;
        return general_engine(stated.system, problem.domain, precision_of(file),
                              reporter.watcher());
    }
    if (!problem.convection || !shows_only_the_unknown(problem, asked)) {
        detail::saved::refuse_as_convection();
    }
    return convection_engine(problem, precision_of(file), reporter.watcher());
}

}  // namespace

std::string saved(const Solution& solution, Estimates estimates) {
    free_caches_when_thread_ends();
    const SolutionData& data = solution.data();
    const Summary& summary = data.summary;
    if (!summary.is_certified && estimates == Estimates::refused) {
        throw BadInput(
            Reason::of("the bound is only estimated, so there is no proof to save; leave out ",
                       Option::estimate));
    }
    Contents file{.problem = data.problem.text(),
                  .settings = data.problem.settings(),
                  .tolerance = solution.tolerance(),
                  .relative_tolerance = solution.relative_tolerance(),
                  .method = summary.method,
                  .mesh = summary.mesh,
                  .iterations = summary.iterations};
    for (const std::size_t quantity : data.shown) {
        file.claims.push_back(
            detail::saved::claim_for(data.u->names()[quantity], data.u->bound(quantity).value()));
    }
    data.u->store_in(file);
    // The convection engine's verifier finds them again.
    if (summary.engine == Summary::Engine::general || !summary.is_certified) {
        file.shares = shares_of(*data.u);
    }
    if (!summary.is_certified) {
        file.estimate = estimate_of(*data.u);
    }
    return detail::saved::to_json(file);
}

Solution verify(std::string_view bytes, const VerifyRequest& request, const Observer& observer) {
    free_caches_when_thread_ends();
    const Contents file = detail::saved::from_json(bytes);
    if (request.estimates == Estimates::refused) {
        detail::saved::require_proof(file);
    }
    const Problem problem = problem_in(file, request.spelling);
    Job job{.tolerance = tolerance_of(file.tolerance),
            .relative_tolerance = tolerance_of(file.relative_tolerance),
            .certified = !file.estimate};
    // Nothing but the name of a kind is taken from the file.
    if (const auto* kind = std::ranges::find(mesh_names, file.mesh); kind != mesh_names.end()) {
        job.how.mesh = static_cast<MeshKind>(kind - mesh_names.begin());
    }
    Reporter reporter(observer);
    EngineResult answer = engine_for(file, problem.data(), request.with_derivatives, job, reporter)
                              ->restore(file, job);
    answer.method = printable(file.method);
    answer.iterations = file.iterations;
    if (job.how.mesh) {
        job.cells = answer.u->cells();
    }
    const Precision precision = precision_of(file);
    const bool is_wider =
        precision.type == Precision::Type::mpfr &&
        WorkingDigits::bits(precision.digits) > static_cast<long>(file.precision_bits);
    for (const detail::saved::Claim& claim : file.claims) {
        const std::string name = printable(claim.formula, claim.formula.size());
        const std::size_t quantity = index_of(answer.u->names(), name).value();
        detail::saved::require_kept(claim, answer.u->bound(quantity).value(), is_wider);
    }
    const BestResult found{answer, precision, WorstBound::of(job, *answer.u), job.shown,
                           Reason::of("It was saved like that; a smaller bound takes a new solve")};
    return solution_of(problem, job, found, problem.data().notes);
}

bool looks_saved(std::string_view start) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    start.remove_prefix(start.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
    const std::size_t first = start.find_first_not_of(" \t\r\n");
    return first != std::string_view::npos && start[first] == '{';
}

std::size_t most_saved_bytes() {
    return detail::saved::limits::bytes;
}

}  // namespace layerbound::runtime

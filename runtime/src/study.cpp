// A convergence study, with true errors that rest on a proven solution.
#include <algorithm>
#include <layerbound/runtime/study.hpp>
#include <numeric>
#include "check/reference.hpp"
#include "search/names.hpp"
#include "search/request.hpp"

namespace layerbound::runtime {
namespace {

/// Measures each line's solution as the study makes it.
class TrueErrors {
public:
    TrueErrors(const Problem& problem, Reporter& reporter)
        : domain_(problem.data().domain),
          reference_(problem, {}, std::nullopt, double_digits, reporter) {}

    std::vector<std::optional<Ball>> errors;  // for each line, from below
    std::optional<RoundOff> round_off;        // if a line's error is no more than that
    std::optional<Reason> failure;            // why there is no reference

    void restart() {
        errors.clear();
        round_off.reset();
    }

    void add(const Approximation& u, const Ball& epsilon) {
        errors.emplace_back();
        try {
            if (!failure) {
                errors.back() = measure(u, epsilon);
            }
        } catch (const Unsupported& error) {
            failure = reason_of(error);
        }
    }

private:
    std::optional<Ball> measure(const Approximation& u, const Ball& epsilon) {
        constexpr long noise_bits = 8;   // a solve loses about this many to round-off
        constexpr long floor_bits = 10;  // below the noise, so that three digits above it are right
        const Ball accuracy = Ball(1) / Ball(1000);
        const Ball size = larger(u.size(0), reference_.size());
        if (is_zero(size)) {
            return reference_.found().standing.bound;
        }
        // The mesh is measured from the true outflow end, whatever its type made of that.
        detail::Curve curve = u.curve(0).curve;
        const Bits bits = curve.origin.bits() + bits_for(domain_.layer_digits + quad_digits);
        curve.origin = reference_.runs_to_the_left() ? domain_.right(bits) : domain_.left(bits);
        const Ball noise = scaled(epsilon * size, noise_bits);
        const auto gaps = reference_.measure(std::move(curve), std::to_string(u.cells()) + " cells",
                                             accuracy, upper_end(scaled(noise, -floor_bits)));
        if (!gaps) {
            failure = reference_.advice();
            return std::nullopt;
        }
        if (gaps->everywhere.at_least < noise) {
            round_off = {noise, noise};
            return std::nullopt;
        }
        return gaps->everywhere.at_least;
    }

    Domain domain_;
    Reference reference_;
};

/// An error too small to measure in double precision is worth a second run, if that is cheap.
bool is_worth_quad(const Precision& precision, const std::vector<std::size_t>& cells, int order) {
    constexpr std::size_t most_unknowns = 100'000;  // a few seconds
    return precision.type == Precision::Type::binary64 &&
           std::reduce(cells.begin(), cells.end()) * static_cast<std::size_t>(std::max(order, 2)) <
               most_unknowns;
}

void add_true_errors(StudyResult& result, const TrueErrors& truth) {
    std::vector<std::string> exceeded;
    for (std::size_t k = 0; k < result.lines.size(); ++k) {
        StudyLine& line = result.lines[k];
        if (truth.errors[k]) {
            line.true_error = number_of(*truth.errors[k]);
            if (*line.true_error > line.bound) {
                exceeded.push_back(std::to_string(line.cells));
            }
        }
    }
    if (!exceeded.empty()) {
        result.notes.push_back(
            Reason::of("the true error exceeds the estimated bound with ", listed(exceeded),
                       " cells: the samples miss something narrow. `solve` gives a proven bound"));
    }
    if (truth.failure) {
        result.notes.push_back(
            Reason::of("a true error that is left out has no proven reference: ", *truth.failure));
    }
    if (truth.round_off) {
        result.notes.push_back(
            Reason::of("a true error that is left out is too small to measure with ",
                       result.precision.text(), "; raise ", Option::precision));
    }
}

}  // namespace

StudyResult study(const Problem& problem, const StudyRequest& request, const Observer& observer) {
    constexpr long usual_digits = 12;  // which double has
    const ProblemData& data = problem.data();
    StudyResult result{};
    const Discretisation how = discretisation(request.how, true, data, result.notes);
    std::vector<std::size_t> cells;
    for (const std::string& count : request.cells) {
        cells.push_back(cell_count(Option::cells, count));
    }
    Reporter reporter(observer);
    Ladder ladder(data.domain, fixed_precision(request.precision), usual_digits);
    TrueErrors truth(problem, reporter);
    StudyTable table;
    ladder.run([&](const Precision& precision) {
        truth.restart();
        table = convection_engine(*data.convection, precision.type,
                                  {data.domain, precision.digits, reporter.watcher()})
                    ->study(how, cells, [&truth](const Approximation& u, const Ball& epsilon) {
                        truth.add(u, epsilon);
                    });
        return is_worth_quad(precision, cells, how.order) ? truth.round_off : std::nullopt;
    });
    result.method = table.method;
    result.mesh = mesh_name(how.mesh.value_or(MeshKind::bakhvalov));
    result.precision = ladder.precision();
    result.lines = std::move(table.lines);
    add_true_errors(result, truth);
    if (table.unsettled) {
        result.shortfall = Reason::of("the adaptive mesh with ", std::to_string(*table.unsettled),
                                      " cells did not settle, so the table ends before it; raise ",
                                      Option::gamma, " or ", Option::cells);
    }
    return result;
}

}  // namespace layerbound::runtime

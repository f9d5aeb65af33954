// The library's solvers behind an interface that knows no scalar type.
#pragma once

#include <cstddef>
#include <functional>
#include <layerbound/adapt/goal.hpp>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/convection/solve/study.hpp>
#include <layerbound/runtime/solution.hpp>
#include <layerbound/runtime/study.hpp>
#include <layerbound/system/problem/family.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include "domain.hpp"
#include "engine/approximation.hpp"

namespace layerbound::runtime {

/// What was said about the method and the mesh.
struct Discretisation {
    std::optional<Method> method{};
    int order = 0;
    std::optional<MeshKind> mesh{};
    std::optional<Formula> sigma{};
    std::optional<Formula> q{};
    std::optional<Formula> gamma{};
};

struct Job {
    Discretisation how{};
    std::optional<Ball> tolerance{};
    std::optional<Ball> relative_tolerance{};
    std::optional<std::size_t> cells{};
    std::optional<std::size_t> max_cells{};
    bool certified = true;
    std::vector<std::size_t> shown{0};  // the quantities that the tolerance holds for

    // Only the general engine needs a start.
    SharedApproximation guess{};
    std::shared_ptr<const detail::ExactTrajectory> start{};  // from a narrower type; it comes first
    detail::SystemFamily family{};
};

/// The largest bound of a quantity that meets the job's tolerances, if it has any.
inline std::optional<Ball> allowed_bound(const Job& job, const Approximation& u,
                                         std::size_t quantity) {
    if (!job.relative_tolerance) {
        return job.tolerance;
    }
    const detail::Goal<Ball> goal{job.tolerance.value_or(Ball(0)), *job.relative_tolerance};
    return goal.tolerance(u.size(quantity));
}

struct EngineResult {
    SharedApproximation u;
    std::string method{};
    std::optional<Shortfall> shortfall{};  // why the bound is not smaller, if that is known
    std::optional<End> outflow{};
    bool is_unique_everywhere = true;
    std::optional<int> iterations{};  // of de Boor's algorithm
    bool mesh_settled = true;
};

/// One problem in one scalar type.
class Engine {
public:
    virtual ~Engine() = default;

    /// A missed tolerance is part of the answer, and not thrown.
    virtual EngineResult solve(const Job& job) = 0;

    /// The file's function, with the bounds that its certificate proves or with its estimate.
    virtual EngineResult restore(const detail::saved::Contents& file, const Job& job) = 0;
};

struct StudyTable {
    std::string method;
    std::vector<StudyLine> lines;
    std::optional<std::string> no_proof;   // why no line has a true error
    std::optional<std::size_t> unsettled;  // the size at which an adaptive mesh ended the study
};

class ConvectionEngine : public Engine {
public:
    virtual StudyTable study(const Discretisation& how, const std::vector<std::size_t>& cells) = 0;
};

/// What an engine is made with, besides its problem.
struct Setup {
    Domain domain;
    int digits;
    detail::Watcher watcher;
    std::string unknown{};  // the name, which a problem of the paper's class does not hold
};

// They are slow to compile, so each scalar type has a file of its own.
std::unique_ptr<ConvectionEngine> convection_in_double(const FormulaProblem& problem, Setup setup);
std::unique_ptr<ConvectionEngine> convection_in_quad(const FormulaProblem& problem, Setup setup);
std::unique_ptr<ConvectionEngine> convection_in_mpfr(const FormulaProblem& problem, Setup setup);
std::unique_ptr<Engine> general_in_double(const detail::FirstOrderSystem& system, Setup setup);
std::unique_ptr<Engine> general_in_quad(const detail::FirstOrderSystem& system, Setup setup);
std::unique_ptr<Engine> general_in_mpfr(const detail::FirstOrderSystem& system, Setup setup);

}  // namespace layerbound::runtime

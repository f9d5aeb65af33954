// The library's solvers behind an interface that knows no scalar type. Numbers cross it as balls.
#pragma once

#include <cstddef>
#include <functional>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/convection/solve/study.hpp>
#include <layerbound/enclose/largest_gap.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include "io/decimal.hpp"

namespace layerbound::cli {

/// What was said about the method and the mesh.
struct Discretisation {
    std::optional<Method> method;
    int order = 0;
    std::optional<MeshKind> mesh;
    std::optional<Formula> sigma;
    std::optional<Formula> q;
    std::optional<Formula> gamma;
};

struct SolveJob {
    Discretisation how;
    std::optional<Ball> tolerance;
    std::optional<Ball> relative_tolerance;
    std::optional<std::size_t> cells;
    std::optional<std::size_t> max_cells;
    bool certified = true;
};

/// A solution in any scalar type. Cells and distances count from the outflow end.
class AnySolution {
public:
    virtual ~AnySolution() = default;

    [[nodiscard]] virtual Ball bound() const = 0;
    [[nodiscard]] virtual Ball size() const = 0;  // about max |u|, and not above it
    [[nodiscard]] virtual std::size_t cells() const = 0;
    [[nodiscard]] virtual std::size_t degree() const = 0;
    [[nodiscard]] virtual bool outflow_is_right() const = 0;
    [[nodiscard]] virtual Ball node(std::size_t i) const = 0;
    [[nodiscard]] virtual Ball share(std::size_t cell) const = 0;

    /// What the bound is about.
    [[nodiscard]] virtual Ball exact_value(const Formula& x) const = 0;

    /// Quicker, and good enough for a picture.
    [[nodiscard]] virtual Ball rough_value(const Ball& distance) const = 0;
};

struct Answer {
    std::shared_ptr<const AnySolution> u;
    std::string method{};
    std::optional<Shortfall> shortfall{};  // why the bound is not smaller, if that is known
    std::optional<int> iterations{};       // of de Boor's algorithm
    bool mesh_settled = true;
};

struct StudyLine {
    std::size_t cells;
    Ball error;
    Ball bound;
    Ball efficiency;
    std::optional<Ball> order;
    std::optional<Ball> true_error;
    std::vector<Ball> parts;  // the paper's five, or none
    int iterations;
};

struct StudyTable {
    std::string method;
    std::vector<StudyLine> lines;
    std::optional<std::size_t> unsettled;  // the size at which an adaptive mesh ended the study
};

struct Measurement {
    std::optional<detail::Gaps> gaps;  // none if the reference fell short
    Answer reference;
};

/// One problem in one scalar type.
class Engine {
public:
    virtual ~Engine() = default;

    /// A missed tolerance is part of the answer, and not thrown.
    virtual Answer solve(const SolveJob& job) = 0;

    virtual StudyTable study(const Discretisation& how, const std::vector<std::size_t>& cells) = 0;

    virtual bool outflow_is_right() = 0;

    /// As `detail::ErrorGauge::measure`.
    virtual Measurement measure(const detail::Curve& curve, const Ball& size, const Ball& accuracy,
                                const Ball& floor) = 0;
};

std::unique_ptr<Engine> double_engine(const FormulaProblem& problem);
std::unique_ptr<Engine> quad_engine(const FormulaProblem& problem);

/// The precision is process-wide, so only the newest such engine may be used.
std::unique_ptr<Engine> mpfr_engine(const FormulaProblem& problem, int digits);

}  // namespace layerbound::cli

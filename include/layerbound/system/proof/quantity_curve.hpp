// A quantity of a proven solution as a curve, for other curves to be measured against.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/gauge.hpp>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/system/proof/exact_cells.hpp>
#include <layerbound/system/proof/point_value.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Models a formula in x and the components on ever shorter pieces, until each remainder is below
/// a level. Next to a jump a sliver keeps its remainder, which then spans both sides.
class CurveModeller {
public:
    std::vector<CurveCell> cells;

    CurveModeller(const Quantity& quantity, const Span& whole, std::vector<Formula> ends,
                  const Fineness& fineness, Ball level)
        : name_(quantity.name),
          program_({quantity.value}, whole.low.bits(), whole, std::move(ends)),
          fineness_(fineness),
          level_(std::move(level)),
          sliver_(scaled(whole.width(), -fineness.bits)) {}

    /// `y` are the components on the cell that holds the piece.
    void add(const std::vector<CurveCell>& y, const Ball& from, const Ball& to) {
        const Section<Ball> section(from, to, y[0].from, y[0].to);
        std::vector<Model<Ball>> models;
        models.reserve(y.size());
        for (const CurveCell& cell : y) {
            models.push_back(section.of(Model<Ball>::of(cell.chebyshev())));
        }
        const bool is_point = to - from <= sliver_;
        program_.place({{from, to}, halfway(from, to), scaled(to - from, -1), is_point}, fineness_);
        program_.run(models, fineness_);
        const Model<Ball> model = program_.output(0);
        const bool is_last = is_point || cells.size() >= most_cells;
        if (is_last && !is_finite(model)) {
            throw NoProof(name_ + " cannot be enclosed near " + quote(from, 12));
        }
        if (!is_last && !(model.remainder() <= level_)) {
            add(y, from, halfway(from, to));
            add(y, halfway(from, to), to);
            return;
        }
        const Model<Ball> exact = model.polynomial();
        cells.push_back({from, to, exact.at_left(), exact.at_right(), {}, model.remainder()});
        for (std::size_t k = 2; k < model.terms(); ++k) {
            cells.back().bubbles.push_back(model[k]);
        }
    }

private:
    /// Past this many, the remainders stay as they are.
    static constexpr std::size_t most_cells = 100'000;

    std::string name_;
    ModelProgram<Ball> program_;
    Fineness fineness_;
    Ball level_;
    Ball sliver_;
};

/// The curve keeps the solution alive. Its distances are values of x, and its remainders aim for
/// `level`.
template <Scalar Real>
Curve quantity_curve(const SystemSolution<Real>& solution, std::size_t quantity,
                     const Ball& level) {
    const Bits bits = reading_bits(solution);
    const Trajectory<Real>& y = solution.trajectory();
    const Quantity& wanted = solution.form().system.quantities[quantity];
    if (const std::optional<std::size_t> j = component_of(wanted.value)) {
        Curve curve = curve_of(y.nodes, y.components[*j], bits);
        curve.cell = [solution, cell = curve.cell](std::size_t i) { return cell(i); };
        return curve;
    }
    const Fineness fineness{y.degree() * 3 / 2 + 6, bits_of<Real>() + 8};
    const Span whole{exact_ball(y.nodes.front(), bits), exact_ball(y.nodes.back(), bits)};
    CurveModeller modeller(wanted, whole,
                           {solution.form().system.left, solution.form().system.right}, fineness,
                           level);
    for (std::size_t i = 0; i < y.cells(); ++i) {
        std::vector<CurveCell> components;
        for (const Pieces<Real>& pieces : y.components) {
            components.push_back(curve_of(y.nodes, pieces, bits).cell(i));
        }
        modeller.add(components, components[0].from, components[0].to);
    }
    const auto cells = std::make_shared<const std::vector<CurveCell>>(std::move(modeller.cells));
    return {cells->size(), fineness.terms - 1, Ball(0, bits), Ball(1, bits),
            [cells](std::size_t i) { return (*cells)[i]; }};
}

template <Scalar Real>
ProvenCurve proven_curve(const SystemSolution<Real>& solution, std::size_t quantity) {
    const Ball bound = proven_bound(solution, quantity);
    return {quantity_curve(solution, quantity, scaled(bound, -3)), bound};
}

}  // namespace layerbound::detail

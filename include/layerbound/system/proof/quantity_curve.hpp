// A quantity of a proven solution as a curve, for other curves to be measured against.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/gauge.hpp>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/system/proof/point_value.hpp>
#include <layerbound/system/verify/exact_cells.hpp>
#include <layerbound/system/verify/quantity_jumps.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Models a formula in x and the components on ever shorter pieces, until each remainder is below
/// a level. At a jump that it was not told of, a sliver's remainder spans both sides.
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

    /// Covers the interval, for components `y` on one mesh.
    void add_all(const std::vector<Curve>& y, const ExactInterval& ends,
                 const std::vector<Jump>& jumps) {
        std::vector<std::vector<CurveCell>> by_cell;
        for (const Curve& component : y) {
            std::vector<CurveCell> own = covering(component, ends);
            by_cell.resize(own.size());
            for (std::size_t i = 0; i < own.size(); ++i) {
                by_cell[i].push_back(std::move(own[i]));
            }
        }
        Ball reached = lower_end(ends.left);
        const Ball last = upper_end(ends.right);
        auto cell = by_cell.begin();
        const auto reach = [&](const Ball& stop) {
            while (reached < stop) {
                while (cell->front().to <= reached) {
                    ++cell;
                }
                const Ball to = cell->front().to < stop ? cell->front().to : stop;
                add(*cell, std::exchange(reached, to), to);
            }
        };
        for (const Jump& jump : jumps) {
            if (reached < jump.place.high && jump.place.low < last) {
                reach(jump.place.low);
                add(jump);
                reached = jump.place.high;
            }
        }
        reach(last);
    }

private:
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

    void add(const Jump& jump) {
        const Ball hull = Ball::combine(arb_union, jump.before, jump.after);
        cells.push_back({jump.place.low,
                         jump.place.high,
                         midpoint(hull),
                         midpoint(hull),
                         {},
                         radius(hull),
                         std::make_shared<const Jump>(jump)});
    }

    /// Past this many, the remainders stay as they are.
    static constexpr std::size_t most_cells = 100'000;

    std::string name_;
    ModelProgram<Ball> program_;
    Fineness fineness_;
    Ball level_;
    Ball sliver_;
};

/// From left to right, and apart. One at an end has the same value on both sides.
template <Scalar Real>
std::vector<Jump> quantity_jumps(const SystemSolution<Real>& solution, std::size_t quantity) {
    const SystemForm<Real>& form = solution.form();
    const Formula& value = form.system.quantities.at(quantity).value;
    std::vector<Jump> jumps;
    if (!value.node().mentions_x) {
        return jumps;
    }
    const Bits bits = reading_bits(solution);
    JumpFinder finder(form.system, value, component_curves(solution));
    const auto look = [&](const Ball& from, const Ball& to) {
        const bool is_open = from < to && (jumps.empty() || jumps.back().reach.high < from);
        if (std::optional<Jump> jump = is_open ? finder.within({from, to}) : std::nullopt) {
            jumps.push_back(std::move(*jump));
        }
    };
    // The search for break points may miss a tie at a rounded end, so it is looked at in any case.
    const Ball length = exact_ball(form.length(), bits);
    const auto margin = [&](const Real& end, const Real& inner) {
        const Ball at = exact_ball(end, bits);
        const Ball epsilon = exact_ball(form.epsilon, bits);
        return larger(size_of(exact_ball(inner, bits) - at),
                      scaled(epsilon * (magnitude(at) + epsilon * length), 2));
    };
    const auto look_at_end = [&](const Real& end, const Real& inner) {
        const Span around = Span::around({widened(exact_ball(end, bits), margin(end, inner))});
        look(around.low, around.high);
    };
    look_at_end(form.left, form.stretches.front().x_low);
    for (std::size_t k = 1; k < form.stretches.size(); ++k) {
        look(exact_ball(form.stretches[k - 1].x_high, bits),
             exact_ball(form.stretches[k].x_low, bits));
    }
    look_at_end(form.right, form.stretches.back().x_high);
    return jumps;
}

/// The curve keeps the solution alive. Its distances are values of x, and its remainders aim for
/// `level`.
template <Scalar Real>
Curve quantity_curve(const SystemSolution<Real>& solution, std::size_t quantity,
                     const Ball& level) {
    const Bits bits = reading_bits(solution);
    const FirstOrderSystem& system = solution.form().system;
    const Quantity& wanted = system.quantities.at(quantity);
    std::vector<Curve> y = component_curves(solution);
    if (const std::optional<std::size_t> j = component_of(wanted.value)) {
        y[*j].cell = [solution, cell = y[*j].cell](std::size_t i) { return cell(i); };
        return y[*j];
    }
    const Fineness fineness{solution.degree() * 3 / 2 + 6, bits_of<Real>() + 8};
    const ExactInterval ends{enclose_constant(system.left, bits),
                             enclose_constant(system.right, bits)};
    const Span whole = Span::around({ends.left, ends.right});
    CurveModeller modeller(wanted, whole, {system.left, system.right}, fineness, level);
    modeller.add_all(y, ends, quantity_jumps(solution, quantity));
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

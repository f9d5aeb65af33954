// A formula in x and the components as a curve with remainders.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/system/problem/first_order.hpp>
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

}  // namespace layerbound::detail

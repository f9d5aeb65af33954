// The function that the proof is about, in a form that knows no scalar type. It is the trajectory
// with its stored numbers taken as exact, but for two changes that `allowance` pays for: the first
// and the last cell reach to the true ends, and a pole's component is 0 at its end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <layerbound/enclose/evaluation_error.hpp>
#include <layerbound/system/verify/exact_system.hpp>
#include <span>
#include <tuple>
#include <vector>

namespace layerbound::detail {

class ExactCells {
public:
    /// The trajectory must outlive it.
    template <Scalar Real>
    ExactCells(const ExactSystem& exact, const Trajectory<Real>& y)
        : exact_(exact),
          degree_(y.degree()),
          own_bits_(bits_of<Real>()),
          arithmetic_(arithmetic_of<Real>()),
          readers_(reader<FastBall>(y), reader<Ball>(y)) {
        require_working_precision<Real>(y.nodes);
        for (const Pieces<Real>& pieces : y.components) {
            require_working_precision<Real>(pieces.nodal);
            require_working_precision<Real>(pieces.bubbles);
        }
        for (const Real& node : y.nodes) {
            nodes_.push_back(exact_ball(node, exact.bits));
        }
        shifts_ = {size_of(nodes_.front() - exact.left), size_of(nodes_.back() - exact.right)};
        nodes_.front() = exact.left;
        nodes_.back() = exact.right;
    }

    [[nodiscard]] std::size_t cells() const { return nodes_.size() - 1; }
    [[nodiscard]] std::size_t degree() const { return degree_; }
    [[nodiscard]] Bits own_bits() const { return own_bits_; }
    [[nodiscard]] const Ball& epsilon() const { return arithmetic_.epsilon; }
    [[nodiscard]] const Ball& node(std::size_t i) const { return nodes_[i]; }
    [[nodiscard]] bool is_end(std::size_t cell, bool at_left) const {
        return cell == (at_left ? 0 : cells() - 1);
    }

    /// The values at the cell's two ends, and then its bubbles.
    template <AnyBall Number>
    void read(std::size_t component, std::size_t cell, std::vector<Number>& out) const {
        std::get<Reader<Number>>(readers_)(component, cell, out);
        for (const ExactPole& pole : exact_.poles) {
            if (pole.component == component && is_end(cell, pole.at_left)) {
                out[pole.at_left ? 0 : 1] = Number(0);
            }
        }
    }

    template <AnyBall Number>
    void chebyshev(std::size_t component, std::size_t cell, std::vector<Number>& out) const {
        read(component, cell, out);
        to_chebyshev(out);
    }

    /// How far a value that the scalar type computes on the cell can be from this function's.
    template <AnyBall Number>
    [[nodiscard]] Number allowance(std::size_t component, std::size_t cell,
                                   std::vector<Number>& scratch) const {
        std::get<Reader<Number>>(readers_)(component, cell, scratch);
        const std::span<const Number> bubbles = std::span(scratch).subspan(2);
        Number sum =
            arithmetic_.error(evaluation_roundings(scratch[0], scratch[1], bubbles), degree_);
        if (!is_end(cell, true) && !is_end(cell, false)) {
            return upper_end(sum);
        }
        for (const ExactPole& pole : exact_.poles) {
            if (pole.component == component && is_end(cell, pole.at_left)) {
                sum += magnitude(scratch[pole.at_left ? 0 : 1]);
            }
        }
        // Moving the ends moves t by at most twice the shifts over the shorter width.
        const Ball shift = (is_end(cell, true) ? shifts_[0] : Ball(0)) +
                           (is_end(cell, false) ? shifts_[1] : Ball(0));
        const Ball shorter = nodes_[cell + 1] - nodes_[cell] - shift;
        const Ball moved = shorter > Ball(0) ? scaled(shift / shorter, 1) : Ball(2);
        return upper_end(sum +
                         number_from<Number>(moved) * steepness(scratch[0], scratch[1], bubbles));
    }

private:
    template <class Number>
    using Reader = std::function<void(std::size_t, std::size_t, std::vector<Number>&)>;

    template <AnyBall Number, Scalar Real>
    [[nodiscard]] Reader<Number> reader(const Trajectory<Real>& y) const {
        return [&y, bits = exact_.bits](std::size_t j, std::size_t cell, std::vector<Number>& out) {
            read_cell(y.components[j], cell, bits, out);
        };
    }

    const ExactSystem& exact_;
    std::size_t degree_;
    Bits own_bits_;
    Arithmetic arithmetic_;
    std::tuple<Reader<FastBall>, Reader<Ball>> readers_;
    std::vector<Ball> nodes_;
    std::array<Ball, 2> shifts_;  // from the mesh's ends to the true ones
};

/// Where a piece lies in the variable of a cell or a step that holds it.
template <AnyBall Number>
struct Section {
    Number from;
    Number to;

    Section(const Ball& start, const Ball& end, const Ball& outer_start, const Ball& outer_end)
        : from(-1), to(1) {
        const auto place = [&](const Ball& at) {
            return number_from<Number>(scaled((at - outer_start) / (outer_end - outer_start), 1) -
                                       Ball(1));
        };
        from = is_copy(start, outer_start) ? from : place(start);
        to = is_copy(end, outer_end) ? to : place(end);
    }

    [[nodiscard]] Model<Number> of(const Model<Number>& model) const {
        return model.restricted(from, to);
    }
};

}  // namespace layerbound::detail

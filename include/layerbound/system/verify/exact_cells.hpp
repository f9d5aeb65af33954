// The function that the proof is about. It is the certificate's trajectory, checked,
// with its numbers taken as exact, but for two changes that `allowance` pays for: the first
// and the last cell reach to the true ends, and a component that an end pins is 0 there.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/evaluation_error.hpp>
#include <layerbound/system/verify/certificate.hpp>
#include <layerbound/system/verify/exact_system.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

/// Enough to place a point within any cell, and for the recurrences on a cell.
inline Bits working_bits(const SystemCertificate& certificate) {
    constexpr std::size_t highest_degree = 1000;  // past what any search uses
    constexpr Bits least_bits = 128;  // the rules for the edges of domains are stated for these
    require_sound(certificate.arithmetic);
    require_of_certificate(1 <= certificate.degree && certificate.degree <= highest_degree,
                           "a degree within the limit");
    require_of_certificate(certificate.nodes.are_in_range() && certificate.cuts.are_in_range(),
                           "nodes and cuts that are finite, and of a size within the limit");
    const Bits own = certificate.arithmetic.bits();
    long farthest = 1;  // in bits, of a node over its cell's width
    Ball from;
    for (std::size_t i = 0; i < certificate.nodes.size(); ++i) {
        Ball to = certificate.nodes.at(i, 64);
        if (i > 0 && !(from == Ball(0))) {
            farthest = std::max(farthest, binary_exponent(from / (to - from)));
        }
        from = std::move(to);
    }
    const Bits spare =
        32 + static_cast<Bits>(certificate.degree * 3 / 2) + std::min(farthest, own + 1);
    return std::max(least_bits, (own + spare + 63) / 64 * 64);
}

class ExactCells {
public:
    /// Both must outlive it.
    ExactCells(const ExactSystem& exact, const SystemCertificate& certificate)
        : exact_(exact),
          components_(certificate.components),
          degree_(certificate.degree),
          arithmetic_(certificate.arithmetic) {
        const std::size_t count = certificate.nodes.size();
        const auto is_whole = [&](const ComponentData& one) {
            return one.nodal.size() == count && one.bubbles.size() == (count - 1) * (degree_ - 1) &&
                   one.nodal.are_finite() && one.bubbles.are_finite();
        };
        require_of_certificate(count >= 2 && components_.size() == exact.size &&
                                   std::ranges::all_of(components_, is_whole),
                               "finite numbers for each component on each cell");
        nodes_.reserve(count);
        for (std::size_t i = 0; i < count; ++i) {
            nodes_.push_back(certificate.nodes.at(i, exact.bits));
        }
        const bool was_ascending = is_ascending(nodes_);
        shifts_ = {size_of(nodes_.front() - exact.left()), size_of(nodes_.back() - exact.right())};
        nodes_.front() = exact.left();
        nodes_.back() = exact.right();
        require_of_certificate(was_ascending && is_ascending(nodes_),
                               "nodes that are in order within the interval");
    }

    [[nodiscard]] std::size_t cells() const { return nodes_.size() - 1; }
    [[nodiscard]] std::size_t degree() const { return degree_; }
    [[nodiscard]] Bits own_bits() const { return arithmetic_.bits(); }
    [[nodiscard]] const Ball& epsilon() const { return arithmetic_.epsilon; }
    [[nodiscard]] const Ball& node(std::size_t i) const { return nodes_[i]; }
    [[nodiscard]] const std::vector<Ball>& nodes() const { return nodes_; }
    [[nodiscard]] bool is_end(std::size_t cell, bool at_left) const {
        return cell == (at_left ? 0 : cells() - 1);
    }

    /// The values at the cell's two ends, and then its bubbles.
    template <AnyBall Number>
    void read(std::size_t component, std::size_t cell, std::vector<Number>& out) const {
        read_stored(component, cell, out);
        for (const ExactEnd& end : exact_.ends) {
            if (is_end(cell, end.is_left) && end.pins(component)) {
                out[end.is_left ? 0 : 1] = Number(0);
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
        read_stored(component, cell, scratch);
        const std::span<const Number> bubbles = std::span(scratch).subspan(2);
        Number sum =
            arithmetic_.error(evaluation_roundings(scratch[0], scratch[1], bubbles), degree_);
        if (!is_end(cell, true) && !is_end(cell, false)) {
            return upper_end(sum);
        }
        for (const ExactEnd& end : exact_.ends) {
            if (is_end(cell, end.is_left) && end.pins(component)) {
                sum += magnitude(scratch[end.is_left ? 0 : 1]);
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
    template <AnyBall Number>
    void read_stored(std::size_t component, std::size_t cell, std::vector<Number>& out) const {
        const ComponentData& data = components_[component];
        out.clear();
        out.push_back(data.nodal.at<Number>(cell, exact_.bits));
        out.push_back(data.nodal.at<Number>(cell + 1, exact_.bits));
        for (std::size_t k = 0; k + 1 < degree_; ++k) {
            out.push_back(data.bubbles.at<Number>(cell * (degree_ - 1) + k, exact_.bits));
        }
    }

    const ExactSystem& exact_;
    const std::vector<ComponentData>& components_;
    std::size_t degree_;
    Arithmetic arithmetic_;
    std::vector<Ball> nodes_;
    std::array<Ball, 2> shifts_;  // from the mesh's ends to the true ones
};

}  // namespace layerbound::detail

// A trajectory that belongs to no scalar type, so that what one type found can start another.
#pragma once

#include <cstddef>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <vector>

namespace layerbound::detail {

class ExactTrajectory {
public:
    template <Scalar Real>
    explicit ExactTrajectory(const Trajectory<Real>& y)
        : size_(y.size()), degree_(y.degree()), cells_(y.cells()) {
        visit(y, [&](const Real& number) { numbers_.push_back(to_dyadic(number)); });
    }

    /// A narrower type may round two nodes to one.
    template <Scalar Real>
    [[nodiscard]] Trajectory<Real> rounded() const {
        auto y = Trajectory<Real>::zero(std::vector<Real>(cells_ + 1, Real(0)), size_, degree_);
        auto next = numbers_.begin();
        visit(y, [&](Real& number) { number = round_dyadic<Real>(*next++); });
        return y;
    }

private:
    static void visit(auto& y, const auto& act) {
        const auto each = [&](auto& list) {
            for (auto& number : list) {
                act(number);
            }
        };
        each(y.nodes);
        for (auto& pieces : y.components) {
            each(pieces.nodal);
            each(pieces.bubbles);
        }
    }

    std::size_t size_;
    std::size_t degree_;
    std::size_t cells_;
    std::vector<Dyadic> numbers_;
};

}  // namespace layerbound::detail

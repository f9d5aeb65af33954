// A trajectory that belongs to no scalar type, so that what one type found can start another.
#pragma once

#include <cstddef>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <vector>

namespace layerbound::detail {

/// How far a search has come. The problem itself has 1 and 0.
struct Waypoint {
    double part = 1;       // of the way through a family of systems
    double log_theta = 0;  // to base 2, of the factor that eases the equations

    bool operator==(const Waypoint&) const = default;
};

class ExactTrajectory {
public:
    template <Scalar Real>
    explicit ExactTrajectory(const Trajectory<Real>& y, Waypoint waypoint = {})
        : size_(y.size()), degree_(y.degree()), cells_(y.cells()), waypoint_(waypoint) {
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

    [[nodiscard]] const Waypoint& waypoint() const { return waypoint_; }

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
    Waypoint waypoint_;
    std::vector<Dyadic> numbers_;
};

}  // namespace layerbound::detail

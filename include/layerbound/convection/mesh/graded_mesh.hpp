// The first mesh for polynomials of high degree. Each cell in a layer is as wide as the degree and
// the tolerance allow, so that a smooth problem is often solved in one pass.
#pragma once

#include <layerbound/convection/mesh/remesh.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Grader {
public:
    /// `accuracy` is the tolerance relative to the size of u.
    Grader(int degree, const Real& accuracy) : degree_(degree), depth_(-math::log(accuracy)) {
        Real factorial(1);
        for (int k = 2; k <= degree + 1; ++k) {
            factorial *= Real(k);
            if (factorial > Real(1 << 30)) {
                log_factorial_ += math::log(factorial);
                factorial = Real(1);
            }
        }
        log_factorial_ += math::log(factorial);
    }

    /// Points for the layer height * exp(-(d - start) / width), up to `room` away from its start.
    /// The width is negative for a layer that decays toward the outflow end.
    void add_layer(const Real& start, const Real& width, const Real& height, const Real& room) {
        const Real depth = depth_ + math::log(height) + Real(3);
        const Real order(degree_ + 1);
        Real reached(0);
        while (reached < depth) {
            // Interpolating e^-z on a cell of length z errs by about 2 (z/4)^(s+1) e^(-z/2) /
            // (s+1)!.
            const Real base =
                Real(4) * math::exp(Real(log_factorial_ + reached - depth - Real(1)) / order);
            const Real stretch =
                math::exp(smaller(Real(base / Real(3) / order), ratio<Real>(1, 2)));
            // At a low degree, refinement finds the many small cells at less cost.
            reached += larger(Real(base * stretch), ratio<Real>(1, 4));
            if (reached * magnitude(width) >= room) {
                return;
            }
            points_.push_back(start + reached * width);
        }
    }

    void add_point(const Real& distance) { points_.push_back(distance); }
    [[nodiscard]] std::vector<Real> take_points() { return std::move(points_); }

private:
    int degree_;
    Real depth_;
    Real log_factorial_ = Real(0);
    std::vector<Real> points_;
};

template <Scalar Real>
Mesh<Real> graded_mesh(const NormalForm<Real>& form, int degree, const Real& accuracy) {
    Grader<Real> grader(degree, accuracy);
    // b + sqrt(b^2 + 4 eps c): the two layers are 2 eps / that and that / (2 c) wide.
    const auto speed_and_reaction = [&form](const Real& at) {
        const Real b = form.b_at(at);
        const Real c = positive_part(form.c.at(form.interval, at));
        return std::pair<Real, Real>(
            b + b * math::sqrt(Real(1) + Real(4) * Real(form.eps / b) * Real(c / b)), c);
    };
    const int outer_cells = form.segments.size() > 1 ? 2 : 4;
    for (const Segment<Real>& segment : form.segments) {
        const Real end = form.end_of(segment);
        const Real step = (end - segment.start) / Real(outer_cells);
        const auto [speed, c] = speed_and_reaction(form.point(segment, segment.start));
        const Real width = Real(2) * form.eps / speed;
        // Where the slope is given or continuous, the layer is weak.
        const bool strong = &segment == &form.segments.front() || segment.b_jumps;
        const Real weak = Real(4) * width * Real(Real(1) / form.length() + Real(2) * c / speed);
        grader.add_layer(segment.start, width, strong ? Real(1) : smaller(weak, Real(1)),
                         Real(2) * step);

        const auto [far_speed, far_c] = speed_and_reaction(form.point(segment, end));
        if (far_c * step > far_speed) {
            grader.add_layer(end, -far_speed / Real(Real(2) * far_c), Real(1), Real(2) * step);
        }
        for (int k = 0; k < outer_cells; ++k) {
            grader.add_point(segment.start + step * Real(k));
        }
    }
    return with_points(Mesh<Real>(form.interval, {Real(0), form.length()}), grader.take_points());
}

}  // namespace layerbound::detail

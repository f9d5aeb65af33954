// Nodes for the layers that the equations allow at the ends and break points. A mode of F_Y that
// decays into the interval at the rate r makes a layer exp(-r d), whose mesh is known in advance.
// That saves the passes which refinement would need to find it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <layerbound/approx/nodes.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/system/scheme/balance.hpp>
#include <layerbound/system/scheme/matrix_sign.hpp>
#include <layerbound/system/scheme/resampler.hpp>
#include <layerbound/system/scheme/right_side.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The widest cell on which exp(-d) has a last coefficient of exp(log_tail) times its first value.
/// That coefficient is 2 exp(-w/2) I_s(w/2), with the Bessel function from its first two terms.
inline double layer_cell(std::size_t degree, double log_tail) {
    const auto s = static_cast<double>(degree);
    double known = log_tail - std::log(2.0);
    for (std::size_t k = 2; k <= degree; ++k) {
        known += std::log(static_cast<double>(k));
    }
    double width = 0;
    for (int step = 0; step < 4; ++step) {
        const double rest = width / 2 - width * width / (16 * (s + 1));
        width = std::min(4 * std::exp((known + rest) / s), 3 * s);
    }
    return width;
}

/// The form must outlive it.
template <Scalar Real>
class EndLayers {
public:
    EndLayers(const SystemForm<Real>& form, std::size_t degree)
        : form_(&form),
          degree_(degree),
          right_side_(form),
          balance_(form.size),
          sign_(form.size),
          jacobian_(form.size, form.size),
          magnitudes_(form.size, form.size),
          values_(form.size, Real(0)),
          entries_(right_side_.entries().size(), Real(0)) {}

    void ease(const Real& theta) { right_side_.ease(theta); }

    /// Adds nodes where the cells are too wide for these relative tails, with F_Y taken on `y`.
    std::vector<Real> graded(const Trajectory<Real>& y, std::vector<Real> nodes, const Real& tail,
                             const Real& slopes) {
        const std::vector<Real> cuts = form_->cuts();
        for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
            for (const int inward : {1, -1}) {
                const Real& end = cuts[inward > 0 ? k : k + 1];
                const bool is_outer = end == form_->left || end == form_->right;
                if (is_outer || cuts.size() <= most_cuts) {
                    const Real fastest = linearise(y, form_->stretches[k], end);
                    const Site site{end, inward, Real(cuts[k + 1] - cuts[k]), tail, slopes};
                    grade(nodes, site, fastest);
                }
            }
        }
        return nodes;
    }

    /// The largest rate of any mode at the nodes of `y`, times the length of the interval.
    Real stiffness(const Trajectory<Real>& y) {
        Real fastest(0);
        for (const Real& x : y.nodes) {
            fastest = larger(fastest, linearise(y, form_->stretch_at(x), x));
        }
        return fastest * form_->length();
    }

private:
    /// With more break points than this, most are steps of a table, and have no layer.
    static constexpr std::size_t most_cuts = 16;
    /// A slower mode, by the length of the stretch, is no layer.
    static constexpr int least_rate = 16;
    /// A low degree would need more, and gets them from refinement only if there is a layer.
    static constexpr std::size_t most_cells = 64;

    struct Site {
        Real end;
        int inward;
        Real length;
        Real tail;
        Real slopes;
    };

    /// Returns a bound on the eigenvalues, or 0 if F_Y is not finite. A pole makes no layer.
    Real linearise(const Trajectory<Real>& y, const Stretch<Real>& stretch, const Real& x) {
        std::size_t cell = 0;
        read_values(y, cell, x, Real(0), values_.data());
        right_side_.jacobian(stretch, x, Real(0), values_.data(), entries_.data());
        for (std::size_t k = 0; k < form_->slopes.entries.size(); ++k) {
            const auto [i, j] = form_->slopes.entries[k];
            if (!is_finite(entries_[k])) {
                return Real(0);
            }
            jacobian_[i][j] = entries_[k];
            magnitudes_[i][j] = magnitude(entries_[k]);
        }
        const Real fastest = balance_(magnitudes_, Real(Real(1) / form_->length()), sizes_);
        return is_finite(fastest) ? fastest : Real(0);
    }

    /// How many modes decay into the interval faster than this.
    std::size_t modes_above(const Real& rate, int inward) {
        if (!sign_.compute(jacobian_, sizes_, Real(Real(inward) / rate), Real(1))) {
            return 0;
        }
        Real trace(0);
        for (std::size_t j = 0; j < form_->size; ++j) {
            trace += sign_.result()[j][j];
        }
        std::size_t count = 0;
        while (Real(trace + whole<Real>(2 * count + 1)) < whole<Real>(form_->size) &&
               count < form_->size) {
            ++count;
        }
        return count;
    }

    void grade(std::vector<Real>& nodes, const Site& site, const Real& fastest) {
        const Real slowest = Real(least_rate) / site.length;
        const std::size_t total = fastest > slowest ? modes_above(slowest, site.inward) : 0;
        Real above = fastest;
        Real rate = fastest * ratio<Real>(6, 7);
        for (std::size_t found = 0; found < total && above > slowest;) {
            if (const std::size_t count = modes_above(rate, site.inward); count > found) {
                found = count;
                add_layer(nodes, site, rate, above);
            }
            above = std::exchange(rate, Real(rate * ratio<Real>(2, 3)));
        }
    }

    /// For a rate between `slow` and `fast`.
    void add_layer(std::vector<Real>& nodes, const Site& site, const Real& slow, const Real& fast) {
        constexpr int margin = 4;  // for the amplitude, and for the coefficient before the last
        constexpr int least_numbers = 64;  // in a cell
        const auto log_of = [](const Real& value) { return convert<double>(math::log(value)); };
        const double log_tail = log_of(Real(site.tail / Real(margin)));
        // The slope starts at rate * length times its typical size.
        const double deepest =
            site.slopes > Real(0)
                ? std::max(-log_tail, log_of(Real(Real(margin) * fast * site.length / site.slopes)))
                : -log_tail;
        const double decay = convert<double>(Real(slow / fast));
        std::vector<Real> added;
        for (double depth = 0; decay * depth < deepest && added.size() < most_cells;) {
            const double log_allowed = log_tail + decay * depth;
            const double cell = layer_cell(
                degree_, site.slopes > Real(0) ? std::min(log_allowed, log_of(site.slopes) - 1)
                                               : log_allowed);
            depth += cell;
            const Real distance = convert<Real>(depth) / fast;
            const Real width = convert<Real>(cell) / fast;
            const Real x = site.end + Real(site.inward) * distance;
            if (Real(Real(2) * distance) > site.length) {
                break;
            }
            const auto next = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, x);
            if (Real(*next - *(next - 1)) > Real(Real(2) * width) &&
                width > Real(Real(least_numbers) * form_->epsilon * magnitude(x))) {
                added.push_back(x);
            }
        }
        nodes = with_points(nodes, std::move(added));
    }

    const SystemForm<Real>* form_;
    std::size_t degree_;
    RightSide<Real> right_side_;
    Balancer<Real> balance_;
    MatrixSign<Real> sign_;
    Matrix<Real> jacobian_;
    Matrix<Real> magnitudes_;
    std::vector<Real> values_;
    std::vector<Real> entries_;
    std::vector<Real> sizes_;
};

}  // namespace layerbound::detail

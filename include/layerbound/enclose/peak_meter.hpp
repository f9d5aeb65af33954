// Bounds a Chebyshev series on [-1, 1] to within 9%, where the sum of its coefficients can be twice
// too large.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/ball.hpp>
#include <memory>
#include <vector>

namespace layerbound::detail {

class PeakMeter {
public:
    /// Terms up to `degree` are measured sharply. Each later one counts with its whole size.
    explicit PeakMeter(slong degree)
        : count_(degree + 1),
          steps_(4 * std::max<slong>(degree, 1)),
          table_(make_vector((steps_ / 2 + 1) * count_)) {
        std::vector<Ball> cosines;
        for (slong j = 0; j <= steps_; ++j) {
            cosines.push_back(2 * j > steps_ ? -cosines[steps_ - j]
                                             : (Ball(j) / Ball(steps_)).map(arb_cos_pi));
        }
        for (slong j = 0; 2 * j <= steps_; ++j) {
            for (slong k = 0; k < count_; ++k) {
                const slong turn = j * k % (2 * steps_);
                arb_set(table_.get() + j * count_ + k,
                        cosines[std::min(turn, 2 * steps_ - turn)].get());
            }
        }
        loss_ = cosines[0] / scaled(Ball(1), -3).map(arb_cos_pi);
    }

    /// At least the peak of every series within the balls, and not finite if one of them is not.
    /// With t = cos(a), a trigonometric polynomial of degree d that peaks at P stays above
    /// P cos(d r) at the distance r from its peak (Riesz). The nearest sample has d r <= pi/8.
    [[nodiscard]] Ball operator()(const std::vector<Ball>& series) const {
        const slong sharp = std::min(count_, static_cast<slong>(series.size()));
        const Vector terms = make_vector(sharp + 1);  // never empty, since the odd ones start at 1
        Ball rest(0);
        for (slong k = 0; k < static_cast<slong>(series.size()); ++k) {
            if (k < sharp) {
                arb_set_round(terms.get() + k, series[k].get(), bits);
            } else {
                arb_add_error(rest.get(), series[k].get());  // |T_k| <= 1
            }
        }
        Ball peak(0);
        Ball even;
        Ball odd;
        for (slong j = 0; 2 * j <= steps_; ++j) {
            // The values at t and -t are even + odd and even - odd.
            const arb_srcptr row = table_.get() + j * count_;
            arb_dot(even.get(), nullptr, 0, terms.get(), 2, row, 2, (sharp + 1) / 2, bits);
            arb_dot(odd.get(), nullptr, 0, terms.get() + 1, 2, row + 1, 2, sharp / 2, bits);
            Ball both(0);
            arb_add_error(both.get(), even.get());
            arb_add_error(both.get(), odd.get());
            mag_max(arb_radref(peak.get()), arb_radref(peak.get()), arb_radref(both.get()));
        }
        return upper_end(loss_ * radius(peak) + rest);
    }

private:
    static constexpr Bits bits = 30;

    struct Release {
        slong size;
        void operator()(arb_ptr entries) const { _arb_vec_clear(entries, size); }
    };
    using Vector = std::unique_ptr<arb_struct, Release>;

    static Vector make_vector(slong size) { return {_arb_vec_init(size), Release{size}}; }

    slong count_;
    slong steps_;
    Vector table_;  // T_k at the j-th sample
    Ball loss_;
};

}  // namespace layerbound::detail

// What differs between models in `double` and in Arb: how coefficients are stored and multiplied,
// and how their rounding is paid for. In `double` that is one a-priori term for a whole operation.
// In Arb it is the sum of the radii that the operation left.
#pragma once

#include <algorithm>
#include <array>
#include <boost/container/static_vector.hpp>
#include <cstddef>
#include <layerbound/enclose/fast_peak.hpp>
#include <layerbound/enclose/series.hpp>
#include <limits>
#include <span>
#include <vector>

namespace layerbound::detail {

/// A `Plain` is an exact coefficient, or an upper bound on something that is not negative.
template <AnyBall Number>
struct Coefficients;

template <>
struct Coefficients<FastBall> {
    using Plain = double;
    static constexpr std::size_t most_terms = 48;  // more than any smooth piece needs for 53 bits
    using List = boost::container::static_vector<double, most_terms + 1>;  // one for an integral

    static FastBall number(double plain) { return FastBall::exactly(plain); }
    static double centre(const FastBall& a) { return a.mid(); }
    static double spread(const FastBall& a) { return a.rad(); }
    static double above(double computed) { return rounding::raised(computed); }

    /// At least the sum of weight(k) |list[k]|, for weights that are whole numbers.
    template <class Weight>
    static double weighted(std::span<const double> list, const Weight& weight) {
        double sum = 0;
        for (std::size_t k = 0; k < list.size(); ++k) {
            sum += static_cast<double>(static_cast<int>(weight(k))) * std::abs(list[k]);
        }
        return above(sum);
    }

    /// What the rounding of `list` can do, where `units()` bounds that in units.
    template <class Units>
    static double round_off(List& /*list*/, const Units& units) {
        return rounding::unit * units() + rounding::tiny;
    }

    /// Sets `out` to the first terms of a b, and returns the size of the others. `a` is no longer
    /// than `b`. The products with a[i] pass through at most i + 3 roundings.
    static double multiply(const List& a, const List& b, std::size_t terms, List& out) {
        constexpr std::size_t block = 8;
        const std::size_t reach = a.size() - 1;
        const std::size_t count = b.size() + reach;
        // T_i T_j = (T_(i+j) + T_|i-j|) / 2. So with halves[j] = halves[-j] = b_j / 2, but b_0 in
        // the middle, term k is the sum of a_i (halves[k - i] + halves[k + i]), and half that at 0.
        std::array<double, 4 * most_terms + block> padded;
        double* const halves = padded.data() + most_terms;
        std::fill(halves + b.size(), halves + count + reach + block, 0.0);
        for (std::size_t j = 0; j < b.size(); ++j) {
            halves[j] = b[j] / 2;
        }
        std::reverse_copy(halves + 1, halves + 1 + reach, halves - reach);
        halves[0] = b[0];
        std::array<double, 2 * most_terms + block> all;
        for (std::size_t first = 0; first < count; first += block) {
            std::array<double, block> sums{};
            for (std::size_t i = a.size(); i-- > 0;) {
                const double* const below = halves + first - i;
                const double* const beyond = halves + first + i;
                for (std::size_t k = 0; k < block; ++k) {
                    sums[k] += a[i] * (below[k] + beyond[k]);
                }
            }
            std::copy(sums.begin(), sums.end(), all.begin() + first);
        }
        const std::size_t kept = std::min({count, terms, most_terms});
        out.assign(all.begin(), all.begin() + kept);
        out[0] /= 2;
        // Half of a subnormal b_j may be rounded, and `a` magnifies that.
        const double halving = rounding::tiny * weighted({a.data(), a.size()}, once);
        return weighted({all.data() + kept, count - kept}, once) + halving;
    }

    static double peak(const List& list, double sum) {
        return FastPeak::of({list.data(), list.size()}, sum);
    }

    static constexpr auto once = [](std::size_t /*k*/) { return 1; };
};

template <>
struct Coefficients<Ball> {
    using Plain = Ball;
    static constexpr std::size_t most_terms = std::numeric_limits<int>::max();
    using List = std::vector<Ball>;

    static const Ball& number(const Ball& plain) { return plain; }
    static Ball centre(const Ball& a) { return midpoint(a); }
    static Ball spread(const Ball& a) { return is_finite(a) ? radius(a) : Ball::unknown(); }
    static Ball above(const Ball& computed) { return upper_end(computed); }

    template <class Weight>
    static Ball weighted(std::span<const Ball> list, const Weight& weight) {
        Ball sum(0);
        Ball term(0);
        for (std::size_t k = 0; k < list.size(); ++k) {
            arb_get_mag(arb_radref(term.get()), list[k].get());
            mag_mul_ui(arb_radref(term.get()), arb_radref(term.get()), weight(k));
            mag_add(arb_radref(sum.get()), arb_radref(sum.get()), arb_radref(term.get()));
        }
        return upper_end(sum);
    }

    template <class Units>
    static Ball round_off(List& list, const Units& /*units*/) {
        Ball sum(0);
        for (Ball& coefficient : list) {
            mag_add(arb_radref(sum.get()), arb_radref(sum.get()), arb_radref(coefficient.get()));
            mag_zero(arb_radref(coefficient.get()));
        }
        return upper_end(sum);
    }

    /// T_i T_j = (T_(i+j) + T_|i-j|) / 2: a product of polynomials, and one with `a` reversed.
    static Ball multiply(const List& a, const List& b, std::size_t terms, List& out) {
        const auto reach = static_cast<slong>(a.size()) - 1;
        const auto count = static_cast<slong>(b.size()) + reach;
        const Series other = series_of(b.begin(), b.end());
        const Series sums = series_of(a.begin(), a.end()) * other;
        const Series gaps = series_of(a.rbegin(), a.rend()) * other;
        out.clear();
        for (slong k = 0; k < count; ++k) {
            Ball term = sums[k] + gaps[reach + k];
            if (k > 0 && k <= reach) {
                term += gaps[reach - k];
            }
            out.push_back(scaled(std::move(term), -1));
        }
        const std::size_t kept = std::min(out.size(), terms);
        Ball rest = weighted(std::span(out).subspan(kept), once);
        out.resize(kept);
        return rest;
    }

    /// In `double`, after a scaling that brings the series into its range.
    static Ball peak(const List& list, const Ball& sum) {
        if (!(sum > Ball(0)) || !fast_arithmetic_holds()) {
            return sum;
        }
        const long exponent = binary_exponent(sum);
        std::vector<double> series;
        FastBall moved;
        for (const Ball& coefficient : list) {
            const auto rounded = number_from<FastBall>(scaled(coefficient, -exponent));
            series.push_back(rounded.mid());
            moved += radius(rounded);
        }
        const double most = FastPeak::of(series, Coefficients<FastBall>::weighted(series, once));
        const Ball sampled = upper_end(scaled(as_ball(moved + FastBall::exactly(most)), exponent));
        return sampled < sum ? sampled : sum;  // the scaling falls short past 2^(2^20)
    }

    static constexpr auto once = Coefficients<FastBall>::once;

private:
    template <class Iterator>
    static Series series_of(Iterator first, Iterator last) {
        Series series;
        for (slong k = last - first; k-- > 0;) {
            series.set(k, first[k]);
        }
        return series;
    }
};

}  // namespace layerbound::detail

// The points at which a solution is printed. Each is an exact constant in the exact interval.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>
#include "print/places.hpp"
#include "solution_data.hpp"
#include "typed_number.hpp"

namespace layerbound::runtime {

struct Sample {
    std::string x;             // a decimal
    std::vector<Ball> values;  // of the shown quantities at x, and also at the formula if any
    std::string formula{};     // what was typed, if that is no decimal
};

/// Refuses a point that is outside, however narrowly. An end is inside.
inline Formula typed_point(const ProblemData& problem, const std::string& text) {
    constexpr Bits most_bits = 20'000;  // more than the digits of a number and its exponent span
    Formula formula = problem.statement->constant(Option::points, text);
    const Domain& domain = problem.domain;
    for (const Bits bits : {Bits{128}, most_bits}) {
        const Ball x = finite_value(Option::points, text, formula, bits);
        if (x < domain.left(bits) || x > domain.right(bits)) {
            throw BadInput(Reason::of(Option::points, ": the point ", cite(text),
                                      " is outside the interval ", domain.text()));
        }
        if (domain.left(bits) <= x && x <= domain.right(bits)) {
            break;
        }
    }
    return formula;
}

class Sampler {
public:
    explicit Sampler(const SolutionData& solution)
        : solution_(solution), domain_(solution.problem.data().domain), u_(*solution.u) {}

    [[nodiscard]] std::vector<Sample> at(const std::vector<std::string>& points) const {
        std::vector<Sample> samples;
        for (const std::string& text : points) {
            const Formula x = typed_point(solution_.problem.data(), text);
            samples.push_back(is_plain_decimal(text) ? Sample{text, values_at(x)} : spelled(x));
            samples.back().formula = samples.back().x == text ? "" : text;
        }
        return samples;
    }

    [[nodiscard]] std::vector<Sample> evenly_spaced() const {
        constexpr long parts = 10;
        const Ball left = u_.node(0);
        std::vector<Ball> places;
        for (long k = 0; k <= parts; ++k) {
            places.push_back(left + (u_.node(u_.cells()) - left) * Ball(k) / Ball(parts));
        }
        return along(places);
    }

    [[nodiscard]] std::vector<Sample> resolving_layers() const {
        constexpr std::size_t most_rows = 20'000;  // unless the mesh alone has more
        std::vector<Sample> samples = along(places_in(u_, most_rows));
        add_jumps(samples);
        return samples;
    }

private:
    [[nodiscard]] std::vector<Ball> values_at(const Formula& x) const {
        std::vector<Ball> values;
        values.reserve(solution_.shown.size());
        for (const std::size_t quantity : solution_.shown) {
            values.push_back(u_.exact_value(quantity, x));
        }
        return values;
    }

    /// The first and the last place stand for the ends. The others move to short decimals.
    [[nodiscard]] std::vector<Sample> along(const std::vector<Ball>& places) const {
        constexpr long digits_within_a_gap = 6;
        std::vector<Sample> samples{spelled(domain_.left_end)};
        const Sample last = spelled(domain_.right_end);
        const Ball end = decimal(last.x);
        Ball previous = decimal(samples[0].x);
        for (std::size_t k = 1; k + 1 < places.size(); ++k) {
            const Ball gap = smaller(places[k] - places[k - 1], places[k + 1] - places[k]);
            const std::string text =
                DecimalText(places[k], decade(gap) - digits_within_a_gap).trimmed().plain();
            if (Ball x = decimal(text); previous < x && x < end) {
                samples.push_back({text, values_at(decimal_formula(text))});
                previous = std::move(x);
            }
        }
        samples.push_back(last);
        return samples;
    }

    /// Each jump gets a row on either side that is so near that it holds the limit.
    void add_jumps(std::vector<Sample>& samples) const {
        const std::size_t count = samples.size();
        for (std::size_t k = 0; k < solution_.shown.size(); ++k) {
            for (const detail::Jump& jump : visible_jumps(u_, solution_.shown[k])) {
                samples.push_back(beside(jump, k, Round::down));
                samples.push_back(beside(jump, k, Round::up));
            }
        }
        if (samples.size() == count) {
            return;
        }
        const Ball first = decimal(samples.front().x);
        const Ball last = decimal(samples[count - 1].x);
        std::map<Number, Sample> by_x;
        for (Sample& sample : samples) {
            if (const Ball x = decimal(sample.x); !(x < first || x > last)) {
                by_x.try_emplace(number_of(x), std::move(sample));
            }
        }
        samples.clear();
        for (auto& entry : by_x) {
            samples.push_back(std::move(entry.second));
        }
    }

    /// A short decimal for the k-th shown quantity. One on the right may be the jump's own point.
    [[nodiscard]] Sample beside(const detail::Jump& jump, std::size_t k, Round side) const {
        constexpr long digits_that_a_double_keeps = 15;
        const Ball& limit = side == Round::down ? jump.before : jump.after;
        const Ball bound = u_.bound(solution_.shown[k]).value();
        const Ball size = jump.place.avoids_zero() ? jump.place.size() : domain_.length;
        const long finest = decade(jump.place.width()) - 1;
        for (long place = decade(size) + 1 - digits_that_a_double_keeps;; place -= 2) {
            const bool is_last = place <= finest;
            const Ball& from = is_last && side == Round::up ? jump.place.high : jump.place.low;
            const std::string text = DecimalText(from, place, side).trimmed().plain();
            Sample sample{text, values_at(decimal_formula(text))};
            if (is_last || !(magnitude(sample.values[k] - limit) > bound)) {
                return sample;
            }
        }
    }

    /// A decimal in the interval that is so near to x that one value serves for both. Where x is
    /// the point of a jump, only one to its right does.
    [[nodiscard]] Sample spelled(const Formula& x) const {
        constexpr long unnoticed_bits = 10;  // a change by a thousandth of the bound
        const std::vector<Ball> exact = values_at(x);
        for (long digits = 17;; digits *= 2) {
            for (const Round direction : {Round::nearest, Round::up, Round::down}) {
                const std::string text = inside_near(x, digits, direction);
                std::vector<Ball> values = values_at(decimal_formula(text));
                bool is_near = true;
                for (std::size_t k = 0; k < values.size(); ++k) {
                    const Ball unnoticed = scaled(*u_.bound(solution_.shown[k]), -unnoticed_bits);
                    is_near = is_near && !(magnitude(values[k] - exact[k]) > unnoticed);
                    values[k] = Ball::combine(arb_union, exact[k], values[k]);
                }
                if (is_near || digits > most_digits_of_x) {
                    return {text, std::move(values)};
                }
            }
        }
    }

    /// With these digits of its distance from the nearer end.
    [[nodiscard]] std::string inside_near(const Formula& x, long digits, Round direction) const {
        const Bits bits = u_.node(0).bits() + 2 * bits_for(digits);
        const Ball point = detail::enclose_constant(x, bits);
        const Ball left = domain_.left(bits);
        const Ball right = domain_.right(bits);
        const Ball room = smaller(point - left, right - point);
        const long place = decade(room > Ball(0) ? room : domain_.length) - digits;
        std::string text = DecimalText(point, place, direction).trimmed().plain();
        if (const Ball near = detail::decimal_ball(text, bits); near < left || near > right) {
            const Round inward = near < left ? Round::up : Round::down;
            text = DecimalText(point, place, inward).trimmed().plain();
        }
        return text;
    }

    [[nodiscard]] Ball decimal(const std::string& text) const {
        return detail::decimal_ball(text, u_.node(0).bits());
    }

    const SolutionData& solution_;
    const Domain& domain_;
    const Approximation& u_;
};

}  // namespace layerbound::runtime

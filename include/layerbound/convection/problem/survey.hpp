// Estimates the facts about the coefficients that the stability constants need, by sampling them
// and then closing in on each extremum.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/extrema.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/problem/stability.hpp>
#include <layerbound/errors.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
struct Survey {
    CoefficientFacts<Real> facts;
    Range<Real> b;
    Range<Real> c;
    Range<Real> reaction;  // c + b_outside', where it is finite
};

template <Scalar Real>
class Surveyor {
public:
    /// `extra` holds ascending distances to look at besides the even grid.
    static Survey<Real> run(const NormalForm<Real>& form, const std::vector<Real>& extra = {}) {
        Surveyor surveyor(form);
        for (const Segment<Real>& segment : form.segments) {
            surveyor.visit(segment, surveyor.grid(segment, extra));
        }
        return surveyor.finish();
    }

private:
    explicit Surveyor(const NormalForm<Real>& form) : form_(form) {
        CoefficientFacts<Real>& facts = survey_.facts;
        facts.gain_mass = facts.loss_mass = facts.loss_at_jumps = Real(0);
        facts.standard_loss_mass = facts.outside_rise = Real(0);
    }

    [[nodiscard]] std::vector<Real> grid(const Segment<Real>& segment,
                                         const std::vector<Real>& extra) const {
        const int cells = form_.segments.size() > 16 ? 32 : 256;
        const Real end = form_.end_of(segment);
        const Real step = (end - segment.start) / Real(cells);
        std::vector<Real> distances{segment.start};
        distances.reserve(cells + 16);
        // An extremum may lie between an end and its neighbour.
        for (int part = 1024; part > 1; part /= 4) {
            distances.push_back(segment.start + step / Real(part));
        }
        for (int i = 1; i < cells; ++i) {
            distances.push_back(segment.start + step * Real(i));
        }
        for (int part = 4; part <= 1024; part *= 4) {
            distances.push_back(end - step / Real(part));
        }
        distances.push_back(end);
        if (!extra.empty()) {
            distances.insert(distances.end(),
                             std::upper_bound(extra.begin(), extra.end(), segment.start),
                             std::upper_bound(extra.begin(), extra.end(), end));
            std::sort(distances.begin(), distances.end());
        }
        for (Real& point : distances) {
            point = form_.point(segment, point);
        }
        distances.erase(std::unique(distances.begin(), distances.end()), distances.end());
        return distances;
    }

    [[nodiscard]] std::vector<Real> sampled(const Field<Real>& field,
                                            const std::vector<Real>& x) const {
        std::vector<Real> values(x.size());
        field.sample(form_.interval, x.data(), values.data(), x.size());
        return values;
    }

    void visit(const Segment<Real>& segment, const std::vector<Real>& x) {
        const std::vector<Real> inside = sampled(form_.b_inside, x);
        const std::vector<Real> outside = sampled(form_.b_outside, x);
        const std::vector<Real> c = sampled(form_.c, x);
        std::vector<Real> b = inside;
        for (std::size_t i = 0; i < x.size(); ++i) {
            b[i] += outside[i];
        }
        const auto b_at = [this](const Real& at) { return form_.b_at(at); };
        const Extremum<Real> slowest = least(b_at, 1, x, b, form_.epsilon);
        if (first_ || slowest.value < slowest_.value) {
            slowest_ = slowest;
        }
        widen(survey_.b, {slowest.value, least(b_at, -1, x, b, form_.epsilon).value});
        const Range<Real> c_range =
            range_of([this](const Real& at) { return form_.c.at(form_.interval, at); }, x, c);
        widen(survey_.c, c_range);
        widen(survey_.reaction, form_.b_outside.is_zero() ? c_range : reaction_range(x, c));
        first_ = false;

        // Differences of b stand for b', so that a b' that is unbounded or unknown does no harm.
        add_mass(Real(0), segment.inside_jump, segment.outside_jump);
        survey_.facts.loss_at_jumps += positive_part(-segment.outside_jump);
        for (std::size_t i = 1; i < x.size(); ++i) {
            add_mass(magnitude(x[i] - x[i - 1]) * Real(c[i] + c[i - 1]) / Real(2),
                     inside[i] - inside[i - 1], outside[i] - outside[i - 1]);
        }
    }

    void add_mass(const Real& c_mass, const Real& inside_rise, const Real& outside_rise) {
        CoefficientFacts<Real>& facts = survey_.facts;
        const Real conservative = c_mass + outside_rise;
        if (conservative > Real(0)) {
            facts.gain_mass += conservative;
        } else {
            facts.loss_mass -= conservative;
        }
        facts.standard_loss_mass += positive_part(inside_rise - c_mass);
        facts.outside_rise += positive_part(outside_rise);
    }

    template <class Function>
    [[nodiscard]] Range<Real> range_of(const Function& function, const std::vector<Real>& x,
                                       const std::vector<Real>& values) const {
        return {least(function, 1, x, values, form_.epsilon).value,
                least(function, -1, x, values, form_.epsilon).value};
    }

    Range<Real> reaction_range(const std::vector<Real>& x, const std::vector<Real>& c) {
        std::vector<Real> values(x.size());
        form_.b_outside_slope.try_sample(x.data(), values.data(), x.size());
        for (std::size_t i = 0; i < x.size(); ++i) {
            if (!is_finite(values[i])) {
                loss_is_bounded_ = loss_is_bounded_ && values[i] > Real(0);
                values[i] = Real(0);
            }
            values[i] += c[i];
        }
        const auto reaction = [this](const Real& at) {
            Real slope(0);
            const bool finite = form_.b_outside_slope.try_sample(&at, &slope, 1, false);
            return Real(form_.c.at(form_.interval, at) + (finite ? slope : Real(0)));
        };
        return range_of(reaction, x, values);
    }

    void widen(Range<Real>& range, const Range<Real>& part) const {
        if (first_) {
            range = part;
        }
        range.include(part);
    }

    Survey<Real> finish() {
        const Real noise = Real(16) * form_.epsilon * survey_.b.size();
        if (slowest_.value <= noise) {
            const Real sign = form_.interval.direction();
            throw Unsupported(
                std::string(slowest_.value < -noise ? "b changes sign" : "b vanishes") +
                ": it is " + quote(sign * slowest_.value, 6) + " at x = " + quote(slowest_.x, 9) +
                ", and reaches " + quote(sign * survey_.b.high, 6) +
                "; b must keep one sign and stay away from 0 on " + form_.interval.text());
        }
        CoefficientFacts<Real>& facts = survey_.facts;
        facts.eps = form_.eps;
        facts.length = form_.length();
        facts.b_least = survey_.b.low;
        facts.b_most = survey_.b.high;
        facts.b_at_outflow = form_.b_at(form_.end_point(true));
        if (loss_is_bounded_) {
            facts.loss_most = positive_part(-survey_.reaction.low);
        }
        facts.reaction_most = survey_.reaction.size();
        facts.c_most = positive_part(survey_.c.high);
        facts.lambda_out = form_.outflow.lambda;
        facts.lambda_in = form_.inflow.lambda;
        return survey_;
    }

    const NormalForm<Real>& form_;
    Survey<Real> survey_{};
    Extremum<Real> slowest_{};
    bool first_ = true;
    bool loss_is_bounded_ = true;
};

template <Scalar Real>
Survey<Real> survey(const NormalForm<Real>& form, const std::vector<Real>& extra = {}) {
    return Surveyor<Real>::run(form, extra);
}

}  // namespace layerbound::detail

// A formula in x with many pieces, such as a sum of a thousand steps, as a short program for each
// stretch of the interval. A value then costs about the logarithm of the number of pieces.
//
// The values are those of the whole program, bit for bit. Rounding is monotone, so the computed
// values at a stretch's ends bound those of + - * / within it, and only they decide a piece.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/program.hpp>
#include <layerbound/scalar/range.hpp>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Drops from a program what cannot change while x stays within two numbers.
template <Scalar Real>
class Restriction {
public:
    static Program<Real> of(const Program<Real>& whole, const Real& low, const Real& high) {
        Restriction self(whole, low, high);
        std::vector<Instruction> kept;
        for (Instruction step : whole.instructions()) {
            for (std::size_t& argument : step.arguments) {
                argument = self.same_as_[argument];
            }
            if (!self.settles(step)) {
                kept.push_back(step);
            }
        }
        return {whole.inputs(), std::move(self.registers_), std::move(kept),
                std::vector{self.same_as_[whole.outputs()[0]]}};
    }

private:
    using Limits = Range<Real>;

    Restriction(const Program<Real>& whole, const Real& low, const Real& high)
        : registers_(whole.registers()), same_as_(registers_.size()) {
        std::iota(same_as_.begin(), same_as_.end(), 0);
        for (const Real& value : registers_) {
            limits_.push_back(finite({value, value}));
        }
        limits_[0] = {low, high};
    }

    static std::optional<Limits> finite(const Limits& limits) {
        return is_finite(limits.low) && is_finite(limits.high) ? std::optional(limits)
                                                               : std::nullopt;
    }

    [[nodiscard]] bool is_zero(std::size_t k) const {
        return limits_[k] && limits_[k]->low == Real(0) && limits_[k]->high == Real(0);
    }

    /// Says whether the step has become a constant, or equals one of its arguments.
    bool settles(const Instruction& step) {
        std::optional<Limits>& own = limits_[step.result] = std::nullopt;
        if (const std::optional<std::size_t> chosen = choice(step)) {
            same_as_[step.result] = step.arguments[*chosen];
            return true;
        }
        own = limits_of(step);
        if (own && own->low == own->high) {
            registers_[step.result] = own->low;
            return true;
        }
        return false;
    }

    [[nodiscard]] std::optional<std::size_t> choice(const Instruction& step) const {
        const std::optional<Limits>& a = limits_[step.arguments[0]];
        const std::optional<Limits>& b = limits_[step.arguments[1]];
        const auto pick = [&](std::size_t less, std::size_t rest) -> std::optional<std::size_t> {
            if (a && b && (a->high < b->low || b->high <= a->low)) {
                return a->high < b->low ? less : rest;
            }
            return std::nullopt;
        };
        switch (step.operation) {
            case operation_index<op::IfLess>: return pick(2, 3);
            case operation_index<op::Min>: return pick(0, 1);
            case operation_index<op::Max>: return pick(1, 0);
            case operation_index<op::Add>:
                if (is_zero(step.arguments[0])) {
                    return 1;
                }
                [[fallthrough]];
            case operation_index<op::Subtract>:
                return is_zero(step.arguments[1]) ? std::optional<std::size_t>(0) : std::nullopt;
            default: return std::nullopt;
        }
    }

    [[nodiscard]] std::optional<Limits> limits_of(const Instruction& step) const {
        const std::optional<Limits>& a = limits_[step.arguments[0]];
        const std::optional<Limits>& b = limits_[step.arguments[1]];
        if (!a || !b) {
            return std::nullopt;
        }
        switch (step.operation) {
            case operation_index<op::Add>: return corners(op::Add{}, *a, *b);
            case operation_index<op::Subtract>: return corners(op::Subtract{}, *a, *b);
            case operation_index<op::Multiply>: return corners(op::Multiply{}, *a, *b);
            case operation_index<op::Divide>:
                return b->low > Real(0) || b->high < Real(0) ? corners(op::Divide{}, *a, *b)
                                                             : std::nullopt;
            case operation_index<op::Negate>: return Limits{-a->high, -a->low};
            case operation_index<op::Abs>:
                return Limits{positive_part(larger(a->low, Real(-a->high))), a->size()};
            default: return std::nullopt;
        }
    }

    template <class Operation>
    static std::optional<Limits> corners(Operation /*entry*/, const Limits& a, const Limits& b) {
        const auto [low, high] =
            std::minmax({Operation::value(a.low, b.low), Operation::value(a.low, b.high),
                         Operation::value(a.high, b.low), Operation::value(a.high, b.high)});
        return finite({low, high});
    }

    std::vector<Real> registers_;
    std::vector<std::size_t> same_as_;
    std::vector<std::optional<Limits>> limits_;
};

template <Scalar Real>
class LocalPrograms {
public:
    /// `cuts` ascend from one end of the interval to the other. With none there is one program.
    explicit LocalPrograms(const Formula& formula, const std::vector<Real>& cuts = {})
        : whole_(program_in_x<Real>(formula)) {
        if (cuts.size() > 2 && whole_.instructions().size() > short_program) {
            split(whole_, cuts);
            ends_.push_back(cuts.back());
        }
    }

    [[nodiscard]] const Program<Real>& at(const Real& x) const {
        if (parts_.empty() || !(ends_.front() <= x && x <= ends_.back())) {
            return whole_;
        }
        return parts_[std::upper_bound(ends_.begin(), ends_.end() - 1, x) - ends_.begin() - 1];
    }

    /// out[i] = the formula at in[i], a vector T at a time. Says whether every result is finite.
    template <class T>
    bool sample(const Real* in, Real* out, std::size_t count) const {
        bool finite = true;
        for (std::size_t first = 0, last = 0; first < count; first = last) {
            const Program<Real>& program = at(in[first]);
            for (last = first + 1; last < count && &at(in[last]) == &program;) {
                ++last;
            }
            Evaluator<Real, T> evaluator(program);
            finite &= map_lanes<T>(in + first, out + first, last - first,
                                   [&](const T& point) -> const T& { return evaluator(point); });
        }
        return finite;
    }

private:
    /// Below this many instructions, finding the stretch costs as much as it saves.
    static constexpr std::size_t short_program = 64;

    void split(const Program<Real>& program, std::span<const Real> cuts) {
        const std::size_t size = program.instructions().size();
        if (cuts.size() > 2 && size > short_program) {
            const std::size_t middle = cuts.size() / 2;
            const Program<Real> low = Restriction<Real>::of(program, cuts.front(), cuts[middle]);
            const Program<Real> high = Restriction<Real>::of(program, cuts[middle], cuts.back());
            // Halves that share much, as those of a sum of ramps do, would fill the memory.
            if (low.instructions().size() + high.instructions().size() <= size + size / 4) {
                split(low, cuts.first(middle + 1));
                split(high, cuts.subspan(middle));
                return;
            }
        }
        ends_.push_back(cuts.front());
        parts_.push_back(program);
    }

    Program<Real> whole_;
    std::vector<Program<Real>> parts_;
    std::vector<Real> ends_;  // part k holds from ends_[k] to ends_[k + 1]
};

}  // namespace layerbound::detail

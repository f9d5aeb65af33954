// Which precision to try: the cheapest that may do, and then more for as long as that helps.
#pragma once

#include <algorithm>
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/reason.hpp>
#include <optional>
#include <string>
#include "domain.hpp"
#include "engine/limits.hpp"
#include "search/setback.hpp"

namespace layerbound::runtime {

inline constexpr int double_digits = 16;
inline constexpr int quad_digits = 34;

/// The cheapest with at least these digits, up to the limit.
inline Precision precision_with(long digits) {
    using Type = Precision::Type;
    if (digits <= quad_digits) {
        return digits <= double_digits ? Precision{Type::binary64, double_digits}
                                       : Precision{Type::binary128, quad_digits};
    }
    return {Type::mpfr, static_cast<int>(std::min<long>(digits, most_digits))};
}

class PrecisionChoice {
public:
    /// `digits` is what the result needs if nothing amplifies round-off.
    PrecisionChoice(const Domain& domain, const std::optional<Precision>& fixed, long digits)
        : is_fixed_(fixed.has_value()),
          current_(fixed.value_or(precision_with(digits + domain.offset_digits))),
          resolving_(std::max<long>(digits, double_digits) + domain.layer_digits + spare) {}

    [[nodiscard]] const Precision& precision() const { return current_; }

    [[nodiscard]] bool can_widen_range() const {
        return !is_fixed_ && current_.type != Precision::Type::mpfr;
    }

    /// For a new tolerance, which starts at the precision that the last one ended with.
    void forget_gains() {
        last_reached_.reset();
        gained_ = true;
    }

    /// Takes a wider type, if the setback asks for one and the limits allow it.
    bool raise_for(const Setback& setback) {
        if (setback.help != Help::wider_type) {
            return false;
        }
        const Precision next = precision_with(digits_after(setback));
        if (is_fixed_ || next.digits <= current_.digits) {
            return false;
        }
        current_ = next;
        return true;
    }

    /// For a setback that is final.
    [[nodiscard]] Reason explain(const Setback& setback) const {
        return setback.help == Help::wider_type ? Reason::of(setback.reason, ". ", advice())
                                                : setback.reason;
    }

    /// Whether the last climb lowered the bound.
    [[nodiscard]] bool gained() const { return gained_; }

    /// How to get further than the last run did.
    [[nodiscard]] Reason advice() const {
        if (is_fixed_) {
            return Reason::of("Raise ", Option::precision, " from ", current_.keyword(),
                              ", or leave it out");
        }
        const std::string most = std::to_string(most_digits);
        return current_.digits < most_digits
                   ? Reason::of("The search stopped at ", current_.text(), "; ", Option::precision,
                                " takes up to ", most)
                   : Reason::of("The limit is ", most, " digits");
    }

private:
    /// Digits that a solve and its proof lose, beyond those that are seen to be missing.
    static constexpr long spare = 8;
    /// Each climb solves anew, so one of fewer digits is not worth its time.
    static constexpr long least_climb = 16;
    /// A climb of 16 digits that gains less than this many bits has not met round-off.
    static constexpr long least_gain_bits = 10;
    /// A stability constant is searched for up to this size. Beyond, the problem is most likely
    /// ill-posed, and a refusal should be quick.
    static constexpr long most_growth_digits = 60;
    /// MPFR's range is what is wanted here, and up to 57 digits cost the same three limbs.
    static constexpr long first_mpfr_digits = 50;

    /// The general engine's mesh is in plain numbers, so a layer of width 1e-200 at 1 takes over
    /// 200 digits. That lack shows at once, and says nothing against the problem.
    static constexpr long most_layer_digits = 250;

    long digits_after(const Setback& setback) {
        const long doubled = std::max(2 * current_.digits, quad_digits);
        switch (setback.cause) {
            case Setback::Cause::round_off: break;
            case Setback::Cause::unsupported: return first_mpfr_digits;
            case Setback::Cause::thin_layer:
                return std::min(doubled, resolving_ + most_layer_digits);
            default: return std::min(doubled, resolving_ + most_growth_digits);
        }
        gained_ = !last_reached_ || scaled(setback.reached, least_gain_bits) < *last_reached_;
        last_reached_ = setback.reached;
        if (!gained_) {
            // A layer beside a jump gains nothing until the points in it can be told apart.
            return resolving_;
        }
        const long missing =
            is_zero(setback.wanted) ? 0 : decade(setback.reached) - decade(setback.wanted);
        return current_.digits + std::max(missing + spare, least_climb);
    }

    bool is_fixed_;
    Precision current_;
    long resolving_;  // the digits that tell apart the points within a layer
    std::optional<Ball> last_reached_;
    bool gained_ = true;
};

}  // namespace layerbound::runtime

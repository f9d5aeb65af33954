// The one loop for precision, around the loop of adapt/: the cheapest arithmetic that may do, and
// then more for as long as that helps.
#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <layerbound/convection/solve/growth.hpp>
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/reason.hpp>
#include <layerbound/system/solve/failures.hpp>
#include <optional>
#include <string>
#include "domain.hpp"
#include "engine/limits.hpp"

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

template <class... Kinds>
bool is_any_of(const std::exception& error) {
    return (... || (dynamic_cast<const Kinds*>(&error) != nullptr));
}

/// An attempt's word that round-off kept it from its aim.
struct RoundOff {
    Ball reached;
    Ball wanted;
};

class Ladder {
public:
    /// `digits` is what the result needs if nothing amplifies round-off.
    Ladder(const Domain& domain, const std::optional<Precision>& fixed, long digits)
        : is_fixed_(fixed.has_value()),
          current_(fixed.value_or(precision_with(digits + domain.offset_digits))),
          resolving_(std::max<long>(digits, double_digits) + domain.layer_digits + spare) {}

    [[nodiscard]] const Precision& precision() const { return current_; }

    /// Whether an error is to be thrown at once, though more precision might cure it.
    using Interrupts = std::function<bool(const Error&, const Precision&)>;

    /// Calls `attempt` with more and more precision while it returns a `RoundOff`, or throws what
    /// more precision may cure. A later run starts where this one ends.
    template <std::invocable<const Precision&> Attempt>
    void run(const Attempt& attempt, const Interrupts& interrupts = {}) {
        last_reached_.reset();
        gained_ = true;
        for (;;) {
            try {
                const std::optional<RoundOff> lack = attempt(current_);
                if (!lack || !climb_after(*lack)) {
                    return;
                }
            } catch (const NeedsPrecision& error) {
                if (interrupts && interrupts(error, current_)) {
                    throw;
                }
                const long doubled = std::max(2 * current_.digits, quad_digits);
                if (!climb_to(std::min(doubled, resolving_ + most_further_digits(error)))) {
                    throw Explained<NeedsPrecision>(Reason::of(reason_of(error), ". ", advice()));
                }
            } catch (const Error& error) {
                if (!may_be_out_of_range(error) || !climb_to(first_mpfr_digits)) {
                    throw;
                }
            }
        }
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

    static long most_further_digits(const Error& error) {
        const auto* lack = dynamic_cast<const detail::NeedsWiderType*>(&error);
        const bool is_thin = lack != nullptr && lack->obstacle() == detail::Obstacle::precision;
        return is_thin ? most_layer_digits : most_growth_digits;
    }

    /// An overflow looks like a pole, and a tiny b like one that vanishes. MPFR tells them apart.
    [[nodiscard]] bool may_be_out_of_range(const Error& error) const {
        return current_.type != Precision::Type::mpfr &&
               is_any_of<Unsupported, InvalidInput>(error) &&
               !is_any_of<NoProof, NoBound, detail::NoStability, HasReason>(error);
    }

    bool climb_after(const RoundOff& lack) {
        gained_ = !last_reached_ || scaled(lack.reached, least_gain_bits) < *last_reached_;
        last_reached_ = lack.reached;
        if (!gained_) {
            // A layer beside a jump gains nothing until the points in it can be told apart.
            return climb_to(resolving_);
        }
        const long missing = is_zero(lack.wanted) ? 0 : decade(lack.reached) - decade(lack.wanted);
        return climb_to(current_.digits + std::max(missing + spare, least_climb));
    }

    bool climb_to(long digits) {
        const Precision next = precision_with(digits);
        if (is_fixed_ || next.digits <= current_.digits) {
            return false;
        }
        current_ = next;
        return true;
    }

    bool is_fixed_;
    Precision current_;
    long resolving_;  // the digits that tell apart the points within a layer
    std::optional<Ball> last_reached_;
    bool gained_ = true;
};

}  // namespace layerbound::runtime

// The engines' door: what they throw becomes a value here, which says what would help.
#pragma once

#include <concepts>
#include <layerbound/convection/solve/growth.hpp>
#include <layerbound/enclose/ball.hpp>
#include <layerbound/runtime/reason.hpp>
#include <layerbound/system/solve/failures.hpp>
#include <memory>
#include <optional>
#include "domain.hpp"

namespace layerbound::runtime {

using detail::Help;

struct Setback {
    enum class Cause {
        round_off,  // there is an answer, but its bound is too large
        few_digits,
        thin_layer,
        large_stability_constant,
        no_stability,
        unsupported,
        no_convergence
    };

    Help help;
    Cause cause;
    Reason reason{};
    std::shared_ptr<const detail::ExactTrajectory> start{};  // for a wider type
    std::optional<NoConvergence> newton{};
    Ball reached{};  // the bound, with round-off
    Ball wanted{};
};

/// Which of the doubtful kinds of help are worth a try.
struct Leeway {
    bool wider_range = false;
    bool other_engine = false;
};

/// The setback that `attempt` returns or throws. What nothing could mend, such as bad input,
/// passes.
template <std::invocable Attempt>
std::optional<Setback> setback_of(const Attempt& attempt, Leeway leeway) {
    using enum Setback::Cause;
    try {
        return attempt();
    } catch (const HasReason&) {
        throw;
    } catch (const NoConvergence& error) {
        return Setback{Help::another_start, no_convergence, reason_of(error), nullptr, error};
    } catch (const detail::NeedsWiderType& error) {
        const bool is_thin = error.cause() == detail::NoBoundCause::precision;
        return Setback{Help::wider_type, is_thin ? thin_layer : few_digits, reason_of(error),
                       error.start()};
    } catch (const detail::StabilityNeedsPrecision& error) {
        return Setback{leeway.other_engine ? Help::other_engine : Help::wider_type,
                       large_stability_constant, reason_of(error)};
    } catch (const NeedsPrecision& error) {
        return Setback{Help::wider_type, few_digits, reason_of(error)};
    } catch (const detail::NoStability& error) {
        return Setback{Help::other_engine, no_stability, reason_of(error)};
    } catch (const NoProof& error) {
        return Setback{Help::other_engine, unsupported, reason_of(error)};
    } catch (const NoBound& error) {
        return Setback{Help::nothing, unsupported, reason_of(error)};
    } catch (const Unsupported& error) {
        // An overflow looks like a pole, and a tiny b like one that vanishes. MPFR tells them
        // apart.
        return Setback{leeway.wider_range ? Help::wider_type : Help::other_engine, unsupported,
                       reason_of(error)};
    } catch (const InvalidInput& error) {
        if (!leeway.wider_range) {
            throw;
        }
        return Setback{Help::wider_type, unsupported, reason_of(error)};
    }
}

}  // namespace layerbound::runtime

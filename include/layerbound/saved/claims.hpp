// What a saved file claims, held against what verifying it gives.
#pragma once

#include <algorithm>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/saved/contents.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <vector>

namespace layerbound::detail::saved {

/// A sixteenth above the proven bound, since balls in double differ in their last bits between
/// processors and compilers. Rounding to three digits takes at most a twelfth of that margin.
inline Claim claim_for(const std::string& formula, const Ball& bound) {
    return {formula, quote(bound + scaled(bound, -4), 3)};
}

/// A wider type than the file's has other ends and may take the proof in Arb, so it gets twice the
/// room.
inline void require_kept(const Claim& claim, const Ball& bound, bool is_wider_type) {
    if (!(bound <= scaled(decimal_ball(claim.bound, 256), is_wider_type ? 1 : 0))) {
        throw NoProof("the file claims the bound " + claim.bound + " for " +
                      text::cite(claim.formula) + ", but its proof gives only " + quote(bound, 3));
    }
}

inline void require_proof(const Contents& contents) {
    if (contents.estimate) {
        throw NoProof("the file holds an estimate, and no proof");
    }
}

[[noreturn]] inline void refuse_as_convection() {
    throw NoProof(
        "the file's certificate is for the unknown of a linear convection-diffusion problem, but "
        "its "
        "problem or its claims are of another kind");
}

inline std::vector<std::string> all_component_names(const FirstOrderSystem& system) {
    std::vector<std::string> names(system.components.size());
    std::ranges::transform(system.components, names.begin(), &Component::name);
    return names;
}

/// The proof would fail too, but less clearly.
inline void require_components(const Contents& contents, const FirstOrderSystem& system) {
    const auto listed = [](const std::vector<std::string>& names) {
        std::string list;
        for (const std::string& name : names) {
            list.append(list.empty() ? "" : ", ").append(name);
        }
        return text::printable(list, 200);
    };
    if (const auto names = all_component_names(system); names != contents.components) {
        throw NoProof("the file has the components " + listed(contents.components) +
                      ", but its problem now reduces to " + listed(names));
    }
}

}  // namespace layerbound::detail::saved

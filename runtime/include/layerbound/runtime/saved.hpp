// Solutions as the text of a file that stands alone. docs/saved-format.md describes it.
#pragma once

#include <cstddef>
#include <layerbound/runtime/progress.hpp>
#include <layerbound/runtime/reason.hpp>
#include <layerbound/runtime/solution.hpp>
#include <string>
#include <string_view>

namespace layerbound::runtime {

/// An estimated solution has no proof to save. One that is allowed stays estimated.
enum class Estimates { refused, allowed };

/// Throws InvalidInput for an estimate that is refused, and Unsupported past the format's limits.
std::string saved(const Solution& solution, Estimates estimates = Estimates::refused);

struct VerifyRequest {
    bool with_derivatives = false;  // as for `solve`
    Estimates estimates = Estimates::refused;
    Spelling spelling = plain_spelling;  // as for `Problem`
};

/// Proves it again, with no search. Throws InvalidInput for what is no saved solution, Unsupported
/// if the proof fails or gives less than the file claims, or Cancelled.
Solution verify(std::string_view bytes, const VerifyRequest& request = {},
                const Observer& observer = {});

/// Whether a file that starts like this is JSON, which no problem is.
bool looks_saved(std::string_view start);

std::size_t most_saved_bytes();

}  // namespace layerbound::runtime

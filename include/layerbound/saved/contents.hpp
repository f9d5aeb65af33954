// What a saved file holds, as plain data of no scalar type. docs/saved-format.md describes it.
// None of it is trusted: a bound comes only from verifying the certificate for the problem.
#pragma once

#include <cstddef>
#include <layerbound/convection/verify/certificate.hpp>
#include <layerbound/enclose/exact_numbers.hpp>
#include <layerbound/system/verify/certificate.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace layerbound::detail::saved {

/// Without its arithmetic, which is that of the type that it is loaded in.
using Certificate = std::variant<ConvectionCertificate, SystemCertificate>;

/// A quantity that is shown.
struct Claim {
    std::string formula;
    std::string bound;  // a decimal without a sign
};

/// What an estimated solution has in place of a proof. Only Python's pickles hold one.
struct Estimate {
    ExactNumbers bounds;  // for each quantity, and negative if it has none
    ExactNumbers sizes;   // for each quantity
};

struct Contents {
    std::string problem{};  // the bytes as they were given
    std::vector<std::string> settings{};
    std::vector<Claim> claims{};
    std::optional<std::string> tolerance{};  // decimals
    std::optional<std::string> relative_tolerance{};
    std::size_t precision_bits = 0;

    // How it was found, for a reader.
    std::string method{};
    std::string mesh{};
    std::optional<std::size_t> iterations{};
    ExactNumbers shares{};  // of the bound, from left to right, for a picture. It may have none

    std::vector<std::string> components{};  // the names, for the general engine
    Certificate certificate{};
    std::optional<Estimate> estimate{};
};

}  // namespace layerbound::detail::saved

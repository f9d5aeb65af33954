// What the requests share. Every value is the text that the user gave, so that it is exact, and a
// message can quote it. Real values are constant formulas, and may use the problem's definitions.
#pragma once

#include <optional>
#include <string>

namespace layerbound::runtime {

using Text = std::optional<std::string>;

struct MethodOptions {
    Text method{};  // extrapolation or collocation
    Text order{};   // the number of levels, or the degree
    Text mesh{};    // uniform, shishkin, bakhvalov or adaptive
    Text sigma{};
    Text q{};
    Text gamma{};
};

/// The arithmetic that was used.
struct Precision {
    enum class Type { binary64, binary128, mpfr };

    Type type;
    int digits;

    /// As the option takes it: double, quad or 50.
    [[nodiscard]] std::string keyword() const;

    /// double, quad or 50 digits.
    [[nodiscard]] std::string name() const;

    /// double precision, quad precision or 50 digits.
    [[nodiscard]] std::string text() const;
};

}  // namespace layerbound::runtime

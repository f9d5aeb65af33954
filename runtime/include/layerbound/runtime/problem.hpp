// A problem that was read from text, as docs/problem-format.md describes it.
#pragma once

#include <cstddef>
#include <layerbound/runtime/number.hpp>
#include <layerbound/runtime/reason.hpp>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::runtime {

/// Labels and texts. A label may occur several times.
using Description = std::vector<std::pair<std::string, std::string>>;

struct ProblemData;

/// Immutable, so copies are cheap and threads may share it.
class Problem {
public:
    /// Each setting is "NAME=FORMULA". Throws InvalidInput or Unsupported. The messages about a
    /// setting point at a place in it, so they are worded at once.
    explicit Problem(std::string_view text, const std::vector<std::string>& settings = {},
                     const Spelling& spelling = plain_spelling);

    /// The limit on the text.
    static std::size_t most_bytes();

    /// As they were given.
    [[nodiscard]] const std::string& text() const;
    [[nodiscard]] const std::vector<std::string>& settings() const;

    /// The problem as it was understood.
    [[nodiscard]] const Description& description() const;

    [[nodiscard]] const std::string& variable() const;

    /// The functions, and then the unknown constants.
    [[nodiscard]] const std::vector<std::string>& unknowns() const;

    /// Whether the text is a name or a formula of this problem that depends on an unknown.
    [[nodiscard]] bool is_quantity(std::string_view text) const;

    /// For the library's own use.
    [[nodiscard]] const ProblemData& data() const { return *data_; }

private:
    std::shared_ptr<const ProblemData> data_;
};

/// The functions of the language, each with its number of arguments.
std::vector<std::pair<std::string, std::size_t>> function_names();

}  // namespace layerbound::runtime

// What long work tells its caller, who can cancel it.
#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <layerbound/runtime/reason.hpp>
#include <optional>
#include <string>

namespace layerbound::runtime {

struct Progress {
    enum class Stage { constants, solving, continuing, estimating, proving, measuring };

    Stage stage;
    std::size_t done = 0;   // the pass, or the finished parts of a proof or a measurement
    std::size_t total = 0;  // 0 if it is not known
    std::size_t cells = 0;
    std::string value{};  // the estimated bound, how far continuation has got, or the data's name

    /// One that is worth reading before the work ends. The result's notes hold it too.
    std::optional<Reason> note{};

    /// One line, such as "pass 3: 20 cells, estimated bound 1e-5".
    [[nodiscard]] std::string text() const;
};

/// Called on the working thread when a stage begins, and about 20 times a second within it. It
/// returns false to cancel, and may also throw. It may be empty.
using Observer = std::function<bool(const Progress&)>;

/// No `Error`, since nothing went wrong.
class Cancelled : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

}  // namespace layerbound::runtime

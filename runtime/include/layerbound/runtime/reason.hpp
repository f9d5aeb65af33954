// Why something was refused or fell short, as data: words with options among them. Each front end
// spells the options in its own way, as `--max-cells` or as `max_cells`.
#pragma once

#include <exception>
#include <functional>
#include <layerbound/errors.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace layerbound::runtime {

enum class Option {
    setting,
    precision,
    tolerance,
    relative_tolerance,
    points,
    estimate,
    cells,
    max_cells,
    method,
    order,
    mesh,
    sigma,
    q,
    gamma,
    show,
    from,
    guess
};

/// An option, and the value to give it if one is meant.
struct Mention {
    Option option;
    std::string value{};
};

using Spelling = std::function<std::string(const Mention&)>;

/// Such as `max_cells` or `method = collocation`. An exception's `what()` uses it.
std::string plain_spelling(const Mention& mention);

class Reason {
public:
    using Part = std::variant<std::string, Mention>;

    Reason() = default;

    /// Joins text, options, mentions and other reasons.
    template <class... Parts>
    static Reason of(const Parts&... parts) {
        Reason whole;
        (whole.add(parts), ...);
        return whole;
    }

    void add(std::string_view text) { parts_.emplace_back(std::string(text)); }
    void add(Option option) { parts_.emplace_back(Mention{option}); }
    void add(const Mention& mention) { parts_.emplace_back(mention); }
    void add(const Reason& more);

    [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
    [[nodiscard]] std::string worded(const Spelling& spelling) const;

private:
    std::vector<Part> parts_;
};

/// What an exception has if its message may name options.
class HasReason {
public:
    explicit HasReason(Reason reason) : reason_(std::move(reason)) {}

    [[nodiscard]] const Reason& reason() const { return reason_; }

private:
    Reason reason_;
};

template <class Base>
class Explained : public Base, public HasReason {
public:
    explicit Explained(const Reason& reason)
        : Base(reason.worded(plain_spelling)), HasReason(reason) {}
};

// Catch the bases, which the header-only library throws too, and word them with `reason_of`.
using BadInput = Explained<InvalidInput>;
using Refusal = Explained<Unsupported>;

/// Of any exception.
Reason reason_of(const std::exception& error);

}  // namespace layerbound::runtime

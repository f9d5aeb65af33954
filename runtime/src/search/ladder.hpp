// The choice of precision: the cheapest that may do, and then more for as long as that helps.
#pragma once

#include <algorithm>
#include <fmt/format.h>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include "engine/domain.hpp"
#include "engine/engine.hpp"
#include "engine/limits.hpp"

namespace layerbound::cli {

struct Precision {
    enum class Type { binary64, binary128, mpfr };

    Type type;
    int digits;

    static Precision with_at_least(long digits) {
        if (digits <= 34) {
            return digits <= 16 ? Precision{Type::binary64, 16} : Precision{Type::binary128, 34};
        }
        return {Type::mpfr, static_cast<int>(std::min<long>(digits, most_digits))};
    }

    /// As --precision takes it.
    [[nodiscard]] std::string flag() const {
        if (type == Type::mpfr) {
            return std::to_string(digits);
        }
        return type == Type::binary64 ? "double" : "quad";
    }

    [[nodiscard]] std::string name() const {
        return flag() + (type == Type::mpfr ? " digits" : "");
    }
    [[nodiscard]] std::string text() const {
        return name() + (type == Type::mpfr ? "" : " precision");
    }
};

class Ladder {
public:
    /// `digits` is what the result needs if nothing amplifies round-off.
    Ladder(FormulaProblem problem, const Domain& domain, const std::optional<Precision>& fixed,
           long digits)
        : problem_(std::move(problem)),
          is_fixed_(fixed.has_value()),
          current_(fixed.value_or(Precision::with_at_least(digits + domain.offset_digits))),
          resolving_(std::max(digits, 16L) + domain.layer_digits + spare) {}

    [[nodiscard]] const Precision& precision() const { return current_; }

    /// Calls `attempt` with an engine, and again with a wider one while it fails for want of that.
    template <class Attempt>
    auto run(const Attempt& attempt) {
        for (;;) {
            try {
                return attempt(*engine());
            } catch (const NeedsPrecision& error) {
                const long doubled = current_.digits <= 16 ? 34 : 2L * current_.digits;
                if (!climb_to(std::min(doubled, resolving_ + most_growth_digits))) {
                    throw NeedsPrecision(reworded(error) + ". " + advice());
                }
            } catch (const NoProof&) {
                throw;
            } catch (const TooLarge&) {
                throw;
            } catch (const Unsupported& error) {
                if (!widen_range()) {
                    throw Unsupported(reworded(error));
                }
            } catch (const InvalidInput& error) {
                if (!widen_range()) {
                    throw InvalidInput(reworded(error));
                }
            }
        }
    }

    /// After round-off has kept `bound` above `tolerance`. Says whether to try again.
    bool climb(const Ball& bound, const Ball& tolerance) {
        gained_ = !last_bound_ || scaled(bound, 10) < *last_bound_;
        last_bound_ = bound;
        if (!gained_) {
            // A layer beside a jump gains nothing until the points in it can be told apart.
            return climb_to(resolving_);
        }
        const long missing = is_zero(tolerance) ? 0 : decade(bound) - decade(tolerance);
        return climb_to(current_.digits + std::max(missing + spare, 16L));
    }

    /// Whether the last climb lowered the bound.
    [[nodiscard]] bool gained() const { return gained_; }

    bool climb_to(long digits) {
        const Precision next = Precision::with_at_least(digits);
        if (is_fixed_ || next.digits <= current_.digits) {
            return false;
        }
        current_ = next;
        return true;
    }

    [[nodiscard]] std::string advice() const {
        if (is_fixed_) {
            return fmt::format("Raise --precision from {}, or leave it out", current_.flag());
        }
        return current_.digits < most_digits
                   ? fmt::format("The search stopped at {}; --precision takes up to {}",
                                 current_.text(), most_digits)
                   : fmt::format("The limit is {} digits", most_digits);
    }

private:
    static constexpr long spare = 8;
    static constexpr long most_growth_digits = 60;  // of a stability constant that is searched for

    [[nodiscard]] std::unique_ptr<Engine> engine() const {
        switch (current_.type) {
            case Precision::Type::binary64: return double_engine(problem_);
            case Precision::Type::binary128: return quad_engine(problem_);
            default: return mpfr_engine(problem_, current_.digits);
        }
    }

    /// An overflow looks like a pole, and a tiny b like one that vanishes. MPFR tells them apart.
    bool widen_range() { return current_.type != Precision::Type::mpfr && climb_to(50); }

    [[nodiscard]] std::string reworded(const Error& error) const {
        std::string message = error.what();
        for (const auto& [from, to] : {std::pair<std::string, std::string>(
                                           "the precision of this scalar type", current_.text()),
                                       {"this scalar type", current_.text()},
                                       {"a type with more", "more"}}) {
            if (const std::size_t at = message.find(from); at != std::string::npos) {
                message.replace(at, from.size(), to);
            }
        }
        return message;
    }

    FormulaProblem problem_;
    bool is_fixed_;
    Precision current_;
    long resolving_;
    std::optional<Ball> last_bound_;
    bool gained_ = true;
};

}  // namespace layerbound::cli

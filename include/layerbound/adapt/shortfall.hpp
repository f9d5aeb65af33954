// Why a tolerance was not met.
#pragma once

#include <layerbound/errors.hpp>
#include <string>

namespace layerbound {

enum class Shortfall { precision, cell_limit, pass_limit, stalled, stopped };

/// The base of `ToleranceNotMet`, for code that does not know the scalar type.
class MissedTolerance : public Error {
public:
    MissedTolerance(const std::string& message, Shortfall reason)
        : Error(message), reason_(reason) {}

    [[nodiscard]] Shortfall reason() const { return reason_; }

private:
    Shortfall reason_;
};

}  // namespace layerbound

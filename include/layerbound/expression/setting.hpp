// A number in an options struct.
#pragma once

#include <layerbound/expression/constant.hpp>
#include <layerbound/expression/evaluate.hpp>

namespace layerbound {

/// Takes an integer, a number of any scalar type, or a constant such as `1e-400_exact`.
template <Scalar Real>
class Setting {
public:
    template <Operand T>
    Setting(const T& given) : value_(evaluate<Real>(detail::as_constant(given))) {}

    [[nodiscard]] const Real& value() const { return value_; }

private:
    Real value_;
};

}  // namespace layerbound

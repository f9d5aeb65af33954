// A vector that leaves new floats unset, for large arrays that are about to be overwritten.
#pragma once

#include <boost/core/noinit_adaptor.hpp>
#include <memory>
#include <vector>

namespace layerbound::detail {

template <class Real>
using Buffer = std::vector<Real, boost::noinit_adaptor<std::allocator<Real>>>;

}  // namespace layerbound::detail

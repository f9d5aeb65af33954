// The contents of a saved file to its JSON and back. Files of format version 1 must always be read.
#pragma once

#include <layerbound/compiled.hpp>
#include <layerbound/saved/contents.hpp>
#include <string>
#include <string_view>

namespace layerbound::detail::saved {

/// Throws Unsupported rather than give what `from_json` would refuse.
LAYERBOUND_ONCE std::string to_json(const Contents& contents);

/// Throws InvalidInput, or Unsupported for what a later version wrote. It proves nothing.
LAYERBOUND_ONCE Contents from_json(std::string_view bytes);

}  // namespace layerbound::detail::saved

#ifdef LAYERBOUND_HAS_BODIES
#include <layerbound/saved/format_json.hpp>
#endif

// The format of saved solutions. It is apart from the proofs, which do not need nlohmann_json.
#include <layerbound/saved/format_json.hpp>

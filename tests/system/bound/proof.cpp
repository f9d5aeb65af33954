#include <layerbound/system/proof/prover.hpp>
#include "system/bound/bounds.hpp"

namespace test {

Report proven(bool may_use_doubles,
              const std::shared_ptr<const lb::detail::SystemForm<double>>& form, const Path& y,
              const std::vector<double>& weights) {
    return lb::detail::SystemProver<double>(form, {}, may_use_doubles)(y, weights);
}

}  // namespace test

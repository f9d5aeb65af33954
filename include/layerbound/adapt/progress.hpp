// What long work tells its caller. The caller cancels the work by throwing from its callback.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace layerbound::detail {

enum class Stage { constants, solving, continuing, proving, measuring };

struct Progress {
    Stage stage;
    std::size_t done = 0;   // the pass, or the parts of a proof that are finished
    std::size_t total = 0;  // 0 if it is not known
    std::size_t cells = 0;
    std::string value{};  // the estimated bound, or how far continuation has got
};

/// It may be empty, and is called often enough to cancel within a fraction of a second.
using Watcher = std::function<void(const Progress&)>;

inline void tell(const Watcher& watcher, const Progress& progress) {
    if (watcher) {
        watcher(progress);
    }
}

}  // namespace layerbound::detail

// At hundreds of digits one table or one cell takes many seconds, in which an engine tells nothing.
// So `BigFloat` itself calls back now and then, and the callback can cancel by throwing.
#pragma once

#include <functional>

namespace layerbound::runtime {

/// Applies to this thread's arithmetic for as long as it lives, but not within its own callback.
class Heartbeat {
public:
    explicit Heartbeat(std::function<void()> callback);
    Heartbeat(const Heartbeat&) = delete;
    Heartbeat& operator=(const Heartbeat&) = delete;
    ~Heartbeat();

    /// Counts one costly operation.
    static void count();

private:
    std::function<void()> callback_;
    Heartbeat* outer_;
};

}  // namespace layerbound::runtime

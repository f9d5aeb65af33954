// Arb and MPFR keep caches for each thread, and a front end's users have no way to free them.
#pragma once

#include <layerbound/enclose/arb.hpp>

namespace layerbound::runtime {

/// Each call that starts work makes this one first. Numbers that outlive the thread stay valid.
inline void free_caches_when_thread_ends() {
    struct AtEnd {
        ~AtEnd() { flint_cleanup(); }
    };
    static thread_local const AtEnd at_end;
}

}  // namespace layerbound::runtime

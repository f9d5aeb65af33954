// Page faults cost far more on some machines than on others, and can hide the rest of a ratio.
#pragma once

#include <malloc.h>

namespace bench {

/// With freed memory kept for reuse, repeated calls have no page faults. It lasts for the process.
inline void keep_freed_memory() {
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
}

}  // namespace bench

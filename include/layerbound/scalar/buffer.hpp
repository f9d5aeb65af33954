// A vector for large arrays that are about to be overwritten. It leaves new floats unset, and asks
// for huge pages, since at a million cells the page faults would cost more than the solve.
#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace layerbound::detail {

inline void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = std::size_t{1} << 21;
    if (bytes >= 2 * huge_page && std::align(huge_page, huge_page, start, bytes) != nullptr) {
        madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);  // only a hint, so it may fail
    }
#endif
}

template <class T>
struct BufferAllocator {
    using value_type = T;

    BufferAllocator() = default;

    template <class Other>
    BufferAllocator(const BufferAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) {
        T* const start = std::allocator<T>().allocate(count);
        advise_huge_pages(start, count * sizeof(T));
        return start;
    }

    void deallocate(T* start, std::size_t count) { std::allocator<T>().deallocate(start, count); }
    void construct(T* place) { ::new (static_cast<void*>(place)) T; }
    bool operator==(const BufferAllocator&) const = default;
};

template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace layerbound::detail

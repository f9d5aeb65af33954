// Tables that depend only on a count, such as a degree. In a built-in type they cost a good part of
// a small solve, so each thread keeps those that it has made.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <memory>

namespace layerbound::detail {

/// Built-in types need no larger counts, and all tables up to it take less than a megabyte.
inline constexpr std::size_t most_kept_count = 24;

/// Tables<Real>(count). Other types make them anew, since their precision may change.
template <template <class> class Tables, Scalar Real>
std::shared_ptr<const Tables<Real>> shared_tables(std::size_t count) {
    if constexpr (std::floating_point<Real>) {
        // Its destructor may have run if a static object's destructor solves a problem.
        thread_local bool has_ended = false;
        struct Kept {
            std::array<std::shared_ptr<const Tables<Real>>, most_kept_count + 1> tables;
            ~Kept() { has_ended = true; }
        };
        if (count <= most_kept_count && !has_ended) {
            thread_local Kept kept;
            if (!kept.tables[count]) {
                kept.tables[count] = std::make_shared<const Tables<Real>>(count);
            }
            return kept.tables[count];
        }
    }
    return std::make_shared<const Tables<Real>>(count);
}

}  // namespace layerbound::detail

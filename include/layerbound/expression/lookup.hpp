// Tables for the parts of a formula. Most formulas have so few that a search through all of them
// costs less than a hash table's allocations.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <utility>

namespace layerbound::detail {

inline constexpr std::size_t few_entries = 20;

/// A pointer to an item lasts until the next is added.
template <class Item>
class Lookup {
public:
    template <std::predicate<const Item&> Matches>
    [[nodiscard]] const Item* find(std::size_t hash, const Matches& matches) const {
        for (std::size_t k = 0; k < count_; ++k) {
            if (hashes_[k] == hash && matches(first_[k])) {
                return &first_[k];
            }
        }
        if (count_ == few_entries) {
            for (auto [entry, end] = others_.equal_range(hash); entry != end; ++entry) {
                if (matches(entry->second)) {
                    return &entry->second;
                }
            }
        }
        return nullptr;
    }

    void add(std::size_t hash, Item item) {
        if (count_ < few_entries) {
            hashes_[count_] = hash;
            first_[count_++] = std::move(item);
        } else {
            others_.emplace(hash, std::move(item));
        }
    }

private:
    std::size_t count_ = 0;
    std::array<std::size_t, few_entries> hashes_{};
    std::array<Item, few_entries> first_{};
    std::unordered_multimap<std::size_t, Item> others_;
};

template <class Key, class Item>
class ByAddress {
public:
    [[nodiscard]] const Item* find(const Key& key) const {
        return items_.find(address(key), [](const Item& /*item*/) { return true; });
    }

    void add(const Key& key, Item item) { items_.add(address(key), std::move(item)); }

private:
    static std::size_t address(const Key& key) {
        static_assert(sizeof(std::uintptr_t) <= sizeof(std::size_t));
        return reinterpret_cast<std::uintptr_t>(&key);
    }

    Lookup<Item> items_;
};

}  // namespace layerbound::detail

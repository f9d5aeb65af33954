// JSON that anyone may have written: parsed within the limits, and read with errors that name the
// place.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/saved/limits.hpp>
#include <layerbound/saved/numbers.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::saved {

[[noreturn]] inline void reject_file(const std::string& cause) {
    throw InvalidInput("this is no saved solution: " + cause);
}

inline void require_within(std::size_t count, std::size_t limit, const char* what) {
    if (count > limit) {
        reject_file("it is past the limit of " + std::to_string(limit) + ' ' + what);
    }
}

/// A key that is there twice is refused, since a reader might see the one that does not count.
inline nlohmann::json parsed_within_limits(std::string_view bytes) {
    using Event = nlohmann::json::parse_event_t;
    require_within(bytes.size(), limits::bytes, "bytes");
    std::size_t values = 0;
    std::vector<std::set<std::string>> keys;  // of the objects that are open
    const auto watch = [&](int depth, Event event, const nlohmann::json& part) {
        require_within(static_cast<std::size_t>(depth), limits::nesting, "levels of JSON");
        if (event == Event::object_end) {
            keys.pop_back();
        } else if (event == Event::key) {
            if (!keys.back().insert(part.get<std::string>()).second) {
                reject_file("it has the key " + text::cite(part.get<std::string>()) + " twice");
            }
        } else if (event != Event::array_end) {
            require_within(++values, limits::values, "values of JSON");
            keys.resize(keys.size() + (event == Event::object_start ? 1 : 0));
        }
        return true;
    };
    try {
        return nlohmann::json::parse(bytes.begin(), bytes.end(), watch);
    } catch (const nlohmann::json::parse_error& error) {
        reject_file(error.byte > bytes.size()
                        ? "it ends before its JSON does"
                        : "it is not JSON at byte " + std::to_string(error.byte));
    } catch (const nlohmann::json::exception&) {
        reject_file("it has a number that is too large for JSON");
    }
}

/// A part of a document. That and the count of the numbers read so far must outlive it.
class Field {
public:
    Field(const nlohmann::json& value, std::size_t& numbers, std::string path = {})
        : value_(&value), numbers_(&numbers), path_(std::move(path)) {}

    [[noreturn]] void reject(const std::string& rule) const {
        const std::string given = value_->is_string()
                                      ? value_->get_ref<const std::string&>().substr(0, 200)
                                      : value_->dump();
        reject_file((path_.empty() ? "it" : path_) + " is " + text::cite(given) + ", and must be " +
                    rule);
    }

    /// None if it is missing or null.
    [[nodiscard]] std::optional<Field> find(const std::string& key) const {
        if (!value_->is_object()) {
            reject("an object");
        }
        const auto found = value_->find(key);
        if (found == value_->end() || found->is_null()) {
            return std::nullopt;
        }
        return Field(*found, *numbers_, path_.empty() ? key : path_ + '.' + key);
    }

    [[nodiscard]] Field operator[](const std::string& key) const {
        std::optional<Field> found = find(key);
        if (!found) {
            reject_file((path_.empty() ? "it" : path_) + " has no " + text::cite(key));
        }
        return std::move(*found);
    }

    [[nodiscard]] std::vector<Field> items(std::size_t least = 0,
                                           std::size_t most = limits::values) const {
        if (!value_->is_array() || value_->size() < least || value_->size() > most) {
            reject(least == 0
                       ? "a list"
                       : "a list of " + std::to_string(least) + (most == least ? "" : " or more"));
        }
        std::vector<Field> all;
        for (const nlohmann::json& item : *value_) {
            all.emplace_back(item, *numbers_, path_ + '[' + std::to_string(all.size()) + ']');
        }
        return all;
    }

    [[nodiscard]] bool flag() const {
        if (!value_->is_boolean()) {
            reject("true or false");
        }
        return value_->get<bool>();
    }

    [[nodiscard]] std::size_t whole(std::size_t most) const {
        if (!value_->is_number_unsigned() || value_->get<std::size_t>() > most) {
            reject("a whole number from 0 to " + std::to_string(most));
        }
        return value_->get<std::size_t>();
    }

    [[nodiscard]] const std::string& string() const {
        if (!value_->is_string()) {
            reject("a string");
        }
        return value_->get_ref<const std::string&>();
    }

    /// A string, or {"hex": ...} for bytes that are not UTF-8.
    [[nodiscard]] std::string bytes() const {
        if (!value_->is_object()) {
            return string();
        }
        const Field hex = (*this)["hex"];
        const std::string& digits = hex.string();
        if (digits.size() % 2 != 0 ||
            digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
            hex.reject("pairs of hexadecimal digits");
        }
        std::string result;
        for (std::size_t k = 0; k < digits.size(); k += 2) {
            result += static_cast<char>(std::stoi(digits.substr(k, 2), nullptr, 16));
        }
        return result;
    }

    [[nodiscard]] ExactNumbers reals() const {
        const std::size_t count = counted_words();
        try {
            return read_reals(string(), count);
        } catch (const InvalidInput& error) {
            reject_file("in " + path_ + ", " + error.what());
        }
    }

    template <class Whole>
    [[nodiscard]] std::vector<Whole> wholes(std::size_t most) const {
        std::vector<Whole> all(counted_words());
        std::string_view rest = string();
        for (std::size_t k = 0; k < all.size(); ++k) {
            const std::optional<std::size_t> value = whole_number(take_word(rest), most);
            if (!value) {
                reject("whole numbers from 0 to " + std::to_string(most));
            }
            all[k] = static_cast<Whole>(*value);
        }
        return all;
    }

private:
    [[nodiscard]] std::size_t counted_words() const {
        const std::size_t count = count_words(string());
        require_within(*numbers_ += count, limits::numbers, "numbers");
        return count;
    }

    const nlohmann::json* value_;
    std::size_t* numbers_;
    std::string path_;
};

}  // namespace layerbound::detail::saved

// One Tecplot zone: its parameters, and its values by point or by variable. The elements that
// follow the values are checked, since a miscount would turn them into values.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "data/cells.hpp"
#include "data/curve.hpp"

namespace layerbound::cli::data::tecplot {

inline constexpr std::string_view gaps = " \t\f\n,";

/// Also skips comments.
inline std::string_view skip_gaps(std::string_view text) {
    while ((text = trim_front(text, gaps)).starts_with('#') && !starts_with_error_value(text)) {
        take_line(text);
    }
    return text;
}

/// Empty at the end.
inline std::string_view take_value(std::string_view& text) {
    text = skip_gaps(text);
    const std::string_view value = text.substr(0, text.find_first_of(gaps));
    text.remove_prefix(value.size());
    return value;
}

inline std::size_t count_values(std::string_view text) {
    std::size_t count = 0;
    while (!take_value(text).empty()) {
        ++count;
    }
    return count;
}

class Zone {
public:
    Zone(const Source& source, std::string_view head, std::string_view body)
        : source_(source), head_(head), body_(body) {
        while (!(head = skip_gaps(head)).empty()) {
            const std::string key = lower_case(take_word(head, " \t\f\n,="));
            if (!(head = trim_front(head)).starts_with('=')) {
                continue;
            }
            head = trim_front(head.substr(1), " \t\n");
            if (head.starts_with('(')) {
                const std::string_view list = head.substr(0, head.find(')'));
                head.remove_prefix(list.size());
                parameters_.emplace(key, list);
            } else {
                parameters_.emplace(key, take_word(head, gaps));
            }
        }
    }

    [[nodiscard]] std::string_view title() const { return parameter({"t"}); }

    void send_rows(const Cells& names, const RowSink& sink) const {
        require_own_nodal_values();
        const Heading heading{.names = names};
        const std::string packing = lower_case(parameter({"datapacking", "f"}));
        const bool by_variable = packing.ends_with("block");
        const std::size_t first_width = count_values(first_content(body_));
        const bool has_elements = count({"e", "elements"}).has_value();
        const std::size_t points = point_count();
        // A point's values may go on over several lines. Without a packing, so may a variable's.
        const bool free_form = first_width != names.size() && points > 0 && !names.empty() &&
                               count_values(body_) == points * names.size();
        if (!by_variable && !has_elements && !free_form) {
            send_lines(Layout(body_), heading, sink);
            return;
        }
        if (packing.empty() && first_width != names.size()) {
            at(head_).reject(
                "the zone does not have one point on each line, so it needs "
                "DATAPACKING=POINT or DATAPACKING=BLOCK");
        }
        if (points == 0 || names.empty()) {
            at(head_).reject("this zone needs a VARIABLES line above it, and its size as I= or N=");
        }
        // By point, all cells come from the first of these.
        std::vector<std::string_view> cursors = find_variables(names.size(), points);
        Cells cells(names.size());
        for (std::size_t point = 0; point < points; ++point) {
            for (std::size_t k = 0; k < cells.size(); ++k) {
                cells[k] = take_value(cursors[by_variable ? k : 0]);
            }
            sink({heading, cells[0], cells});
        }
    }

private:
    [[nodiscard]] Place at(std::string_view part) const { return {&source_, part}; }

    /// Most have an old and a new name.
    [[nodiscard]] std::string_view parameter(std::initializer_list<const char*> keys) const {
        for (const char* key : keys) {
            if (const auto found = parameters_.find(key); found != parameters_.end()) {
                return found->second;
            }
        }
        return {};
    }

    [[nodiscard]] std::optional<std::size_t> count(std::initializer_list<const char*> keys) const {
        return read_count(parameter(keys));
    }

    /// 0 if it is not given. One that the file can't hold is cut short, so that products fit.
    [[nodiscard]] std::size_t point_count() const {
        const auto capped = [this](std::size_t n) { return std::min(n, source_.text.size()); };
        std::size_t points = capped(count({"n", "nodes", "i"}).value_or(0));
        if (!count({"n", "nodes"})) {
            for (const char* key : {"j", "k"}) {
                points = capped(points * capped(count({key}).value_or(1)));
            }
        }
        return points;
    }

    void require_own_nodal_values() const {
        const std::string_view shared = parameter({"varsharelist", "passivevarlist", "d"});
        if (shared.starts_with('(') && std::ranges::any_of(shared, is_digit)) {
            at(shared).reject(
                "a zone that shares or leaves out variables is not read; write it with all of "
                "them");
        }
        const std::string_view location = parameter({"varlocation"});
        if (lower_case(location).find("cellcentered") != std::string::npos) {
            at(location).reject(
                "a zone with cell-centred variables is not read; write them at the nodes");
        }
    }

    /// Where each variable starts, if the values are by variable.
    [[nodiscard]] std::vector<std::string_view> find_variables(std::size_t variables,
                                                               std::size_t points) const {
        const std::string size =
            "the zone's size and its " + std::to_string(variables) + " variables";
        std::vector<std::string_view> starts;
        std::string_view rest = body_;
        while (starts.size() < variables) {
            starts.push_back(rest);
            for (std::size_t point = 0; point < points; ++point) {
                const std::string_view value = take_value(rest);
                if (value.empty()) {
                    at(head_).reject("there are only " + std::to_string(count_values(body_)) +
                                     " values, too few for " + size);
                }
                if (is_digit(value[0]) && value.find('*') != std::string_view::npos) {
                    at(value).reject("a repeat such as " + cite(value) +
                                     " is not read; write each value");
                }
            }
        }
        check_elements(rest, points, size);
        return starts;
    }

    void check_elements(std::string_view rest, std::size_t points, const std::string& size) const {
        const std::size_t elements = count({"e", "elements"}).value_or(0);
        std::size_t corners = 0;
        for (std::string_view value; !(value = take_value(rest)).empty(); ++corners) {
            const std::size_t node = read_count(value).value_or(0);
            if (elements == 0 || node == 0 || node > points) {
                at(value).reject(cite(value) + " comes after all the values for " + size +
                                 (elements == 0 ? "" : ", and is not the number of a node"));
            }
        }
        // There are none where they are those of another zone.
        const std::size_t each = corners_of_element();
        if (corners > 0 && (corners % elements != 0 || (each > 0 && corners / elements != each))) {
            at(head_).reject("the " + std::to_string(corners) + " numbers after the values for " +
                             size + " are not the nodes of " + std::to_string(elements) +
                             " elements");
        }
    }

    /// 0 if the type is not given.
    [[nodiscard]] std::size_t corners_of_element() const {
        constexpr std::array<std::pair<std::string_view, std::size_t>, 5> types{
            {{"lineseg", 2},
             {"triangle", 3},
             {"quadrilateral", 4},
             {"tetrahedron", 4},
             {"brick", 8}}};
        const std::string type = lower_case(parameter({"zonetype", "et"}));
        for (const auto& [name, corners] : types) {
            if (type.ends_with(name)) {
                return corners;
            }
        }
        return 0;
    }

    const Source& source_;
    std::string_view head_;
    std::string_view body_;
    std::map<std::string, std::string_view> parameters_;
};

}  // namespace layerbound::cli::data::tecplot

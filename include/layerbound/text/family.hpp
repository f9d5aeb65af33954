// The systems that a text states while one of its definitions moves from another value to its own.
#pragma once

#include <cmath>
#include <functional>
#include <layerbound/errors.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/text/reading.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

class TextFamily {
public:
    /// `from` is "NAME=FORMULA". `shown` is as for `AnyProblem::system`.
    TextFamily(std::string bytes, std::vector<std::string> settings, const std::string& from,
               std::vector<std::string> shown = {}, const std::string& from_name = "--from")
        : bytes_(std::move(bytes)),
          settings_(std::move(settings)),
          shown_(std::move(shown)),
          name_(name_in(from)) {
        const AnyProblem own = read_problem(bytes_, settings_);
        if (from.find('=') == std::string::npos || own.scope.find(name_) == nullptr) {
            throw InvalidInput(from_name + " is " + cite(from) + ", and must be NAME=VALUE " +
                               "for a constant that the problem defines");
        }
        last_ = number(own.scope.find(name_)->value, from_name, name_);
        const std::string value = from.substr(from.find('=') + 1);
        first_ = number(own.parse_formula(value), from_name, value);
        std::erase_if(settings_, [&](const std::string& one) { return name_in(one) == name_; });
    }

    [[nodiscard]] const std::string& name() const { return name_; }

    /// Values of one sign are passed by equal factors, and others by equal steps.
    [[nodiscard]] long double value_at(double part) const {
        return first_ * last_ > 0 ? first_ * std::pow(last_ / first_, part)
                                  : first_ + (last_ - first_) * part;
    }

    FirstOrderSystem operator()(double part) const {
        constexpr int digits = 17;
        std::vector<std::string> settings = settings_;
        settings.push_back(name_ + '=' + quote(value_at(part), digits));
        return read_problem(bytes_, settings).system(shown_);
    }

private:
    static std::string name_in(const std::string& setting) {
        std::string name = setting.substr(0, setting.find('='));
        std::erase_if(name, [](char letter) { return letter == ' ' || letter == '\t'; });
        return canonical_name(name);
    }

    static long double number(const Formula& formula, const std::string& from_name,
                              const std::string& text) {
        if (formula.node().is_constant()) {
            if (const auto value = evaluate<long double>(formula); std::isfinite(value)) {
                return value;
            }
        }
        throw InvalidInput(from_name + " needs a finite constant, and " + cite(text) + " is none");
    }

    std::string bytes_;
    std::vector<std::string> settings_;
    std::vector<std::string> shown_;
    std::string name_;
    long double first_ = 0;
    long double last_ = 0;
};

}  // namespace layerbound::detail::text

// Checks that a text is not read, and for which cause.
#pragma once

#include <layerbound/text.hpp>
#include <string>
#include <vector>
#include "support/catch.hpp"

namespace lb = layerbound;

inline constexpr const char* dirichlet = "\nu(0) = 0; u(1) = 0";

template <class Exception>
void check_throws(const std::string& text, const std::string& cause,
                  const std::vector<std::string>& settings = {}) {
    INFO(text.substr(0, 200));
    CHECK_THROWS_MATCHES(lb::parse_problem(text, settings), Exception,
                         Catch::Predicate<Exception>(
                             [&](const Exception& error) {
                                 return std::string(error.what()).find(cause) != std::string::npos;
                             },
                             cause));
}

inline void rejected(const std::string& equation, const std::string& cause) {
    check_throws<lb::SyntaxError>(equation + dirichlet, cause);
}

inline void refused(const std::string& equation, const std::string& cause) {
    check_throws<lb::Unsupported>(equation + dirichlet, cause);
}

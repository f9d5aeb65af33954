// What --help prints below the flags.
#pragma once

#include <cstddef>
#include <layerbound/runtime/problem.hpp>
#include <string>
#include <string_view>

namespace layerbound::cli::help {

/// From the table of operations, in lines that fit a terminal.
inline std::string function_names() {
    constexpr std::size_t width = 79;
    constexpr std::string_view indent = "\n             ";
    std::string text = "  Functions ";
    for (const auto& [name, arity] : runtime::function_names()) {
        const std::string call = name + (arity == 2 ? "(a, b)" : "");
        const std::size_t column = text.size() - (text.rfind('\n') + 1);
        text.append(column + 1 + call.size() > width ? indent : " ").append(call);
    }
    return text + '\n';
}

inline std::string problem_syntax() {
    return "A problem is equations, conditions at the two ends, and any definitions,\n"
           "separated by new lines or `;`:\n"
           "  eps = 1e-6                      # a comment\n"
           "  b(x) = 2 + sin(x)\n"
           "  -eps*u'' - (b*u)' + u^3 = 1     # a name with primes is an unknown\n"
           "  u(0) = 0; u(1) + u'(1) = 1      # these two points give the interval\n"
           "  guess u = x                     # optional; it also declares unknown constants\n"
           "  variable r                      # if it is not x\n"
           "  interval 0, 20                  # if all conditions are at one end\n"
           "\n"
           "  Operators  + - * / ^. A product needs its *\n"
           "  Constants  pi, e, and numbers such as 0.1 or 1e-6, which are exact\n"
           "  Pieces     if(x < a, p, q), with <, <=, > or >=\n" +
           function_names();
}

/// For one command, or for all if the name is empty.
inline std::string examples(std::string_view command) {
    std::string text = "Examples:\n";
    if (command.empty() || command == "solve") {
        text +=
            "  layerbound solve \"-1e-8*u'' - (2+x)*u' + u = exp(1-x); u(0) = 0; u(1) = 0\" \\\n"
            "      --tol 1e-30 --at 1e-8,0.5\n"
            "  layerbound solve problem.bvp --set eps=1e-12 --csv u.csv --plot u.svg\n"
            "  layerbound solve \"T'' + k*exp(T) = 0; T(0) = 0; T(1) = 0\" --set k=3.5 \\\n"
            "      --show \"T,T'\" --from k=1\n";
    }
    if (command.empty() || command == "verify") {
        text +=
            "  layerbound solve problem.bvp --tol 1e-20 --save reference.json\n"
            "  layerbound verify reference.json --at 0.5\n";
    }
    if (command.empty() || command == "study") {
        text += "  layerbound study problem.bvp --mesh shishkin --cells 128,256,512 --latex\n";
    }
    if (command.empty() || command == "check") {
        text +=
            "  layerbound check problem.bvp --data coarse.csv fine.csv --columns x,T\n"
            "  layerbound check problem.bvp --data fluent.xy --curve axis\n"
            "  layerbound check reference.json --data fine.csv\n";
    }
    return text;
}

inline std::string footer(std::string_view command) {
    return (command == "verify" ? "" : problem_syntax() + '\n') + examples(command) +
           "\nExit status: 0 done, 1 tolerance not met, 2 bad input, 3 no solution found,\n"
           "no proof or not supported, 4 output not written, 130 interrupted.\n";
}

}  // namespace layerbound::cli::help

// The flags and their help. The only place that knows CLI11.
#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/errors.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>
#include "commands.hpp"

namespace layerbound::cli {

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", "layerbound " LAYERBOUND_VERSION);
        app_.require_subcommand(0, 1);
        app_.footer(std::string("Examples:\n") + solve_examples + study_examples + check_examples +
                    statuses);
        add_solve();
        add_study();
        add_check();
    }

    /// Returns the text that --help or --version asks for, if either does.
    std::optional<std::string> parse(const std::vector<std::string>& words) {
        if (words.empty() || (!words[0].starts_with('-') && command_named(words[0]) == nullptr)) {
            throw InvalidInput((words.empty() ? "a command is needed"
                                              : detail::text::cite(words[0]) + " is no command") +
                               std::string(": use solve, study or check, or see --help"));
        }
        std::vector<std::string> reversed = with_problem_last(words);
        std::reverse(reversed.begin(), reversed.end());
        try {
            app_.parse(reversed);
        } catch (const CLI::Success& request) {
            std::ostringstream text;
            app_.exit(request, text, text);
            return text.str();
        } catch (const CLI::ParseError& error) {
            throw InvalidInput(detail::text::printable(error.what(), 300) + "; see --help");
        }
        if (app_.get_subcommands().empty()) {
            throw InvalidInput("a command is needed: use solve, study or check, or see --help");
        }
        return std::nullopt;
    }

    [[nodiscard]] const Arguments& arguments() const { return given_; }

    [[nodiscard]] Results run() const {
        if (app_.got_subcommand("solve")) {
            return run_solve(given_);
        }
        return app_.got_subcommand("study") ? run_study(given_) : run_check(given_);
    }

private:
    static constexpr const char* solve_examples =
        "  layerbound solve \"-1e-8*u'' - (2+x)*u' + u = exp(1-x); u(0) = 0; u(1) = 0\" \\\n"
        "      --tol 1e-30 --at 1e-8,0.5\n"
        "  layerbound solve problem.bvp --set eps=1e-12 --csv u.csv --plot u.svg\n";
    static constexpr const char* study_examples =
        "  layerbound study problem.bvp --mesh shishkin --cells 128,256,512 --latex\n";
    static constexpr const char* check_examples =
        "  layerbound check problem.bvp --data coarse.csv --data fine.csv --columns x,T\n";
    static constexpr const char* statuses =
        "\nExit status: 0 done, 1 tolerance not met, 2 bad input, 3 unsupported problem or no\n"
        "proof, 4 output not written, 130 interrupted.";

    [[nodiscard]] const CLI::App* command_named(const std::string& name) const {
        const auto found = app_.get_subcommands(
            [&name](const CLI::App* command) { return command->check_name(name); });
        return found.empty() ? nullptr : found[0];
    }

    /// A problem's text often starts with a minus, so it is moved behind `--`.
    [[nodiscard]] std::vector<std::string> with_problem_last(
        const std::vector<std::string>& words) const {
        const CLI::App* command = command_named(words[0]);
        if (command == nullptr || std::ranges::count(words, "--") > 0) {
            return words;
        }
        std::vector<std::string> front;
        std::vector<std::string> back{"--"};
        bool is_value = false;
        for (const std::string& word : words) {
            const std::size_t stop = word.find_first_not_of("-abcdefghijklmnopqrstuvwxyz");
            const bool is_bare = stop == std::string::npos;
            if (std::exchange(is_value, false) || !word.starts_with('-') || word == "-") {
                front.push_back(word);
            } else if (is_bare || (word.starts_with("--") && word[stop] == '=')) {
                const std::string flag = word.substr(0, stop);
                const CLI::Option* option = command->get_option_no_throw(flag);
                if (option == nullptr) {
                    throw InvalidInput(fmt::format("{0} has no flag {1}; see layerbound {0} --help",
                                                   words[0], detail::text::cite(flag)));
                }
                is_value = is_bare && option->get_items_expected_min() > 0;
                front.push_back(word);
            } else {
                back.push_back(word);
            }
        }
        if (is_value) {
            throw InvalidInput(words.back() + " needs a value");
        }
        if (back.size() > 1) {
            front.insert(front.end(), back.begin(), back.end());
        }
        return front;
    }

    static CLI::Option* add(CLI::App* command, const char* flag, const char* value,
                            Arguments::Text& text, const char* help) {
        const auto store = [&text](const std::string& typed) { text = typed; };
        return command->add_option_function<std::string>(flag, store, help)->type_name(value);
    }

    static CLI::Option* add(CLI::App* command, const char* flag, const char* value,
                            std::vector<std::string>& list, const char* help) {
        return command->add_option(flag, list, help)->type_name(value)->allow_extra_args(false);
    }

    CLI::App* add_command(const char* name, const char* purpose, const char* examples) {
        CLI::App* command = app_.add_subcommand(name, purpose);
        command->footer(std::string("Examples:\n") + examples + statuses);
        command->add_option("PROBLEM", given_.problem, "A file, - for standard input, or the text")
            ->type_name("")
            ->required();
        add(command, "--set", "NAME=FORMULA", given_.settings, "Replace a definition; repeatable");
        add(command, "--precision", "P", given_.precision,
            "double, quad or a number of digits (default: as needed)");
        command->add_flag("--json", given_.json, "Print one JSON object");
        add(command, "--csv", "FILE", given_.csv, "Write a table; - is standard output");
        add(command, "--plot", "FILE.svg", given_.plot, "Draw a picture");
        return command;
    }

    void add_method(CLI::App* command) {
        add(command, "--method", "M", given_.method, "extrapolation or collocation");
        add(command, "--order", "K", given_.order, "The number of levels, or the degree");
        add(command, "--mesh", "KIND", given_.mesh,
            "uniform, shishkin, bakhvalov (default with --cells) or adaptive");
        add(command, "--sigma", "S", given_.sigma, "A layer counts as S eps/min|b| wide (2)");
        add(command, "--q", "Q", given_.q, "The share of the cells for the layer (1/2)");
        add(command, "--gamma", "G", given_.gamma, "How uneven an adaptive mesh may stay (1.2)");
    }

    void add_solve() {
        CLI::App* solve = add_command("solve", "Solve, with a proven error bound", solve_examples);
        add(solve, "--tol", "T", given_.tolerance, "The largest error allowed (1e-10)");
        add(solve, "--rtol", "T", given_.relative_tolerance, "The same, relative to max |u|");
        add(solve, "--at", "X,X,...", given_.at, "Exact points, such as 0.5,1/3,1-eps");
        solve->add_flag("--estimate", given_.estimate, "Estimate the bound, and skip the proof");
        add(solve, "--cells", "N", given_.cells, "Fix the size of the mesh");
        add(solve, "--max-cells", "N", given_.max_cells, "Let the mesh grow to this size");
        add_method(solve);
    }

    void add_study() {
        CLI::App* study =
            add_command("study", "Tabulate error and bound as the mesh grows", study_examples);
        add(study, "--cells", "N,N,...", given_.cells, "The sizes of the meshes")->required();
        study->add_flag("--latex", given_.latex, "Print a LaTeX table")->excludes("--json");
        add_method(study);
    }

    void add_check() {
        CLI::App* check =
            add_command("check", "Enclose the true error of another code's output", check_examples);
        add(check, "--data", "FILE", given_.data, "Rows of x and u; repeatable")->required();
        check->add_option("--columns", given_.columns, "Names, or numbers from 1")
            ->type_name("X,U");
    }

    CLI::App app_{"Solves -eps u'' - (b u)' + c u = f, and proves how far off the answer can be.",
                  "layerbound"};
    Arguments given_;
};

}  // namespace layerbound::cli

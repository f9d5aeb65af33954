// The flags and their help. The only place that knows CLI11.
#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/errors.hpp>
#include <layerbound/runtime/text.hpp>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <utility>
#include <vector>
#include "commands.hpp"
#include "help.hpp"

namespace layerbound::cli {

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", "layerbound " LAYERBOUND_VERSION);
        app_.require_subcommand(0, 1);
        add_solve();
        add_verify();
        add_study();
        add_check();
    }

    /// Returns the text that --help or --version asks for, if either does.
    std::optional<std::string> parse(const std::vector<std::string>& words) {
        if (words.empty() || (!words[0].starts_with('-') && command_named(words[0]) == nullptr)) {
            throw InvalidInput((words.empty() ? "a command is needed"
                                              : runtime::cite(words[0]) + " is no command") +
                               std::string(": use solve, verify, study or check, or see --help"));
        }
        std::vector<std::string> reversed = with_problem_last(words);
        std::reverse(reversed.begin(), reversed.end());
        try {
            app_.parse(reversed);
        } catch (const CLI::Success& request) {
            std::ostringstream text;
            app_.exit(request, text, text);
            if (request.get_name() != "CallForVersion") {
                // Not as CLI11's footer, whose lines its later versions fill anew.
                text << help::footer(command_named(words[0]) == nullptr ? "" : words[0]);
            }
            return text.str();
        } catch (const CLI::ParseError& error) {
            throw InvalidInput(runtime::printable(error.what(), 300) + "; see --help");
        }
        if (app_.get_subcommands().empty()) {
            throw InvalidInput(
                "a command is needed: use solve, verify, study or check, or see --help");
        }
        return std::nullopt;
    }

    [[nodiscard]] const Arguments& arguments() const { return given_; }

    [[nodiscard]] Results run() const {
        if (app_.got_subcommand("solve")) {
            return run_solve(given_);
        }
        if (app_.got_subcommand("verify")) {
            return run_verify(given_);
        }
        return app_.got_subcommand("study") ? run_study(given_) : run_check(given_);
    }

private:
    static constexpr const char* papers_class =
        "For -eps*u'' - (b*u)' + c*u = f with b away from 0";

    [[nodiscard]] const CLI::App* command_named(const std::string& name) const {
        const auto found = app_.get_subcommands(
            [&name](const CLI::App* command) { return command->check_name(name); });
        return found.empty() ? nullptr : found[0];
    }

    /// Words after `--data FILE` are more files. If no problem is given elsewhere, it is the one
    /// of them that looks like a problem, or else the last.
    static std::vector<std::string> with_data_flags(const std::vector<std::string>& words,
                                                    std::vector<std::size_t> after_data,
                                                    bool has_problem) {
        if (!has_problem && !after_data.empty()) {
            const auto problem =
                std::find_if(after_data.begin(), after_data.end() - 1, [&](std::size_t k) {
                    return words[k].ends_with(".bvp") || words[k].ends_with(".json") ||
                           (words[k].find('\'') != std::string::npos &&
                            words[k].find('=') != std::string::npos);
                });
            after_data.erase(problem);
        }
        std::vector<std::string> result;
        for (std::size_t k = 0; k < words.size(); ++k) {
            if (std::ranges::binary_search(after_data, k)) {
                result.emplace_back("--data");
            }
            result.push_back(words[k]);
        }
        return result;
    }

    /// A problem's text often starts with a minus, so it is moved behind `--`.
    [[nodiscard]] std::vector<std::string> with_problem_last(
        const std::vector<std::string>& words) const {
        const CLI::App* command = command_named(words[0]);
        if (command == nullptr) {
            return words;
        }
        const auto divider = std::ranges::find(words, "--");
        std::vector<std::string> front{words[0]};
        std::vector<std::string> back{"--"};
        std::vector<std::size_t> after_data;
        std::string flag;  // the latest
        bool is_value = false;
        bool has_problem = false;
        for (const std::string& word : std::span(words.begin() + 1, divider)) {
            const std::size_t stop = word.find_first_not_of("-abcdefghijklmnopqrstuvwxyz");
            const bool is_bare = stop == std::string::npos;
            if (std::exchange(is_value, false)) {
                front.push_back(word);
            } else if (!word.starts_with('-') || word == "-") {
                if (flag == "--data") {
                    after_data.push_back(front.size());
                } else {
                    has_problem = true;
                }
                front.push_back(word);
            } else if (is_bare || (word.starts_with("--") && word[stop] == '=')) {
                flag = word.substr(0, stop);
                const CLI::Option* option = command->get_option_no_throw(flag);
                if (option == nullptr) {
                    throw InvalidInput(fmt::format("{0} has no flag {1}; see layerbound {0} --help",
                                                   words[0], runtime::cite(flag)));
                }
                is_value = is_bare && option->get_items_expected_min() > 0;
                front.push_back(word);
            } else {
                back.push_back(word);
            }
        }
        if (is_value) {
            throw InvalidInput(flag + " needs a value");
        }
        back.insert(back.end(), divider == words.end() ? divider : divider + 1, words.end());
        front = with_data_flags(front, after_data, has_problem || back.size() > 1);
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

    void add_outputs(CLI::App* command) {
        command->add_flag("--json", given_.json, "Print one JSON object");
        add(command, "--csv", "FILE", given_.csv, "Write a table; - is standard output");
        add(command, "--plot", "FILE.svg", given_.plot, "Draw a picture");
    }

    void add_points(CLI::App* command) {
        add(command, "--at", "X,X,...", given_.at, "Exact points, such as 0.5,1/3,1-eps");
    }

    CLI::App* add_command(const char* name, const char* purpose,
                          const char* about_problem = "A file, - for standard input, or the text") {
        CLI::App* command = app_.add_subcommand(name, purpose);
        command->add_option("PROBLEM", given_.problem, about_problem)->type_name("")->required();
        add(command, "--set", "NAME=FORMULA", given_.settings, "Replace a definition; repeatable");
        add(command, "--precision", "P", given_.precision,
            "double, quad or a number of digits (default: as needed)");
        add_outputs(command);
        return command;
    }

    void add_method(CLI::App* command) {
        add(command, "--order", "K", given_.how.order, "The number of levels, or the degree");
        for (CLI::Option* option :
             {add(command, "--method", "M", given_.how.method, "extrapolation or collocation"),
              add(command, "--mesh", "KIND", given_.how.mesh,
                  "uniform, shishkin, bakhvalov (default with --cells) or adaptive"),
              add(command, "--sigma", "S", given_.how.sigma,
                  "A layer counts as S eps/min|b| wide (2)"),
              add(command, "--q", "Q", given_.how.q, "The share of the cells for the layer (1/2)"),
              add(command, "--gamma", "G", given_.how.gamma,
                  "How uneven an adaptive mesh may stay (1.2)")}) {
            option->group(papers_class);
        }
    }

    void add_general(CLI::App* command, const char* about_show) {
        add(command, "--show", "NAME,...", given_.show, about_show);
        add(command, "--from", "NAME=VALUE", given_.from,
            "Continue in a definition, from this value to its own");
    }

    void add_solve() {
        CLI::App* solve = add_command("solve", "Solve, with a proven error bound");
        add(solve, "--tol", "T", given_.tolerance, "The largest error allowed (1e-10)");
        add(solve, "--rtol", "T", given_.relative_tolerance,
            "The same, relative to the largest value");
        add_points(solve);
        add_general(solve, "Unknowns and derivatives, such as \"T,T'\" (all unknowns)");
        solve->add_flag("--estimate", given_.estimate, "Estimate the bound, and skip the proof");
        add(solve, "--save", "FILE", given_.save,
            "Keep the solution with all that its proof needs");
        add(solve, "--cells", "N", given_.cells, "Fix the size of the mesh")->group(papers_class);
        add(solve, "--max-cells", "N", given_.max_cells, "Let the mesh grow to this size");
        add_method(solve);
    }

    void add_verify() {
        CLI::App* verify = app_.add_subcommand("verify", "Prove a saved solution again");
        verify->add_option("FILE", given_.problem, "From solve --save, or - for standard input")
            ->type_name("")
            ->required();
        add_points(verify);
        add_outputs(verify);
    }

    void add_study() {
        CLI::App* study = add_command("study", "Tabulate error and bound as the mesh grows");
        add(study, "--cells", "N,N,...", given_.cells, "The sizes of the meshes")->required();
        study->add_flag("--latex", given_.latex, "Print a LaTeX table")->excludes("--json");
        add_method(study);
    }

    void add_check() {
        CLI::App* check =
            add_command("check", "Enclose the true error of another code's output",
                        "A file, - for standard input, the text, or a saved solution");
        add(check, "--data", "FILE", given_.data,
            "Tables, or files of Fluent, Tecplot, OpenFOAM, COMSOL or ParaView")
            ->required();
        check->add_option("--columns", given_.columns, "Names, or numbers from 1")
            ->type_name("X,U");
        add(check, "--curve,--zone", "C", given_.curves,
            "A name or a number from 1; once, or once for each file");
        add_general(check, "What the data are (as their header says, or the first unknown)");
    }

    CLI::App app_{"Solves boundary value problems, and proves how far off the answer can be.",
                  "layerbound"};
    Arguments given_;
};

}  // namespace layerbound::cli

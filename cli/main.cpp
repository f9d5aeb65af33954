// The program: runs a command, writes its results, and turns each failure into
// an exit status.
#include <algorithm>
#include <exception>
#include <filesystem>
#include <initializer_list>
#include <layerbound/errors.hpp>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <unistd.h>
#include <vector>
#include "arguments.hpp"
#include "data/number.hpp"
#include "flags.hpp"
#include "io/output.hpp"
#include "io/terminal.hpp"

namespace layerbound::cli {
namespace {

enum Status { done = 0, tolerance_not_met = 1, bad_input = 2, unsupported = 3, not_written = 4 };

/// Any other name will do, since pipes and devices have no extension.
void refuse_extensions(const std::string& what, const Arguments::Text& name,
                       std::initializer_list<std::string_view> extensions,
                       const std::string& advice) {
    const std::string extension =
        data::lower_case(std::filesystem::path(name.value_or("")).extension().string());
    if (std::ranges::count(extensions, extension) > 0) {
        throw InvalidInput(what + ", but " + quoted_name(*name) +
                           " is the name of another format; " + advice);
    }
}

/// Before the work starts, so that a mistyped name costs no time and no input.
void check_destinations(const Arguments& given) {
    refuse_extensions("--plot writes SVG", given.plot,
                      {".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif",
                       ".pdf", ".eps", ".ps", ".emf", ".wmf", ".svgz", ".pgf", ".tikz", ".tex"},
                      "end it in .svg, and convert the file with rsvg-convert or Inkscape");
    refuse_extensions("--csv writes text", given.csv,
                      {".xlsx", ".ods", ".npy", ".npz", ".h5", ".hdf5", ".parquet"},
                      "end it in .csv");
    refuse_extensions("--save writes JSON", given.save,
                      {".csv", ".svg", ".bvp", ".pkl", ".npy", ".npz", ".h5", ".hdf5", ".gz"},
                      "end it in .json");
    std::vector<std::string> taken = given.data;
    taken.push_back(given.problem);
    int printed = given.json || given.latex ? 1 : 0;
    for (const Arguments::Text& name : {given.csv, given.plot, given.save}) {
        if (!name) {
            continue;
        }
        printed += is_standard_output(*name) ? 1 : 0;
        if (printed > 1) {
            throw InvalidInput(
                "only one of --json, --latex, --csv, --plot and --save can have standard "
                "output; name a file in place of " +
                quoted_name(*name));
        }
        for (const std::string& other : taken) {
            if (would_overwrite(*name, other)) {
                throw InvalidInput(quoted_name(*name) +
                                   " is named twice, and would be "
                                   "overwritten; choose another output file");
            }
        }
        require_writable(*name);
        taken.push_back(*name);
    }
}

void deliver(const Arguments& given, const Results& results) {
    std::vector<OutputFile> files;
    int report_to = STDOUT_FILENO;
    for (const auto& [name, content] :
         {std::pair(given.csv, &results.csv), std::pair(given.plot, &results.plot),
          std::pair(given.save, &results.saved)}) {
        if (name) {
            files.push_back({*name, *content});
            report_to = is_standard_output(*name) ? STDERR_FILENO : report_to;
        }
    }
    write_files(files);
    write_all(report_to, results.report, "standard output");
}

Status run(const std::vector<std::string>& words) {
    CommandLine command_line;
    if (const std::optional<std::string> help = command_line.parse(words)) {
        write_all(STDOUT_FILENO, *help, "standard output");
        return done;
    }
    check_destinations(command_line.arguments());
    const Results results = command_line.run();
    clear_progress();
    deliver(command_line.arguments(), results);
    for (const runtime::Reason& note : results.notes) {
        tell_note(note);
    }
    if (results.shortfall) {
        tell(worded(*results.shortfall));
    }
    return results.shortfall ? tolerance_not_met : done;
}

Status fail(Status status, const std::exception& error) {
    tell(worded(runtime::reason_of(error)));
    return status;
}

}  // namespace
}  // namespace layerbound::cli

int main(int count, char** words) {
    using namespace layerbound::cli;
    handle_signals();
    try {
        return run({words + std::min(count, 1), words + count});
    } catch (const WriteFailure& error) {
        return fail(not_written, error);
    } catch (const layerbound::InvalidInput& error) {
        return fail(bad_input, error);
    } catch (const std::bad_alloc&) {
        tell("out of memory; ask for fewer --cells or a lower --precision");
        return unsupported;
    } catch (const std::exception& error) {
        return fail(unsupported, error);
    }
}

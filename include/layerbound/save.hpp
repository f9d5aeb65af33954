// Proven solutions in files that the command, Python and other programs can prove again. It needs
// Arb, PEGTL and nlohmann_json: link `layerbound::save`. docs/saved-format.md describes the file.
#pragma once

#include <filesystem>
#include <layerbound/certify.hpp>
#include <layerbound/equations.hpp>
#include <layerbound/saved/files.hpp>
#include <layerbound/saved/format.hpp>
#include <layerbound/saved/solutions.hpp>
#include <string>

namespace layerbound {
namespace detail::saved {

/// A `Solution` or an `EquationsSolution`, in any scalar type.
template <class Result>
concept Loadable = requires {
    typename Loader<Result>::Number;
};

/// `mismatch` says why the proof may fail for the problem as it is written.
template <Loadable Result, class... Stated>
void save_as(const std::filesystem::path& path, const char* mismatch, const Result& solution,
             const Stated&... problem) {
    if (!solution.is_certified()) {
        throw InvalidInput("the bound " + quote(solution.bound(), 3) +
                           " is only estimated, so there is no proof to save; use solve_certified");
    }
    Contents file;
    try {
        file = contents_of(problem..., solution);
    } catch (const Error& error) {
        throw Unsupported("cannot save " + name_of(path) + ", since " + mismatch + ": " +
                          error.what());
    }
    write_file(path, to_json(file));
}

}  // namespace detail::saved

/// Writes the problem as text, and `u` with all that its proof needs, whole or not at all. It first
/// proves what it writes, and throws Unsupported if that fails.
template <Scalar Real, Problem P>
void save(const P& problem, const Solution<Real>& u, const std::filesystem::path& path) {
    detail::saved::save_as(
        path,
        "it is the solution of another problem, or the problem language cannot state this one", u,
        to_formulas(problem));
}

/// The same for any equations, whose solution knows its problem.
template <Scalar Real>
void save(const EquationsSolution<Real>& solution, const std::filesystem::path& path) {
    detail::saved::save_as(path, "the problem language cannot state its problem", solution);
}

/// Proves the file again, and trusts nothing in it. Throws InvalidInput if it is no saved solution
/// of this kind, NeedsPrecision for too short a type, and NoProof if the proof fails or gives less
/// than the file claims.
template <detail::saved::Loadable Result>
Result load(const std::filesystem::path& path) {
    using namespace detail::saved;
    return loaded<Result>(from_json(read_file(path)));
}

}  // namespace layerbound

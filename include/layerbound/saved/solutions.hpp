// From the library's solutions to the contents of a saved file, and back by way of the verifiers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/proof/certificates.hpp>
#include <layerbound/saved/claims.hpp>
#include <layerbound/saved/own_ends.hpp>
#include <layerbound/saved/problem_text.hpp>
#include <layerbound/saved/reorder.hpp>
#include <layerbound/system/proof/certified_solve.hpp>
#include <layerbound/system/solve/answer.hpp>
#include <layerbound/text/reading.hpp>
#include <map>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace layerbound::detail::saved {

/// The problem of a file for the general engine, with a quantity for each claim.
struct ClaimedSystem {
    EquationSet set;
    FirstOrderSystem system;
    std::vector<std::size_t> shown;
    std::map<std::string, std::size_t> by_fingerprint;

    explicit ClaimedSystem(const Contents& file) {
        const text::AnyProblem read = text::read_problem(file.problem, file.settings, "setting");
        set = read.equations;
        set.derivatives = EquationSet::Derivatives::below_order;
        for (const Claim& claim : file.claims) {
            const Formula formula =
                text::read_formula(claim.formula, read.scope, text::Ends{set.left, set.right}, &set,
                                   text::Interpreter::Context::shown);
            set.extras.push_back({claim.formula, formula});
        }
        system = reduced(set);
        for (const Quantity& extra : set.extras) {
            const auto found = std::ranges::find(system.quantities, extra.name, &Quantity::name);
            shown.push_back(static_cast<std::size_t>(found - system.quantities.begin()));
            by_fingerprint.emplace(fingerprint(extra.value, &set), shown.back());
        }
    }
};

/// For one kind of solution: `verified` proves a file's certificate, and `bounds` are those that
/// its claims are about.
template <class Result>
struct Loader;

template <Scalar Real>
struct Loader<Solution<Real>> {
    using Number = Real;

    static Solution<Real> verified(const Contents& file) {
        if (!std::holds_alternative<ConvectionCertificate>(file.certificate)) {
            throw InvalidInput(
                "the file is from the engine for any equations; load it as an "
                "EquationsSolution");
        }
        const text::AnyProblem read = text::read_problem(file.problem, file.settings, "setting");
        if (!read.convection || file.claims.size() != 1 ||
            file.claims[0].formula != read.unknowns()[0]) {
            refuse_as_convection();
        }
        return verified_solution<Real>(*read.convection,
                                       with_own_ends<Real>(file, *read.convection));
    }

    static std::vector<Ball> bounds(const Solution<Real>& u) { return {exact_ball(u.bound(), 64)}; }
};

template <Scalar Real>
struct Loader<EquationsSolution<Real>> {
    using Number = Real;

    static EquationsSolution<Real> verified(const Contents& file) {
        if (!std::holds_alternative<SystemCertificate>(file.certificate)) {
            throw InvalidInput(
                "the file is from the engine for convection-diffusion; load it as a "
                "Solution");
        }
        ClaimedSystem claimed(file);
        require_components(file, claimed.system);
        return {std::move(claimed.set), std::move(claimed.by_fingerprint),
                verified_solution<Real>(claimed.system, with_own_ends<Real>(file, claimed.system),
                                        claimed.shown),
                bounded<SystemProver<Real>, Real>};
    }

    static std::vector<Ball> bounds(const EquationsSolution<Real>& s) {
        std::vector<Ball> all;
        for (const std::size_t quantity : whole_of(s).shown()) {
            all.push_back(exact_ball(whole_of(s).bound(quantity).value(), 64));
        }
        return all;
    }
};

template <class Result>
Result loaded(const Contents& file) {
    require_proof(file);
    const auto bits = static_cast<std::size_t>(bits_of<typename Loader<Result>::Number>());
    if (bits < file.precision_bits) {
        throw NeedsPrecision("the solution was saved with " + std::to_string(file.precision_bits) +
                             " bits, and this type has only " + std::to_string(bits));
    }
    Result result = Loader<Result>::verified(file);
    const std::vector<Ball> bounds = Loader<Result>::bounds(result);
    for (std::size_t k = 0; k < bounds.size(); ++k) {
        require_kept(file.claims.at(k), bounds[k], bits > file.precision_bits);
    }
    return result;
}

/// Proves the file as it will be read, and claims what that gives. So no file is written whose text
/// means another problem, even if the writer should err.
template <class Result>
void add_bounds(Contents& file, const Result& original) {
    constexpr long room_bits = 2;  // a binary number becomes a decimal, which a ball only encloses
    file.precision_bits = bits_of<typename Loader<Result>::Number>();
    const std::vector<Ball> own = Loader<Result>::bounds(original);
    const std::vector<Ball> again = Loader<Result>::bounds(Loader<Result>::verified(file));
    for (std::size_t k = 0; k < own.size(); ++k) {
        if (!(again[k] <= scaled(own[k], room_bits))) {
            throw Unsupported("the bound " + quote(own[k], 3) + " would become " +
                              quote(again[k], 3));
        }
        file.claims[k] = claim_for(file.claims[k].formula, again[k]);
    }
}

template <Scalar Real>
Contents contents_of(const FormulaProblem& problem, const Solution<Real>& u) {
    Contents file{.problem = text_of(problem).problem,
                  .claims = {{"u", ""}},
                  .method = "piecewise polynomial of degree " + std::to_string(u.degree()),
                  .certificate = certificate_of(u)};
    add_bounds(file, u);
    return file;
}

template <Scalar Real>
Contents contents_of(const EquationsSolution<Real>& s) {
    const SystemSolution<Real>& whole = whole_of(s);
    const FirstOrderSystem& system = whole.form().system;
    const EquationSet& set = statement_of(s);
    const ProblemText written = text_of(set);
    Contents file{.problem = written.problem,
                  .method = "upwind collocation of degree " + std::to_string(whole.degree()),
                  .mesh = "adaptive"};
    for (const std::size_t quantity : whole.shown()) {
        const std::string& name = system.quantities[quantity].name;
        const auto extra = std::ranges::find(set.extras, name, &Quantity::name);
        file.claims.push_back(
            {extra == set.extras.end() ? name : written.extras[extra - set.extras.begin()], ""});
    }
    file.components = all_component_names(ClaimedSystem(file).system);
    file.certificate =
        reordered(*certificate_of(whole), all_component_names(system), file.components);
    add_bounds(file, s);
    return file;
}

}  // namespace layerbound::detail::saved

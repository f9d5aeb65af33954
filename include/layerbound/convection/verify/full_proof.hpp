// The proof in Arb for one problem: the constants once, then any number of certificates.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/convection/verify/allowance.hpp>
#include <layerbound/convection/verify/polynomial_data.hpp>
#include <layerbound/convection/verify/proven_facts.hpp>
#include <layerbound/convection/verify/residual_proof.hpp>
#include <optional>
#include <utility>

namespace layerbound::detail {

class FullProof {
public:
    FullProof(FormulaProblem problem, bool mirrored, Bits own_bits, Watcher watcher)
        : problem_(std::move(problem)),
          watcher_(std::move(watcher)),
          mirrored_(mirrored),
          own_bits_(own_bits),
          least_bits_(bits_for_facts()),
          balls_(problem_, mirrored_, least_bits_),
          facts_(FactProver::prove(balls_, watcher_)),
          constants_(stability(facts_)) {
        if (constants_.growth) {
            growth_ = upper_end(*constants_.growth);
        }
    }

    [[nodiscard]] const CoefficientFacts<Ball>& facts() const { return facts_; }
    [[nodiscard]] const std::optional<Ball>& growth() const { return growth_; }

    bool take_barrier(const PolynomialData& v) {
        require_sound<Ball>(v, "the barrier", most_barrier_degree);
        const std::optional<Ball> solved = growth_from_barrier(v);
        const bool is_better = solved && is_finite(*solved) && (!growth_ || *solved < *growth_);
        if (is_better) {
            growth_ = upper_end(*solved);
        }
        return is_better;
    }

    ConvectionVerdict verdict(const ConvectionCertificate& certificate) {
        require_sound<Ball>(certificate);
        require_direction(certificate, mirrored_);
        if (!growth_) {
            throw NoProof(
                "no proof of a stability constant: no closed form gives one, and no barrier does");
        }
        if (const Bits bits = std::max(least_bits_, bits_for(certificate.u)); bits != balls_.bits) {
            balls_ = BallProblem(problem_, mirrored_, bits);
        }
        const Ball allowance = rounding_allowance<Ball>(certificate, balls_.origin, balls_.length);
        ResidualProof proof = ResidualProver::prove(
            balls_, facts_, curve_of(certificate.u, balls_.bits), allowance / *growth_, watcher_);
        // |u - computed| <= K (residual bound) + (gap to the boundary values) + (rounding).
        const Ball fixed = proof.gap + allowance;
        const Ball bound = upper_end(*growth_ * proof.bound + fixed);
        if (!is_finite(bound)) {
            throw NoProof("no proof: the bound on the function's rounding is not finite");
        }
        return {bound, fixed, *growth_, balls_.eps, constants_, std::move(proof)};
    }

private:
    /// The range of `round_up`, and so of any barrier's data.
    static constexpr long most_exponent = 1L << 19;

    /// In whole limbs, with bits to spare. Any precision gives a true bound.
    [[nodiscard]] Bits working_bits(std::size_t degree, Bits to_place) const {
        return (own_bits_ + 48 + static_cast<Bits>(degree) + to_place + 63) / 64 * 64;
    }

    /// The further bits that origin + distance needs, for distances as small as `finest`.
    static Bits to_place(const Ball& origin, const Ball& finest) {
        return finest > Ball(0) ? std::max(binary_exponent(origin / midpoint(finest)), 0L) : 0;
    }

    [[nodiscard]] Bits bits_for_facts() const {
        constexpr std::size_t usual_degree = 16;
        const Bits bits = working_bits(usual_degree, 0);
        const Ball eps = enclose_constant(problem_.equation.eps, bits);
        const Ball left = enclose_constant(problem_.left.position, bits);
        const Ball right = enclose_constant(problem_.right.position, bits);
        return working_bits(usual_degree,
                            to_place(mirrored_ ? right : left, smaller(eps, right - left)));
    }

    [[nodiscard]] Bits bits_for(const PolynomialData& u) const {
        // A cell may be thinner than the layer by the range of double, and not raise the work more.
        constexpr Bits below_the_layer = 1024;
        return working_bits(u.degree, std::min(to_place(balls_.origin, u.distances.at(1, 64)),
                                               least_bits_ + below_the_layer));
    }

    /// As the scalar type rounds it up, which is what the barrier was solved for.
    [[nodiscard]] Ball rounded_datum(const Ball& least, Bits bits) const {
        const Ball top = upper_end(Ball(*least.get(), own_bits_));
        return {*(top > Ball(0) ? larger(top, scaled(Ball(1, own_bits_), -most_exponent)) : Ball(0))
                     .get(),
                bits};
    }

    /// K <= max v / (margin - eta), for an approximate barrier v >= 0 with the residual bound eta.
    [[nodiscard]] std::optional<Ball> growth_from_barrier(const PolynomialData& v) const {
        // v may rise from 1 to K within a cell, which takes about log K halvings to show.
        constexpr Bits most_halvings = 1024;
        const Barrier<Ball> least = barrier(facts_, constants_.beta);
        if (!(least.source + least.outflow + least.inflow < scaled(Ball(1), most_exponent))) {
            return std::nullopt;
        }
        BallProblem changed(problem_, mirrored_, bits_for(v));
        const Ball source = rounded_datum(least.source, changed.bits);
        changed.f =
            Encloser(source > Ball(0) ? Formula(FormulaNode{.kind = FormulaNode::Kind::binary,
                                                            .text = "the barrier's source",
                                                            .binary = ball_dyadic(source)})
                                      : Formula(),
                     changed.bits);
        const Ball outflow = rounded_datum(least.outflow, changed.bits);
        changed.outflow.g = changed.outflow.lambda ? -outflow : outflow;
        changed.inflow.g = rounded_datum(least.inflow, changed.bits);
        const Curve curve = curve_of(v, changed.bits);
        const ResidualProof proof =
            ResidualProver::prove(changed, facts_, curve, scaled(least.margin, -4), watcher_);
        const Ball left = least.margin - proof.bound;
        if (!(left > Ball(0))) {
            return std::nullopt;
        }
        Ball top(0);
        for (std::size_t i = 0; i < curve.cells; ++i) {
            const Span values = polynomial_range(
                curve.cell(i).polynomial(), static_cast<int>(std::min(own_bits_, most_halvings)));
            if (!(values.low >= proof.gap)) {
                return std::nullopt;
            }
            top = larger(top, values.high);
        }
        return (top + proof.gap) / left;
    }

    FormulaProblem problem_;
    Watcher watcher_;
    bool mirrored_;
    Bits own_bits_;
    Bits least_bits_;
    BallProblem balls_;
    CoefficientFacts<Ball> facts_;
    Stability<Ball> constants_;
    std::optional<Ball> growth_;
};

}  // namespace layerbound::detail

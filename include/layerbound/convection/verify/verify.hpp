// The verifier of the paper's class. It searches for nothing, knows no scalar type, and trusts
// nothing in a certificate. docs/proof.md has the steps.
#pragma once

#include <layerbound/adapt/progress.hpp>
#include <layerbound/compiled.hpp>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/convection/verify/certificate.hpp>
#include <layerbound/convection/verify/verdict.hpp>
#include <memory>
#include <optional>

namespace layerbound::detail {

/// A finite bound, or `InvalidInput` for a certificate that is malformed and `NoProof` for one that
/// proves nothing. Where balls in double do not suffice after all, it goes on in Arb.
LAYERBOUND_ONCE ConvectionVerdict verify(const FormulaProblem& problem,
                                         const ConvectionCertificate& certificate,
                                         const Watcher& watcher = {});

// The two classes are the parts of `verify`, for a solver that has several certificates for one
// problem. They rely on it for the arithmetic.

class QuickProof;
class FullProof;

/// The proof in balls of double.
class QuickVerifier {
public:
    /// None unless the coefficients are smooth, b has this direction, and a closed form gives K.
    LAYERBOUND_ONCE static std::optional<QuickVerifier> of(const FormulaProblem& problem,
                                                           bool outflow_is_right);

    /// It may not be finite.
    [[nodiscard]] LAYERBOUND_ONCE FastBall bound(const ConvectionCertificate& certificate) const;

private:
    std::shared_ptr<const QuickProof> proof_;
};

/// The proof in Arb. Copies share their state.
class ConvectionVerifier {
public:
    /// Proves the facts about the coefficients, for a type whose mantissa has `own_bits`.
    LAYERBOUND_ONCE ConvectionVerifier(FormulaProblem problem, bool outflow_is_right, Bits own_bits,
                                       Watcher watcher);

    [[nodiscard]] LAYERBOUND_ONCE const CoefficientFacts<Ball>& facts() const;

    /// K, if a closed form or a barrier has given one.
    [[nodiscard]] LAYERBOUND_ONCE const std::optional<Ball>& growth() const;

    /// Whether v gives a smaller K, which then counts. Its data are `barrier`'s, rounded up.
    LAYERBOUND_ONCE bool take_barrier(const PolynomialData& v);

    /// With the K so far: it does not read the certificate's barrier.
    LAYERBOUND_ONCE ConvectionVerdict verdict(const ConvectionCertificate& certificate);

private:
    std::shared_ptr<FullProof> proof_;
};

}  // namespace layerbound::detail

#ifdef LAYERBOUND_HAS_BODIES
#include <layerbound/convection/verify/full_proof.hpp>
#include <layerbound/convection/verify/quick_proof.hpp>
#include <string>
#include <utility>

namespace layerbound::detail {

LAYERBOUND_ONCE std::optional<QuickVerifier> QuickVerifier::of(const FormulaProblem& problem,
                                                               bool outflow_is_right) {
    QuickVerifier verifier;
    verifier.proof_ = QuickProof::of(problem, outflow_is_right);
    return verifier.proof_ ? std::optional(std::move(verifier)) : std::nullopt;
}

LAYERBOUND_ONCE FastBall QuickVerifier::bound(const ConvectionCertificate& certificate) const {
    return proof_->parts(certificate).bound;
}

LAYERBOUND_ONCE ConvectionVerifier::ConvectionVerifier(FormulaProblem problem,
                                                       bool outflow_is_right, Bits own_bits,
                                                       Watcher watcher)
    : proof_(std::make_shared<FullProof>(std::move(problem), outflow_is_right, own_bits,
                                         std::move(watcher))) {}

LAYERBOUND_ONCE const CoefficientFacts<Ball>& ConvectionVerifier::facts() const {
    return proof_->facts();
}

LAYERBOUND_ONCE const std::optional<Ball>& ConvectionVerifier::growth() const {
    return proof_->growth();
}

LAYERBOUND_ONCE bool ConvectionVerifier::take_barrier(const PolynomialData& v) {
    return proof_->take_barrier(v);
}

LAYERBOUND_ONCE ConvectionVerdict
ConvectionVerifier::verdict(const ConvectionCertificate& certificate) {
    return proof_->verdict(certificate);
}

LAYERBOUND_ONCE ConvectionVerdict verify(const FormulaProblem& problem,
                                         const ConvectionCertificate& certificate,
                                         const Watcher& watcher) {
    require_sound(certificate.arithmetic);
    const bool at_right = certificate.outflow_is_right;
    try {
        if (const auto quick =
                certificate.is_in_doubles ? QuickProof::of(problem, at_right) : nullptr) {
            if (const QuickProof::Parts parts = quick->parts(certificate); is_finite(parts.bound)) {
                return quick->verdict(parts);
            }
        }
        FullProof proof(problem, at_right, certificate.arithmetic.bits(), watcher);
        if (certificate.barrier) {
            proof.take_barrier(*certificate.barrier);
        }
        return proof.verdict(certificate);
    } catch (const NeedsPrecision&) {
        throw NoProof("no proof: the certificate's ends and nodes do not span the interval from " +
                      excerpt(problem.left.position) + " to " + excerpt(problem.right.position));
    } catch (const NoProof& failure) {
        throw NoProof(std::string(failure.what()) + " (the certificate has the flow leave at the " +
                      (at_right ? "right" : "left") + " end)");
    }
}

}  // namespace layerbound::detail
#endif

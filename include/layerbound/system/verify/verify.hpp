// Proves a certificate for a first-order system, with no search and no scalar type.
// docs/general-bound.md has the theorem, and docs/referee.md says what is trusted.
#pragma once

#include <layerbound/adapt/progress.hpp>
#include <layerbound/compiled.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/verify/certificate.hpp>

namespace layerbound::detail {

struct SystemVerdict {
    /// On each quantity's error. One that is not finite is none.
    ExactNumbers bounds;
    bool is_unique_everywhere = false;  // else it is the only solution near the trajectory
};

/// If it returns, the system has a solution within the bounds of the certificate's trajectory.
/// Otherwise it throws NoProof.
LAYERBOUND_ONCE SystemVerdict verify(const FirstOrderSystem& system,
                                     const SystemCertificate& certificate,
                                     const Watcher& watcher = {});

}  // namespace layerbound::detail

#ifdef LAYERBOUND_HAS_BODIES
#include <layerbound/system/verify/verifier.hpp>

namespace layerbound::detail {

template <AnyBall Number>
ExactNumbers verified_bounds(ExactSystem& exact, const ExactCells& cells,
                             const SystemCertificate& certificate, const Watcher& watcher) {
    Verifier<Number> verifier(exact, cells, certificate);
    const std::size_t count = certificate.cuts.size() + 1;
    require_of_certificate(certificate.needs_arb.size() == count, "a precision for each piece");
    for (std::size_t k = 0; k < count; ++k) {
        tell(watcher, {Stage::proving, k, count, cells.cells()});
        const Ball to = k + 1 < count ? certificate.cuts.at(k, exact.bits) : exact.right();
        const PieceReport report =
            verifier.append(to, ends_apart(certificate, k), certificate.needs_arb[k]);
        if (report.is_fatal()) {
            throw Blocked{NoBoundCause::undefined,
                          (report.flaw == Flaw::singular
                               ? "the sweeps are not independent"
                               : excerpt(verifier.culprit()) + " cannot be enclosed") +
                              " near " + exact.place_text(Span::around({to}))};
        }
    }
    const std::vector<Number> no_weights(cells.cells() * exact.size, Number(0));
    verifier.close(no_weights);
    const Conclusion<Number> conclusion = verifier.conclude(no_weights);
    if (conclusion.closure != Closure::closed) {
        throw Blocked{NoBoundCause::singular, conclusion.closure == Closure::undefined
                                                  ? verifier.enclosed().trouble()
                                                  : "no tube closes around the solution"};
    }
    return ExactNumbers::above(conclusion.bounds);
}

SystemVerdict verify(const FirstOrderSystem& system, const SystemCertificate& certificate,
                     const Watcher& watcher) {
    ExactSystem exact(system, working_bits(certificate));
    const ExactCells cells(exact, certificate);
    if (certificate.is_in_doubles && suits_doubles(certificate)) {
        try {
            return {verified_bounds<FastBall>(exact, cells, certificate, watcher),
                    exact.is_unique_everywhere()};
        } catch (const Blocked&) {
            // Balls in double differ in their last bits from one compiler to another.
        }
    }
    try {
        return {verified_bounds<Ball>(exact, cells, certificate, watcher),
                exact.is_unique_everywhere()};
    } catch (const Blocked& blocked) {
        throw NoProof("the certificate proves nothing: " + blocked.reason);
    }
}

}  // namespace layerbound::detail
#endif

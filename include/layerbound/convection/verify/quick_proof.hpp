// The proof in double, for coefficients that one Chebyshev model each holds on the whole interval.
// It takes the steps of `FullProof` with one patch for each cell, and gives up where that would
// cut.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/convection/bound/residual_bound.hpp>
#include <layerbound/convection/problem/flux_condition.hpp>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/convection/verify/allowance.hpp>
#include <layerbound/convection/verify/verdict.hpp>
#include <layerbound/enclose/model_program.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

class QuickProof {
    using M = Model<FastBall>;

public:
    struct Parts {
        FastBall bound = FastBall::unknown();
        FastBall gap{};
        FastBall allowance{};
        Residual<FastBall> residual{};
        ResidualTerms<FastBall> terms{};
    };

    /// None unless the coefficients are smooth, b keeps its sign, and a closed form gives K.
    static std::shared_ptr<const QuickProof> of(const FormulaProblem& problem, bool mirrored) {
        auto proof = std::make_shared<QuickProof>(mirrored);
        const bool holds = fast_arithmetic_holds() && proof->take_models(problem, mirrored) &&
                           proof->find_constants();
        return holds ? std::move(proof) : nullptr;
    }

    /// Only `of` makes one that is ready.
    explicit QuickProof(bool mirrored) : mirrored_(mirrored) {}

    /// The bound may not be finite.
    [[nodiscard]] Parts parts(const ConvectionCertificate& certificate) const {
        require_sound<FastBall>(certificate);
        require_direction(certificate, mirrored_);
        const PolynomialData& u = certificate.u;
        const std::size_t cells = u.distances.size() - 1;
        const auto node = [&u](std::size_t i) { return u.distances.at<FastBall>(i, 64); };
        // A linear function closes the gaps to the boundary values.
        const std::array ends{u.nodal.at<FastBall>(0, 64), u.nodal.at<FastBall>(cells, 64)};
        const std::array gaps{outflow_.lambda ? FastBall(0) : outflow_.g - ends[0],
                              inflow_.lambda ? FastBall(0) : inflow_.g - ends[1]};
        const FastBall last = node(cells);
        Residual<FastBall> residual;
        residual.cells.reserve(cells);
        FastBall y(0);
        std::vector<FastBall> series;
        for (std::size_t i = 0; i < cells; ++i) {
            const FastBall from = node(i) / last;  // fractions of the length
            const FastBall to = node(i + 1) / last;
            read_cell(u, i, 64, series);
            to_chebyshev(series);
            const FastBall half = scaled((node(i + 1) - node(i)) / last, -1);
            series[0] += gaps[0] + (gaps[1] - gaps[0]) * (from + half);
            series[1] += (gaps[1] - gaps[0]) * half;
            residual.cells.push_back(cell_residual(series, from, to, half * facts_.length, y));
            if (!is_finite(y + residual.cells.back().mean + residual.cells.back().integral)) {
                return {};
            }
        }
        // At an end, eps u' + b_inside u is prescribed as (lambda - b_outside) u + g.
        if (outflow_.lambda) {
            residual.at_outflow =
                (*outflow_.lambda - models_[outside].at_left()) * ends[0] + outflow_.g;
        }
        if (inflow_.lambda) {
            residual.at_inflow =
                (*inflow_.lambda - models_[outside].at_right()) * ends[1] + inflow_.g - y;
        }
        ResidualTerms<FastBall> terms = residual_terms(residual, facts_, constants_);
        const FastBall gap = larger(size_of(gaps[0]), size_of(gaps[1]));
        const auto allowance = rounding_allowance<FastBall>(certificate, origin_, length_);
        return {upper_end(*constants_.growth * (terms.global + terms.local) + gap + allowance), gap,
                allowance, std::move(residual), std::move(terms)};
    }

    /// The same in Arb's balls.
    [[nodiscard]] ConvectionVerdict verdict(const Parts& parts) const {
        const auto& [bound, gap, allowance, residual, terms] = parts;
        const auto ball = [](const FastBall& number) { return as_ball(number); };
        const auto maybe = [](const std::optional<FastBall>& number) {
            return number ? std::optional(as_ball(*number)) : std::nullopt;
        };
        ResidualProof proof{ball(upper_end(terms.global + terms.local)),
                            ball(gap),
                            {{}, maybe(residual.at_outflow), maybe(residual.at_inflow)},
                            {ball(terms.global), ball(terms.local), {}},
                            {},
                            std::vector<std::vector<Ball>>(residual.cells.size())};
        for (std::size_t i = 0; i < residual.cells.size(); ++i) {
            const auto& [width, mean, swing, integral] = residual.cells[i];
            proof.residual.cells.push_back({ball(width), ball(mean), ball(swing), ball(integral)});
            proof.terms.local_by_cell.push_back(ball(terms.local_by_cell[i]));
            proof.owners.push_back(i);
        }
        const auto& [beta, b_most, local_factor, growth] = constants_;
        return {ball(bound),
                ball(gap + allowance),
                ball(upper_end(*growth)),
                ball(facts_.eps),
                {ball(beta), ball(b_most), ball(local_factor), maybe(growth)},
                std::move(proof)};
    }

private:
    enum Coefficient : std::size_t { inside, outside, c, f, inside_slope, outside_slope, count };

    static constexpr Bits bits = 128;
    /// A wider remainder would cost digits that the proof in Arb can keep.
    static constexpr long accurate_bits = 44;
    /// With this many, the ranges of smooth coefficients are within a few percent.
    static constexpr long slabs = 8;

    /// The models' variable runs from the outflow end to the inflow end.
    bool take_models(const FormulaProblem& problem, bool mirrored) {
        const auto& law = problem.equation;
        const auto& near = mirrored ? problem.right : problem.left;
        const auto& far = mirrored ? problem.left : problem.right;
        const FastBall direction(mirrored ? -1 : 1);
        origin_ = enclose_constant(near.position, bits);
        const Ball end = enclose_constant(far.position, bits);
        length_ = mirrored ? origin_ - end : end - origin_;
        const Span whole = Span::around({origin_, end});
        ModelProgram<FastBall> program(
            {law.b_inside, law.b_outside, law.c, law.f, derivative(law.b_inside),
             derivative(law.b_outside), law.eps, near.condition.p, near.condition.q,
             near.condition.g, far.condition.p, far.condition.q, far.condition.g},
            bits, whole);
        program.place({whole, scaled(origin_ + end, -1), scaled(end - origin_, -1)},
                      {M::most_terms, 53});
        for (std::size_t k = 0; k < count; ++k) {
            const M& model = program.output(k);
            if (program.report(k).may_kink ||
                !(scaled(model.remainder(), accurate_bits) <= model.size())) {
                return false;
            }
            // Mirroring negates b and d/dx, so the slopes keep their signs.
            models_[k] = mirrored && k <= outside ? -model : model;
        }
        const auto constant = [&](std::size_t k) { return program.output(count + k).range(); };
        facts_.eps = constant(0);
        facts_.length = number_from<FastBall>(length_);
        const M b = models_[inside] + models_[outside];
        facts_.b_at_outflow = b.at_left();
        const auto condition = [&](std::size_t k, bool on_flux, const FastBall& b_there) {
            return constant(k + 1).is_zero()
                       ? FluxCondition<FastBall>{{}, constant(k + 2) / constant(k)}
                       : flux_condition(constant(k), constant(k + 1), constant(k + 2), on_flux,
                                        direction, facts_.eps, b_there);
        };
        outflow_ = condition(1, near.condition.on_flux, b.at_left());
        inflow_ = condition(4, far.condition.on_flux, b.at_right());
        facts_.lambda_out = outflow_.lambda;
        facts_.lambda_in = inflow_.lambda;
        return facts_.eps > FastBall(0) && facts_.length > FastBall(0) &&
               is_finite(outflow_.g + inflow_.g + outflow_.lambda.value_or(FastBall(0)) +
                         inflow_.lambda.value_or(FastBall(0)));
    }

    /// Only the facts that the closed forms and the bound need.
    bool find_constants() {
        const M b = models_[inside] + models_[outside];
        const M reaction = models_[c] + models_[outside_slope];
        const M standard_reaction = models_[c] - models_[inside_slope];
        const FastBall width = facts_.length / FastBall(slabs);
        const auto excess_of = [](const FastBall& values) {
            return positive_part(upper_end(values));
        };
        FastBall loss_most(0);
        facts_.b_least = lower_end(facts_.b_at_outflow);
        for (long k = 0; k < slabs; ++k) {
            const auto range = [k](const M& model) {
                return model
                    .restricted(FastBall(2 * k - slabs) / FastBall(slabs),
                                FastBall(2 * k + 2 - slabs) / FastBall(slabs))
                    .range();
            };
            const FastBall speeds = range(b);
            const FastBall rates = range(reaction);
            facts_.b_least = smaller(facts_.b_least, lower_end(speeds));
            facts_.b_most = larger(facts_.b_most, upper_end(speeds));
            facts_.gain_mass = upper_end(facts_.gain_mass + width * excess_of(rates));
            facts_.loss_mass = upper_end(facts_.loss_mass + width * excess_of(-rates));
            facts_.standard_loss_mass =
                upper_end(facts_.standard_loss_mass + width * excess_of(-range(standard_reaction)));
            loss_most = larger(loss_most, excess_of(-rates));
        }
        facts_.loss_most = loss_most;
        if (!(facts_.b_least > FastBall(0))) {
            return false;
        }
        constants_ = stability(facts_);
        return constants_.growth && *constants_.growth <= FastBall(tolerable_growth);
    }

    /// R = eps u' + b_inside u - Y, with Y' = c u - f - b_outside u'. `y` is Y at the cell's start,
    /// and moves on to its end.
    CellResidual<FastBall> cell_residual(const std::vector<FastBall>& series, const FastBall& from,
                                         const FastBall& to, const FastBall& half,
                                         FastBall& y) const {
        const auto own = [&](Coefficient which) {
            return models_[which].restricted(scaled(from, 1) - FastBall(1),
                                             scaled(to, 1) - FastBall(1));
        };
        const M u = M::of(series);
        const M slope = M::slope_of(series);
        M rise = half * (own(c) * u - own(f));
        if (!models_[outside].is_zero()) {
            rise -= own(outside) * slope;
        }
        rise = rise.integral();
        const M residual = (own(inside) * u - rise).add(facts_.eps / half, slope);
        const FastBall mean = residual.mean();
        const M wave = residual - M(mean);
        const CellResidual<FastBall> result{scaled(half, 1), mean - y, wave.peak(),
                                            upper_end(half * wave.integral().peak())};
        y += rise.at_right();
        return result;
    }

    bool mirrored_;
    std::array<M, count> models_;
    Ball origin_;
    Ball length_;
    FluxCondition<FastBall> outflow_;
    FluxCondition<FastBall> inflow_;
    CoefficientFacts<FastBall> facts_;
    Stability<FastBall> constants_;
};

}  // namespace layerbound::detail

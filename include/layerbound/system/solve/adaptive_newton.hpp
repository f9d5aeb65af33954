// A system at one degree: Newton's method as the scheme of the loop in adapt/, and the tails as its
// cheap estimate.
#pragma once

#include <cstddef>
#include <layerbound/adapt/loop.hpp>
#include <layerbound/adapt/stop_rule.hpp>
#include <layerbound/system/bound/result.hpp>
#include <layerbound/system/solve/grading.hpp>
#include <layerbound/system/solve/newton.hpp>
#include <layerbound/system/solve/remesh.hpp>
#include <layerbound/system/solve/tails.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// What goes round the loop.
template <Scalar Real>
struct Candidate {
    std::shared_ptr<const Trajectory<Real>> y;
    SystemBound<Real> report{};

    friend const std::vector<Real>& nodes_of(const Candidate& one) { return one.y->nodes; }
};

/// The form and the work must outlive it.
template <Scalar Real>
class AdaptiveNewton {
public:
    AdaptiveNewton(const SystemForm<Real>& form, std::size_t degree, Work& work,
                   const std::vector<std::size_t>& shown = {})
        : work_(&work),
          equations_(form, degree),
          newton_(equations_, work),
          resampler_(form.size, degree),
          tails_(leading_components(form.system, shown), degree),
          modes_(form) {}

    AdaptiveNewton(const AdaptiveNewton&) = delete;
    AdaptiveNewton& operator=(const AdaptiveNewton&) = delete;
    ~AdaptiveNewton() = default;

    [[nodiscard]] const SystemForm<Real>& form() const { return equations_.form(); }
    [[nodiscard]] std::size_t degree() const { return equations_.degree(); }
    [[nodiscard]] Resampler<Real>& resampler() { return resampler_; }
    [[nodiscard]] Tails<Real>& tails() { return tails_; }
    [[nodiscard]] const Real& undefined_at() const { return equations_.undefined_at(); }

    /// How the last solve ended.
    [[nodiscard]] NewtonEnd end() const { return end_; }

    void aim(const Demand<Real>& demand) {
        constexpr int margin = 100;  // so that the error of the iteration does not show in a tail
        tails_.aim(demand);
        newton_goal_ = larger(Real(demand.accuracy / Real(margin)), Real(Real(4) * form().epsilon));
    }

    void ease(const Real& theta) {
        equations_.ease(theta);
        modes_.ease(theta);
    }

    void pin_start() { equations_.pin_start(); }

    std::vector<Real> graded(const Trajectory<Real>& y, std::vector<Real> nodes) {
        return LayerGrader<Real>(form(), modes_, y, degree(), tails_.leading(),
                                 tails_.slopes())(std::move(nodes));
    }

    std::vector<Real> merged(const Trajectory<Real>& y) {
        return Merger<Real>(form(), resampler_, tails_)(y);
    }

    bool is_defined_on(const Trajectory<Real>& y) { return equations_.is_defined_on(y); }

    /// The largest rate of any mode at the nodes of `y`, times the length of the interval.
    Real stiffness(const Trajectory<Real>& y) {
        Real fastest(0);
        for (const Real& at : y.nodes) {
            modes_.look_at(y, form().stretch_at(at), at);
            fastest = larger(fastest, modes_.fastest());
        }
        return fastest * form().length();
    }

    /// Whether round-off decides half the digits of `y`, which may have any degree.
    bool is_ill_conditioned(const Trajectory<Real>& y) {
        return newton_.uncertainty(resampler_.moved(y, y.nodes)) > math::sqrt(form().epsilon);
    }

    /// On the mesh of `y`, which has nothing to do with the last one.
    bool solve_afresh(Trajectory<Real>& y, const Patience& patience) {
        equations_.forget();
        end_ = newton_(y, newton_goal_, patience);
        return end_ == NewtonEnd::converged;
    }

    /// Runs the loop from `start`, on these nodes first. A failed solve stops the rule, and `end`
    /// tells. `bound` takes the place of the loop's proof.
    template <class Bound = WithoutProof>
    Outcome<Real, Candidate<Real>> run(std::shared_ptr<const Trajectory<Real>> start,
                                       std::vector<Real> nodes, const Patience& patience,
                                       StopRule<Real>& rule, Bound&& bound = {}) {
        if (start != last_) {
            equations_.forget();
            is_solved_ = false;
            last_tail_ = Real(1);
        }
        last_ = std::move(start);
        // A linear system can be singular on one mesh alone, and the bound of 0 says where to cut.
        const bool is_left_to_bound =
            form().system.is_affine && !std::same_as<std::remove_cvref_t<Bound>, WithoutProof>;
        int passes = 0;
        const auto scheme = [&](std::vector<Real> next) {
            // The first grading knew only the start, whose layers may be others.
            if (++passes == 2 && !form().system.is_affine &&
                std::same_as<std::remove_cvref_t<Bound>, WithoutProof>) {
                next = graded(*last_, std::move(next));
            }
            if (!is_solved_ || next != last_->nodes) {
                solve_on(std::move(next), patience);
            }
            if (!is_solved_ && !is_left_to_bound) {
                rule.stop();
            }
            return Candidate<Real>{last_};
        };
        const auto estimate = [&](const Candidate<Real>& one) {
            SplitBound<Real> state = assess(*one.y);
            if (!is_solved_) {
                state.bound =
                    is_left_to_bound ? Real(0) : Real(Real(1) / form().epsilon / tails_.leading());
            }
            return state;
        };
        return adapt(std::move(nodes), static_cast<int>(degree()), scheme, estimate, rule, bound);
    }

    /// For when the tails have met round-off that is not counted, and would refine for ever.
    void ignore_tails() { ignores_tails_ = true; }

private:
    static constexpr int easy_solves = 3;
    static constexpr int easy_roundings = 1000;

    void solve_on(std::vector<Real> nodes, const Patience& patience) {
        ++work_->progress.done;
        Trajectory<Real> y;
        if (form().system.is_affine) {
            y = Trajectory<Real>::zero(std::move(nodes), form().size, degree());
            end_ = solve_affine(y);
            if (end_ != NewtonEnd::converged) {
                y = Trajectory<Real>::zero(std::move(y.nodes), form().size, degree());
            }
        } else {
            y = resampler_.moved(*last_, std::move(nodes));
            end_ = newton_(y, newton_goal_, patience);
        }
        is_solved_ = end_ == NewtonEnd::converged;
        for (const RoundedEnd<Real>& end : form().ends) {
            for (const std::size_t j : end.pinned) {
                y.components[j].nodal[end.node(y.cells())] = Real(0);
            }
        }
        last_ = std::make_shared<const Trajectory<Real>>(std::move(y));
    }

    /// From 0, so that nothing of an unresolved pass stays as round-off. A second step makes the
    /// residual small in each row, and not only against the largest. That is worth its cost near
    /// the limit of the type, and once a mesh has proved to be hard.
    NewtonEnd solve_affine(Trajectory<Real>& y) {
        work_->spend<Real>(y.cells(), y.size() * (y.degree() + 1));
        if (const Defect defect = equations_.linearise(y, Renewal::nothing);
            defect != Defect::none) {
            return defect == Defect::undefined ? NewtonEnd::undefined : NewtonEnd::singular;
        }
        const bool is_easy =
            ++solves_ <= easy_solves && newton_goal_ > Real(Real(easy_roundings) * form().epsilon);
        for (int step = 0; step < (is_easy ? 1 : 2); ++step) {
            if (!equations_.correct(y, change_)) {
                return step == 0 ? NewtonEnd::undefined : NewtonEnd::singular;
            }
            y.add(change_, Real(1));
        }
        return is_finite(change_.extent(0, 0)) ? NewtonEnd::converged : NewtonEnd::singular;
    }

    SplitBound<Real> assess(const Trajectory<Real>& y) {
        SplitBound<Real> state = tails_(y, nullptr);
        // Tails that still fall well are no round-off, which takes a solve to find.
        const Real before = std::exchange(last_tail_, Real(state.bound * tails_.leading()));
        if (ignores_tails_) {
            state.bound = Real(0);
        } else if (is_solved_ && state.bound > Real(1) && Real(Real(16) * last_tail_) > before) {
            equations_.respond_to_rounding(y, change_);
            state = tails_(y, &change_);
        }
        return state;
    }

    Work* work_;
    SystemCollocation<Real> equations_;
    Newton<Real> newton_;
    Resampler<Real> resampler_;
    Tails<Real> tails_;
    Modes<Real> modes_;
    Real newton_goal_ = Real(0);
    std::shared_ptr<const Trajectory<Real>> last_;
    Trajectory<Real> change_;
    NewtonEnd end_ = NewtonEnd::converged;
    int solves_ = 0;
    Real last_tail_ = Real(1);
    bool is_solved_ = false;
    bool ignores_tails_ = false;
};

}  // namespace layerbound::detail

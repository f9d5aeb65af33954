// An end of the interval in one scalar type. It gives its conditions, and what it adds to F and
// F_Y. An ordinary end adds nothing, and a singular one the terms -m v / (x - end). A matrix has a
// row for each function and a padded column for each point.
#pragma once

#include <layerbound/approx/kernels.hpp>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/problem/pole_quotient.hpp>
#include <layerbound/system/problem/vector_function.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

/// A term 0*g only asks a proof to show that g is defined. Newton's method may start, or pass,
/// where it is not.
inline std::vector<Formula> without_provisos(const std::vector<Formula>& conditions) {
    return rebuilt(conditions, [](const Formula& part) {
        const FormulaNode& node = part.node();
        const bool is_proviso = is_operation<op::Multiply>(node) &&
                                node.children[0].node().kind == FormulaNode::Kind::decimal &&
                                node.children[0].node().text == "0";
        return is_proviso ? std::optional(Formula()) : std::nullopt;
    });
}

template <Scalar Real>
class RoundedEnd {
    using T = Lanes<Real>;

public:
    bool is_left;
    Real point;
    VectorFunction<Real> conditions;
    /// The components that must be exactly 0 here, since round-off over the distance is unbounded.
    /// Each has a term in its own slope, and so on the diagonal of F_Y.
    std::vector<std::size_t> pinned;

    RoundedEnd(const FirstOrderSystem& system, bool at_left, Real at)
        : is_left(at_left),
          point(std::move(at)),
          conditions(without_provisos(system.end(at_left).conditions), system.components.size()) {
        for (const Pole& pole : system.end(at_left).poles) {
            pinned.push_back(pole.component);
            m_.push_back(evaluate<Real>(pole.m));
        }
    }

    /// The constants of an end's terms. In `move`, `next` gives their new values in turn.
    static std::vector<Formula> constants(const SystemEnd& end) {
        return formulas_of(end.poles, &Pole::m);
    }
    void move(const Real& to, const auto& next) {
        point = to;
        std::ranges::generate(m_, next);
    }

    [[nodiscard]] std::size_t node(std::size_t cells) const { return is_left ? 0 : cells; }
    [[nodiscard]] std::size_t cell(std::size_t cells) const { return is_left ? 0 : cells - 1; }
    [[nodiscard]] bool pins(std::size_t j) const { return std::ranges::count(pinned, j) > 0; }

    /// At x = from + offsets, where forming x first would lose the digits of a small distance. If
    /// `rates` is given, it gets a row of F_Y's entries for each pinned component, from `row` on.
    void add_to_slopes(const Real& from, const std::vector<Real>& offsets, const Matrix<Real>& y,
                       Matrix<Real>& slopes, Matrix<Real>* rates, std::size_t row) const {
        for (std::size_t k = 0; k < pinned.size(); ++k) {
            for (std::size_t q = 0; q < y.columns(); q += lane_count<T>) {
                const T rate = T(m_[k]) / T(T(Real(point - from)) - load_lanes<T>(&offsets[q]));
                Real* const slope = slopes[pinned[k]] + q;
                store_lanes(slope,
                            T(load_lanes<T>(slope) + rate * load_lanes<T>(y[pinned[k]] + q)));
                if (rates != nullptr) {
                    store_lanes((*rates)[row + k] + q, rate);
                }
            }
        }
    }

    /// To the vector at `column` in the n * n rows of factor F_Y.
    void add_to_jacobian(const T& x, const Real& factor, Matrix<Real>& jacobian, std::size_t n,
                         std::size_t column) const {
        for (std::size_t k = 0; k < pinned.size(); ++k) {
            Real* const entry = jacobian[pinned[k] * (n + 1)] + column;
            store_lanes(entry, T(load_lanes<T>(entry) - T(Real(factor * m_[k])) / T(x - T(point))));
        }
    }

    /// For points off the end's own cell.
    void add_to_residual(const std::vector<Real>& x, const Matrix<Real>& y,
                         Matrix<Real>& residual) const {
        for (std::size_t k = 0; k < pinned.size(); ++k) {
            for (std::size_t q = 0; q < x.size(); ++q) {
                residual[pinned[k]][q] -= m_[k] * Real(y[pinned[k]][q] / Real(x[q] - point));
            }
        }
    }

    /// There v / (x - end) is a polynomial. `basis` has the cell's T_k at the points.
    void add_on_own_cell(const std::vector<Pieces<Real>>& y, std::size_t own, const Real& width,
                         const Matrix<Real>& basis, Matrix<Real>& residual) const {
        for (std::size_t k = 0; k < pinned.size(); ++k) {
            std::vector<Real> series(y[pinned[k]].degree + 1, Real(0));
            y[pinned[k]].chebyshev(own, series.data());
            series = quotient_at_end(series, is_left);
            std::vector<Real> quotient(basis.columns(), Real(0));
            combine_rows(basis, series.data(), series.size(), quotient.data());
            const Real half = width / Real(2);
            for (std::size_t q = 0; q < quotient.size(); ++q) {
                residual[pinned[k]][q] -= m_[k] * Real(quotient[q] / half);
            }
        }
    }

private:
    std::vector<Real> m_;
};

}  // namespace layerbound::detail

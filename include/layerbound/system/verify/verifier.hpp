// The proof for one trajectory and one pair of sweeps. It is handed the pieces from left to right,
// and gives bounds only once they reach the right end and a tube has closed on them. Whoever
// chooses the cuts may read the terms and take pieces back, and can change nothing else.
#pragma once

#include <cstddef>
#include <layerbound/system/bound/conclusion.hpp>
#include <layerbound/system/verify/enclosed_terms.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Whether balls in double can hold the models of a certificate. They have room for the defect's
/// own rounding up to 10 digits, and for the residual's series up to degree 36.
inline bool suits_doubles(const SystemCertificate& certificate) {
    constexpr int most_digits = 10;
    constexpr std::size_t highest_degree = 36;
    constexpr std::size_t most_terms = 13;  // of a sweep with that many digits
    return certificate.defect_digits <= most_digits && certificate.degree <= highest_degree &&
           certificate.sweeps[from_left].terms <= most_terms && fast_arithmetic_holds();
}

template <AnyBall Number>
class Verifier {
public:
    /// Pieces that were taken back, with their terms.
    class Shelf {
        friend Verifier;
        Shelf(PieceTerms<Number> terms, std::vector<EnclosedPiece<Number>> pieces)
            : terms_(std::move(terms)), pieces_(std::move(pieces)) {}

        PieceTerms<Number> terms_;
        std::vector<EnclosedPiece<Number>> pieces_;
    };

    /// All arguments must outlive it. Throws `Blocked` if a condition is not defined.
    Verifier(ExactSystem& exact, const ExactCells& cells, const SystemCertificate& certificate)
        : exact_(exact),
          cells_(cells),
          swept_(exact, certificate),
          enclosed_(exact, cells, swept_),
          encloser_(exact, cells, swept_) {
        enclosed_.pieces.reserve(certificate.cuts.size() + 1);
        enclosed_.bound.pieces.reserve(certificate.cuts.size() + 1);
    }
    Verifier(const Verifier&) = delete;
    Verifier& operator=(const Verifier&) = delete;

    [[nodiscard]] const EnclosedTerms<Number>& enclosed() const { return enclosed_; }
    [[nodiscard]] const ExactSweeps<Number>& swept() const { return swept_; }
    [[nodiscard]] const Formula& culprit() const { return encloser_.culprit(); }
    [[nodiscard]] const Tube<Number>& tube() const { return tube_.value(); }

    [[nodiscard]] const Ball& reached() const {
        return enclosed_.pieces.empty() ? exact_.left() : enclosed_.pieces.back().to;
    }

    /// Encloses the piece from where the last one ended. It is kept unless its flaw is fatal.
    PieceReport append(const Ball& to, EndsApart apart, bool in_arb) {
        require_open();
        EnclosedPiece<Number> piece{reached(), to, home_of(to, apart)};
        const PieceReport report =
            encloser_.add_to(enclosed_.bound.pieces, piece, in_arb || std::same_as<Number, Ball>);
        if (report.is_fatal()) {
            enclosed_.bound.pieces.drop_last();
        } else {
            enclosed_.pieces.push_back(std::move(piece));
        }
        return report;
    }

    void drop_last() {
        require_open();
        require_of_certificate(!enclosed_.pieces.empty(), "a piece to take back");
        enclosed_.bound.pieces.drop_last();
        enclosed_.pieces.pop_back();
    }

    Shelf take_all() {
        require_open();
        return {std::exchange(enclosed_.bound.pieces, PieceTerms<Number>(exact_.size)),
                std::exchange(enclosed_.pieces, {})};
    }

    /// Appends one of those again, which must start where the last one ended.
    void put_back(Shelf& shelf, std::size_t k) {
        require_open();
        EnclosedPiece<Number>& piece = shelf.pieces_.at(k);
        require_of_certificate(is_copy(piece.from, reached()) && piece.from < piece.to,
                               "pieces that follow each other");
        enclosed_.bound.pieces.add(shelf.terms_, k);
        enclosed_.pieces.push_back(std::exchange(piece, {}));
    }

    /// Looks for a tube without the nonlinear term. The weights only decide when to give up.
    Closure close(const std::vector<Number>& weights) {
        require_open();
        require_of_certificate(!enclosed_.pieces.empty() && is_copy(reached(), exact_.right()) &&
                                   weights.size() == cells_.cells() * exact_.size,
                               "pieces that cover the interval");
        tube_.emplace(enclosed_.bound, enclosed_.least());
        return linear_ = close_linear(*tube_, weights);
    }

    /// The last call. It widens the terms to the tube's box.
    Conclusion<Number> conclude(const std::vector<Number>& weights) {
        require_of_certificate(tube_ && !std::exchange(is_concluded_, true) &&
                                   weights.size() == cells_.cells() * exact_.size,
                               "a tube to conclude from");
        return detail::conclude(enclosed_, exact_.system, *tube_, linear_, weights);
    }

private:
    /// A tube belongs to the pieces that it was found on.
    void require_open() {
        require_of_certificate(!is_concluded_, "no piece after the conclusion");
        tube_.reset();
    }

    /// The cell and the two steps that hold the next piece.
    [[nodiscard]] PieceHome home_of(const Ball& to, EndsApart apart) const {
        const Ball& from = reached();
        const std::size_t last_step = swept_.sweeps[from_right].steps - 1;
        const PieceHome before =
            enclosed_.pieces.empty() ? PieceHome{0, {0, last_step}} : enclosed_.pieces.back().home;
        const bool is_last = is_copy(to, exact_.right());
        require_of_certificate(from < to && (is_last || radius(to) == Ball(0)),
                               "cuts that are in order");
        const auto holder = [&](const std::vector<Ball>& edges, std::size_t k) {
            k += k + 2 < edges.size() && edges[k + 1] <= from ? 1 : 0;
            require_of_certificate(
                is_last ? k + 2 == edges.size()
                        : (k + 2 == edges.size() ? to < edges[k + 1] : to <= edges[k + 1]),
                "a cut at each node, and wherever two steps meet");
            return k;
        };
        return {
            holder(cells_.nodes(), before.cell),
            {holder(swept_.edges[from_left], before.steps[from_left]),
             last_step - holder(swept_.edges[from_right], last_step - before.steps[from_right])},
            apart};
    }

    ExactSystem& exact_;
    const ExactCells& cells_;
    ExactSweeps<Number> swept_;
    EnclosedTerms<Number> enclosed_;
    PieceEncloser<Number> encloser_;
    std::optional<Tube<Number>> tube_;
    Closure linear_ = Closure::rough;
    bool is_concluded_ = false;
};

}  // namespace layerbound::detail

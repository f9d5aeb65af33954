// Solves the equations for their highest derivatives. A pivot that may vanish is taken only where
// it is a factor of the determinant, so the divisors vanish only where there is no solving at all.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <layerbound/system/problem/words.hpp>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

/// residual = 0.
struct Row {
    Formula residual;
    std::string text;  // the equation that it comes from
};

struct Divisor {
    Formula value;
    std::string role;  // such as "the factor of u''"
};

class Isolation {
public:
    std::map<std::size_t, Formula> values;  // of the highest derivatives, in the lower ones
    std::vector<Divisor> divisors;

    /// `highest` holds as many variables as there are rows. `cure` ends the message for equations
    /// that do not determine them.
    Isolation(Facts& facts, std::vector<Row> rows, const std::vector<Formula>& highest,
              std::string cure)
        : facts_(&facts), rows_(std::move(rows)), cure_(std::move(cure)) {
        for (const Formula& symbol : highest) {
            open_.insert(symbol.node().index);
            names_.emplace(symbol.node().index, symbol.node().text);
        }
        while (!rows_.empty()) {
            const std::vector<Linear> forms = linear_rows();
            if (!eliminate_one(forms)) {
                solve_together(forms);
            }
        }
    }

private:
    /// The minors of n coupled equations number 2^n.
    static constexpr std::size_t most_coupled = 8;

    using Factors = std::map<std::size_t, Formula>;  // by variable; none is known to be zero

    struct Linear {
        std::size_t row;
        Factors factors;
        Formula target;  // what the sum of the factors' terms must be
    };

    std::vector<Linear> linear_rows() {
        std::map<std::size_t, Formula> zeros;
        for (const std::size_t index : open_) {
            zeros.emplace(index, 0);
        }
        std::vector<Linear> forms;
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const Formula& residual = rows_[row].residual;
            if (!facts_->is_affine(residual, open_)) {
                continue;
            }
            Linear form{row, {}, symbolic::negated(facts_->with_values(residual, zeros))};
            for (const std::size_t index : open_in(residual)) {
                facts_->charge(residual);
                if (const Formula factor = partial(residual, index); !facts_->is_zero(factor)) {
                    form.factors.emplace(index, factor);
                }
            }
            if (form.factors.empty()) {
                refuse_singular(rows_[row]);
            }
            forms.push_back(std::move(form));
        }
        return forms;
    }

    Variables open_in(const Formula& formula) {
        Variables found = facts_->variables_in(formula);
        std::erase_if(found, [&](std::size_t index) { return !open_.contains(index); });
        return found;
    }

    bool eliminate_one(const std::vector<Linear>& forms) {
        for (const Linear& form : forms) {
            if (form.factors.size() == 1) {
                eliminate(form, form.factors.begin()->first);
                return true;
            }
        }
        std::map<std::size_t, std::size_t> rows_with;
        for (const Row& row : rows_) {
            for (const std::size_t index : open_in(row.residual)) {
                ++rows_with[index];
            }
        }
        for (const Linear& form : forms) {
            for (const auto& [index, factor] : form.factors) {
                if (rows_with[index] == 1 || facts_->is_nonzero(factor)) {
                    eliminate(form, index);
                    return true;
                }
            }
        }
        return false;
    }

    void eliminate(const Linear& form, std::size_t pivot) {
        Formula target = form.target;
        for (const auto& [index, factor] : form.factors) {
            target = index == pivot ? target : target - factor * variable(index, names_.at(index));
        }
        const Formula& factor = form.factors.at(pivot);
        divisors.push_back({factor, "the factor of " + names_.at(pivot)});
        rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(form.row));
        settle({{pivot, symbolic::has_minus(factor)
                            ? symbolic::negated(target) / symbolic::negated(factor)
                            : target / factor}});
    }

    void settle(const std::map<std::size_t, Formula>& found) {
        for (Row& row : rows_) {
            row.residual = facts_->with_values(row.residual, found);
        }
        for (auto& entry : values) {
            entry.second = facts_->with_values(entry.second, found);
        }
        for (const auto& entry : found) {
            open_.erase(entry.first);
            values.insert(entry);
        }
    }

    /// By Cramer's rule, for all the rows that are linear.
    void solve_together(const std::vector<Linear>& forms) {
        Variables present;
        for (const Linear& form : forms) {
            for (const auto& entry : form.factors) {
                present.insert(entry.first);
            }
        }
        if (present.size() < forms.size()) {
            refuse_singular(rows_[forms.back().row]);
        }
        if (forms.empty() || present.size() > forms.size()) {
            refuse_nonlinear();
        }
        if (forms.size() > most_coupled) {
            throw Unsupported(counted(forms.size(), "highest derivative") +
                              " are coupled by factors that vary, and the limit is " +
                              std::to_string(most_coupled) + "; solve for some of them by hand");
        }
        const Formula whole = determinant(forms, present);
        divisors.push_back({whole, "the determinant of the factors of " + names_of(present)});
        std::map<std::size_t, Formula> found;
        for (const std::size_t index : present) {
            std::vector<Linear> changed = forms;
            for (Linear& form : changed) {
                form.factors.insert_or_assign(index, form.target);
            }
            found.emplace(index, determinant(changed, present) / whole);
        }
        for (std::size_t k = forms.size(); k-- > 0;) {
            rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(forms[k].row));
        }
        settle(found);
    }

    /// By Laplace's expansion, which divides by nothing.
    Formula determinant(const std::vector<Linear>& forms, const Variables& all) {
        std::map<Variables, Formula> minors{{{}, 1}};  // of the last rows, by their columns
        const auto minor_of = [&](const auto& self, const Variables& columns) -> Formula {
            if (!minors.contains(columns)) {
                const Factors& row = forms[forms.size() - columns.size()].factors;
                Formula sum;
                bool adds = true;
                for (const std::size_t column : columns) {
                    if (const auto entry = row.find(column); entry != row.end()) {
                        Variables others = columns;
                        others.erase(column);
                        const Formula term = entry->second * self(self, others);
                        sum = adds ? sum + term : sum - term;
                    }
                    adds = !adds;
                }
                facts_->spend(columns.size());
                minors.emplace(columns, sum);
            }
            return minors.at(columns);
        };
        return minor_of(minor_of, all);
    }

    [[nodiscard]] std::string names_of(const Variables& variables) const {
        std::vector<std::string> words;
        for (const std::size_t index : variables) {
            words.push_back(names_.at(index));
        }
        return joined(words);
    }

    [[noreturn]] void refuse_singular(const Row& row) const {
        throw Unsupported("the equations cannot be solved for " + names_of(open_) + ": in " +
                          row.text + " the factor of each highest derivative is zero, or another " +
                          "equation already gives it; " + cure_);
    }

    [[noreturn]] void refuse_nonlinear() {
        const auto row = std::ranges::find_if(
            rows_, [&](const Row& other) { return !facts_->is_affine(other.residual, open_); });
        if (row == rows_.end()) {
            refuse_singular(rows_.back());
        }
        const std::string names = names_of(open_in(row->residual));
        throw Unsupported("the equation " + row->text + " is not linear in " + names +
                          ", which is of the highest order; solve it for " + names +
                          ", and choose the branch that you mean");
    }

    Facts* facts_;
    std::vector<Row> rows_;
    Variables open_;  // not yet solved for
    std::map<std::size_t, std::string> names_;
    std::string cure_;
};

}  // namespace layerbound::detail::reduction

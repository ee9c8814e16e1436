#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/models/ergm/coefficients.hpp"
#include "daavm/models/ergm/network.hpp"
#include "daavm/models/ergm/user_term.hpp"

namespace daavm {

class Formula;

namespace detail {
struct Expression;
}  // namespace detail

namespace detail::ergm {

/// A formula's terms for one network.
struct BoundFormula {
  TermList terms;
  std::vector<int> free;     ///< Each parameter's statistic, or -1 for those of a curve.
  std::vector<int> offsets;  ///< Those whose coefficient is given.
  std::vector<Curve> curves;
  std::vector<std::string> parameter_names;

  BoundFormula(const Formula& formula, const Network& network);

 private:
  void add(const TermPointer& term, bool offset);
  void add(const Expression& part, const Network& network, bool offset);
};

}  // namespace detail::ergm

/// The terms of a model: text in statnet's syntax, plus any of your own.
class Formula {
 public:
  Formula() = default;

  /// Throws if the text cannot be parsed. Terms and attributes are checked against a network.
  Formula(std::string_view text);
  Formula(const std::string& text) : Formula(std::string_view(text)) {}
  Formula(const char* text) : Formula(std::string_view(text)) {}

  /// The formula with one more statistic at its end.
  template <ErgmTerm T>
  [[nodiscard]] Formula operator+(T term) const {
    Formula sum = *this;
    sum.own_terms_.push_back(std::make_shared<detail::ergm::UserTerm<T>>(std::move(term)));
    return sum;
  }

 private:
  friend struct detail::ergm::BoundFormula;

  std::shared_ptr<const detail::Expression> text_terms_;
  std::vector<detail::ergm::TermPointer> own_terms_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/formula.ipp"
#endif

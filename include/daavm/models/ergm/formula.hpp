#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/models/ergm/catalogue.hpp"
#include "daavm/models/ergm/user_term.hpp"

namespace daavm {

class Formula;

namespace detail::ergm {

/// A formula's terms for one network.
struct BoundFormula {
  TermList terms;
  std::vector<int> free;     ///< The statistics that have a parameter.
  std::vector<int> offsets;  ///< Those whose coefficient is given.

  BoundFormula(const Formula& formula, const Network& network);

 private:
  void add(const TermPointer& term, bool offset) {
    const int first = terms.size();
    check_statistic_count(first + term->shape().names.size());
    terms.add(term);
    for (int at = first; at < terms.size(); ++at) (offset ? offsets : free).push_back(at);
  }

  void add(const Expression& part, const Network& network, bool offset) {
    const auto is_added = [](const Expression& other) { return other.tag == "+"; };
    if (part.kind == Expression::Kind::chain &&
        std::all_of(part.parts.begin() + 1, part.parts.end(), is_added)) {
      for (const Expression& each : part.parts) add(each, network, offset);
    } else if (part.kind == Expression::Kind::call && part.word == "offset") {
      if (part.parts.size() != 1) {
        throw InputError("offset() takes one term; its coefficients go in --offset-coef");
      }
      add(part.parts.front(), network, true);
    } else {
      try {
        add(make_term(part, network), offset);
      } catch (const InputError& error) {
        throw InputError("in the term " + in_quotes(part.source) + ": " + error.what());
      }
    }
  }
};

}  // namespace detail::ergm

/// The terms of a model: text in statnet's syntax, plus any of your own.
class Formula {
 public:
  Formula() = default;

  /// Throws if the text cannot be parsed. Terms and attributes are checked against a network.
  Formula(std::string_view text) : parts_{detail::ergm::ExpressionParser(text).right_hand_side()} {}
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

  std::vector<detail::ergm::Expression> parts_;
  std::vector<detail::ergm::TermPointer> own_terms_;
};

inline detail::ergm::BoundFormula::BoundFormula(const Formula& formula, const Network& network) {
  for (const Expression& part : formula.parts_) add(part, network, false);
  for (const TermPointer& term : formula.own_terms_) add(term, false);
  if (terms.size() == 0) throw InputError("the formula has no term");
}

}  // namespace daavm

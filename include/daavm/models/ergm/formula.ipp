#pragma once

#include <algorithm>

#include "daavm/core/compiled.hpp"
#include "daavm/models/ergm/catalogue.hpp"
#include "daavm/models/ergm/formula.hpp"

namespace daavm {

DAAVM_INLINE Formula::Formula(std::string_view text)
    : text_terms_(std::make_shared<const detail::Expression>(
          detail::right_hand_side(detail::parse_expression(text)))) {}

namespace detail::ergm {

DAAVM_INLINE BoundFormula::BoundFormula(const Formula& formula, const Network& network) {
  if (formula.text_terms_) add(*formula.text_terms_, network, false);
  for (const TermPointer& term : formula.own_terms_) add(term, false);
  if (terms.size() == 0) throw InputError("the formula has no term");
}

DAAVM_INLINE void BoundFormula::add(const TermPointer& term, bool offset) {
  const int first = terms.size();
  check_statistic_count(first + term->shape().names.size());
  terms.add(term);
  for (int at = first; at < terms.size(); ++at) (offset ? offsets : free).push_back(at);
}

DAAVM_INLINE void BoundFormula::add(const Expression& part, const Network& network, bool offset) {
  const auto is_added = [](const Expression& other) { return other.tag == "+"; };
  if (part.kind == Expression::Kind::chain &&
      std::all_of(part.parts.begin() + 1, part.parts.end(), is_added)) {
    for (const Expression& each : part.parts) add(each, network, offset);
  } else if (part.kind == Expression::Kind::call && part.word == "offset") {
    if (part.parts.size() != 1) {
      throw InputError("offset() takes one term; its coefficients go in option `offset_coef`");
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

}  // namespace detail::ergm

}  // namespace daavm

#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/models/ergm/formula.hpp"
#include "daavm/models/ergm/operators.hpp"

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
  terms.add(term);
  check_statistic_count(terms.parameter_count());
  if (const std::string& curve = term->shape().curve; !curve.empty()) {
    if (offset) throw InputError("an offset's decay must be given, with fixed=TRUE");
    curves.push_back({first, terms.size() - first, std::ssize(free)});
    free.insert(free.end(), {-1, -1});
    parameter_names.insert(parameter_names.end(), {curve, curve + ".decay"});
    return;
  }
  for (int at = first; at < terms.size(); ++at) {
    (offset ? offsets : free).push_back(at);
    if (!offset) parameter_names.push_back(terms.names()[at]);
  }
}

DAAVM_INLINE void BoundFormula::add(const Expression& part, const Network& network, bool offset) {
  if (part.is_chain_of("+")) {
    for (const Expression& each : part.parts) add(each, network, offset);
  } else if (part.kind == Expression::Kind::call && part.word == "offset") {
    if (part.parts.size() != 1) {
      throw InputError("offset() takes one term; its coefficients go in option `offset_coef`");
    }
    add(part.parts.front(), network, true);
  } else {
    try {
      const TermList made = terms_of(part, network);
      for (const TermList::Entry& entry : made.entries()) add(entry.term, offset);
    } catch (const InputError& error) {
      throw InputError("in the term " + in_quotes(part.source) + ": " + error.what());
    }
  }
}

}  // namespace detail::ergm

}  // namespace daavm

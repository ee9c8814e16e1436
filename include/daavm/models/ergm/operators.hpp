#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/catalogue.hpp"
#include "daavm/models/ergm/terms/subgraph.hpp"

// From a formula's tree to its terms: sums, interactions, F() and S().

namespace daavm::detail::ergm {

inline TermList terms_of(const Expression& part, const Network& network);

inline void append(TermList& terms, const TermList& more) {
  for (const TermList::Entry& entry : more.entries()) terms.add(entry.term);
  check_statistic_count(terms.parameter_count());
}

inline const Expression& formula_argument(const TermCall& call, const std::string& parameter) {
  const Expression& given = call.expression(parameter);
  if (given.kind != Expression::Kind::prefix || given.word != "~") {
    throw InputError(in_quotes(parameter) + " must be a formula that starts with '~'");
  }
  return given.parts.front();
}

inline TermList cut_terms(const TermCall& call, const Network& part, Cut cut) {
  const auto shared = std::make_shared<const Cut>(std::move(cut));
  const TermList inner = terms_of(formula_argument(call, "formula"), part);
  TermList terms;
  for (const TermList::Entry& entry : inner.entries()) terms.add(on_subgraph(entry.term, shared));
  return terms;
}

/// Keeps the dyads where one statistic is not zero, is zero (after `!`), or passes a comparison.
inline TermList filtered_terms(const TermCall& call) {
  const Expression* test = &formula_argument(call, "filter");
  Cut cut{.prefix = "F(" + coefficient_label(*test) + ")~",
          .passes = [](double value) { return value != 0; },
          .number = std::vector<Node>(static_cast<std::size_t>(call.graph().nodes())),
          .nodes = call.graph().nodes()};
  std::iota(cut.number.begin(), cut.number.end(), 0);
  if (test->kind == Expression::Kind::prefix && test->word == "!") {
    cut.passes = [](double value) { return value == 0; };
    test = test->parts.data();
  } else if (test->kind == Expression::Kind::chain && test->parts.size() == 2 &&
             Evaluator::is_comparison(test->parts[1].tag)) {
    const Value other = Evaluator{}(test->parts[1]);
    if (other.numbers.size() != 1) throw InputError("a filter is compared with one number");
    cut.passes = [sign = test->parts[1].tag, limit = other.numbers[0]](double value) {
      return Evaluator::compare(sign, value < limit, value == limit);
    };
    test = test->parts.data();
  }
  cut.filter = terms_of(*test, call.network());
  if (cut.filter.size() != 1 || !cut.filter.independent()) {
    throw InputError("the filter must be one dyad-independent statistic");
  }
  return cut_terms(call, call.network(), std::move(cut));
}

inline TermList induced_terms(const TermCall& call) {
  if (call.expression("attrs").is_chain_of("~")) {
    throw InputError("a subgraph between two sets of nodes is not supported");
  }
  const auto [name, chosen] = call.attribute("attrs");
  if (chosen.type != Value::Type::logical) {
    throw InputError(in_quotes(name) + " must be TRUE or FALSE at each node");
  }
  Cut cut{.prefix = "S(" + name + ")~"};
  std::vector<Node> kept;
  for (Node node = 0; node < call.graph().nodes(); ++node) {
    cut.number.push_back(chosen.numbers[node] != 0 ? cut.nodes++ : -1);
    if (cut.number.back() >= 0) kept.push_back(node);
  }
  return cut_terms(call, NetworkAccess::induced(call.network(), kept), std::move(cut));
}

inline TermList chained_terms(const Expression& chain, const Network& network) {
  const bool crossed = chain.is_chain_of("*");
  const bool added = chain.is_chain_of("+");
  if (!crossed && !added && !chain.is_chain_of(":")) {
    throw InputError("terms can only be added with '+', or made to interact with ':' and '*'");
  }
  TermList terms = terms_of(chain.parts.front(), network);
  for (std::size_t at = 1; at < chain.parts.size(); ++at) {
    const TermList next = terms_of(chain.parts[at], network);
    TermList product;
    if (!added) product.add(interaction(terms, next, network.graph().nodes()));
    if (added || crossed) append(terms, next);
    if (!added && !crossed) terms = {};
    append(terms, product);
  }
  return terms;
}

inline TermList terms_of(const Expression& part, const Network& network) {
  if (part.kind == Expression::Kind::chain) return chained_terms(part, network);
  if (part.kind == Expression::Kind::prefix) throw InputError("terms can only be added with '+'");
  if (part.kind != Expression::Kind::name && part.kind != Expression::Kind::call) {
    throw InputError("this is a value, not a term");
  }
  if (part.word == "offset") throw InputError("offset() must stand outside any operator");
  if (part.word == "F") return filtered_terms({part, {"formula", "filter"}, network});
  if (part.word == "S") return induced_terms({part, {"formula", "attrs"}, network});
  TermList terms;
  for (const TermPointer& term : make_terms(part, network)) {
    if (!term->shape().names.empty()) terms.add(term);
  }
  return terms;
}

}  // namespace daavm::detail::ergm

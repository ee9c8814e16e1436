#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "daavm/models/ergm/terms/degree_terms.hpp"
#include "daavm/models/ergm/terms/edgecov.hpp"
#include "daavm/models/ergm/terms/node_terms.hpp"
#include "daavm/models/ergm/terms/pair_terms.hpp"
#include "daavm/models/ergm/terms/partner_terms.hpp"
#include "daavm/models/ergm/terms/reciprocity_terms.hpp"
#include "daavm/models/ergm/terms/triangle_terms.hpp"

namespace daavm::detail::ergm {

/// Every term that a formula can name.
inline std::vector<TermKind> catalogue() {
  std::vector<TermKind> all;
  for (const auto family : {node_terms, pair_terms, edgecov_terms, degree_terms, reciprocity_terms,
                            partner_terms, triangle_terms}) {
    const std::vector<TermKind> kinds = family();
    all.insert(all.end(), kinds.begin(), kinds.end());
  }
  return all;
}

inline TermPointer make_term(const Expression& call, const Network& network) {
  if (call.kind == Expression::Kind::chain || call.kind == Expression::Kind::prefix) {
    throw InputError("terms can only be added with '+'; interactions are not supported");
  }
  if (call.kind != Expression::Kind::name && call.kind != Expression::Kind::call) {
    throw InputError("this is a value, not a term");
  }
  const std::vector<TermKind> kinds = catalogue();
  const auto kind = std::ranges::find(kinds, call.word, &TermKind::name);
  if (kind == kinds.end()) {
    std::vector<std::string> known{"offset"};
    for (const TermKind& other : kinds) known.push_back(other.name);
    throw InputError("there is no term " + in_quotes(call.word) + suggest_name(call.word, known));
  }
  if (kind->graphs == Graphs::directed && !network.graph().directed()) {
    throw InputError(
        "it needs a directed network; if the edges have a direction, use option `directed`");
  }
  if (kind->graphs == Graphs::undirected && network.graph().directed()) {
    throw InputError("it needs an undirected network; a directed one has in and out forms, such " +
                     std::string("as idegree, ostar and gwidegree"));
  }
  return kind->make(TermCall(call, kind->parameters, network));
}

}  // namespace daavm::detail::ergm

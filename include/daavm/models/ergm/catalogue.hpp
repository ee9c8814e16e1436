#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/models/ergm/terms/degree_terms.hpp"
#include "daavm/models/ergm/terms/difference_terms.hpp"
#include "daavm/models/ergm/terms/edgecov.hpp"
#include "daavm/models/ergm/terms/mixing.hpp"
#include "daavm/models/ergm/terms/node_terms.hpp"
#include "daavm/models/ergm/terms/pair_terms.hpp"
#include "daavm/models/ergm/terms/partner_terms.hpp"
#include "daavm/models/ergm/terms/path_terms.hpp"
#include "daavm/models/ergm/terms/reciprocity_terms.hpp"
#include "daavm/models/ergm/terms/triad_terms.hpp"
#include "daavm/models/ergm/terms/triangle_terms.hpp"
#include "daavm/models/ergm/terms/two_mode_match.hpp"

namespace daavm::detail::ergm {

/// Every term that a formula can name.
inline const std::vector<TermKind>& catalogue() {
  static const std::vector<TermKind> known = [] {
    std::vector<TermKind> all;
    for (const auto family : {node_terms, pair_terms, mixing_terms, difference_terms, edgecov_terms,
                              degree_terms, reciprocity_terms, partner_terms, triangle_terms,
                              triad_terms, path_terms, two_mode_match_terms}) {
      const std::vector<TermKind> kinds = family();
      all.insert(all.end(), kinds.begin(), kinds.end());
    }
    return all;
  }();
  return known;
}

/// A near spelling of one of these would mean something else, so none is offered.
inline bool is_statnet_only(const std::string& name) {
  constexpr std::string_view names =
      " atleast atmost attrcov b1covrange b1factordistinct b1mindegree b1starmix b1twostar "
      "b2covrange b2factordistinct b2mindegree b2starmix b2twostar coincidence cyclicalweights "
      "degcor degcrossprod degreepopularity equalto greaterthan hamming hammingmix "
      "idegreepopularity ininterval localtriangle nodecovar nodecovrange nodefactordistinct "
      "nodeicovar nodeicovrange nodeifactordistinct nodeocovar nodeocovrange nodeofactordistinct "
      "nodesqrtcovar nonzero odegreepopularity smallerthan sum transitiveweights tripercent B "
      "Curve "
      "Exp For I Label Log N NodematchFilter Offset Parametrise Parametrize Prod Proj1 Proj2 "
      "Project Sum Symmetrize ";
  return names.find(" " + name + " ") != std::string_view::npos;
}

inline void require_graph(Graphs wanted, const Network& network) {
  const bool directed = network.graph().directed();
  const bool two_mode = network.first_mode() > 0;
  if (wanted == Graphs::directed && !directed) {
    throw InputError(two_mode ? "it needs a directed network; a two-mode one has b1 and b2 forms"
                              : "it needs a directed network; if the edges have a direction, use "
                                "option `directed`");
  }
  if (wanted == Graphs::undirected && directed) {
    throw InputError("it needs an undirected network; a directed one has in and out forms, such " +
                     std::string("as idegree, ostar and gwidegree"));
  }
  if (wanted == Graphs::one_mode && two_mode) {
    throw InputError("a two-mode network has no triangles; see cycle(4), gwb1dsp and gwb2dsp");
  }
  if ((wanted == Graphs::first_mode || wanted == Graphs::second_mode) && !two_mode) {
    throw InputError("it needs a two-mode network; use option `bipartite`");
  }
}

inline std::vector<TermPointer> make_terms(const Expression& named, const Network& network) {
  const std::vector<TermKind>& kinds = catalogue();
  const auto kind = std::ranges::find(kinds, named.word, &TermKind::name);
  if (kind == kinds.end()) {
    if (is_statnet_only(named.word)) {
      throw InputError(in_quotes(named.word) + " is a term of statnet's that daavm lacks");
    }
    std::vector<std::string> known{"offset"};
    for (const TermKind& other : kinds) known.push_back(other.name);
    throw InputError("there is no term " + in_quotes(named.word) + suggest_name(named.word, known));
  }
  require_graph(kind->graphs, network);
  const Ends mode = kind->graphs == Graphs::first_mode    ? Ends::sender
                    : kind->graphs == Graphs::second_mode ? Ends::receiver
                                                          : Ends::both;
  const TermCall call = TermCall(named, kind->parameters, network).over(mode);
  return kind->make != nullptr ? std::vector{kind->make(call)} : kind->make_several(call);
}

}  // namespace daavm::detail::ergm

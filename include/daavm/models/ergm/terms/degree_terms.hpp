#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/terms/degree_sum.hpp"
#include "daavm/models/ergm/terms/node_terms.hpp"

// The terms on degrees. The sender's and receiver's forms serve the two modes too.

namespace daavm::detail::ergm {

inline TermPointer degree_sum(const TermCall& call, NamedWeights named, Ends ends) {
  return std::make_shared<DegreeSum>(std::move(named), ends, call.network().first_mode());
}

/// statnet has a dot before the level in the `degree` terms; the one-mode ones keep their released
/// spelling, which has none.
inline TermPointer degree_sum_by(const TermCall& call, NamedWeights named, Ends ends,
                                 const Factor& factor) {
  if (!named.curve.empty()) throw InputError("with 'attr' the decay must be fixed, as in statnet");
  check_statistic_count(named.names.size() * factor.labels.size());
  const bool dotted = call.mode() != Ends::both && call.name().ends_with("degree");
  std::vector<std::string> names;
  for (const std::string& suffix : factor.names("." + factor.name + (dotted ? "." : ""))) {
    for (const std::string& name : named.names) names.push_back(name + suffix);
  }
  named.names = std::move(names);
  return std::make_shared<DegreeSum>(std::move(named), ends, call.network().first_mode(),
                                     Grouping::by_level, factor.codes);
}

inline TermPointer degree_sum_within(const TermCall& call, NamedWeights named, Ends ends,
                                     const std::string& parameter, const std::string& joint) {
  const Factor factor = call.over(Ends::both).factor(parameter);
  for (std::string& name : named.names) name += joint + factor.name;
  return std::make_shared<DegreeSum>(std::move(named), ends, call.network().first_mode(),
                                     Grouping::within, factor.codes);
}

/// As the arguments `by` and `homophily` say.
inline TermPointer grouped_degree_sum(const TermCall& call, NamedWeights named, Ends ends) {
  if (!call.has("by")) return degree_sum(call, std::move(named), ends);
  if (call.flag("homophily")) {
    return degree_sum_within(call, std::move(named), ends, "by", ".homophily.");
  }
  return degree_sum_by(call, std::move(named), ends, call.factor("by"));
}

inline std::string degree_prefix(const TermCall& call, Ends ends) {
  if (ends == Ends::both) return "";
  if (call.graph().directed()) return ends == Ends::sender ? "o" : "i";
  return ends == Ends::sender ? "b1" : "b2";
}

template <Ends ends>
TermPointer make_degree(const TermCall& call) {
  const std::string name = call.has("by") ? degree_prefix(call, ends) + "deg" : call.name();
  return grouped_degree_sum(call, {name, call.counts("d", 0), Weight::exactly}, ends);
}

template <Ends ends>
TermPointer make_degree_range(const TermCall& call) {
  const std::vector<int> from = call.counts("from", 0);
  const Value to = call.has("to") ? call.value("to") : Value::number(infinity);
  if (to.type != Value::Type::number ||
      (to.size() != 1 && from.size() != 1 && to.size() != from.size())) {
    throw InputError("'to' must be one number, or one for each of 'from'");
  }
  NamedWeights named;
  std::vector<Weight> each;
  check_statistic_count(to.size());
  for (std::size_t at = 0; at < std::max(from.size(), to.size()); ++at) {
    const int low = from[at % from.size()];
    const double end = to.numbers[at % to.size()];
    if (!(low < end)) throw InputError("'from' must be less than 'to'");
    named.names.push_back(degree_prefix(call, ends) + "deg" + std::to_string(low) +
                          (end > call.graph().nodes() ? "+" : "to" + to_text(end, 15)));
    each.push_back(Weight::between(low, end));
  }
  named.weights = Weights(std::move(each));
  return grouped_degree_sum(call, std::move(named), ends);
}

template <Ends ends>
TermPointer make_stars(const TermCall& call) {
  const NamedWeights named(call.name(), call.counts("k", 1), Weight::subsets);
  return call.has("attr") ? degree_sum_within(call, named, ends, "attr", ".")
                          : degree_sum(call, named, ends);
}

template <Ends ends>
TermPointer make_gwdegree(const TermCall& call) {
  const std::string fixed =
      "gw" + degree_prefix(call, ends) + "deg" + (call.has("attr") ? "" : ".fixed.");
  const NamedWeights named = geometric_weights(call, fixed, call.name(), call.name());
  return call.has("attr") ? degree_sum_by(call, named, ends, call.factor("attr"))
                          : degree_sum(call, named, ends);
}

[[gnu::cold]] inline TermPointer make_alternating_stars(const TermCall& call) {
  if (!call.flag("fixed")) {
    throw InputError("as in statnet, it needs fixed=TRUE; gwdegree can estimate its decay");
  }
  const double lambda = call.number("lambda");
  if (lambda < 1) throw InputError("'lambda' must be at least 1");
  return degree_sum(call, {"altkstar." + to_text(lambda, 15), Weight::alternating(lambda)},
                    Ends::both);
}

template <Ends ends>
TermPointer make_popularity(const TermCall& call) {
  return degree_sum(call, {call.name(), Weight::power(1.5)}, ends);
}

template <Ends ends>
TermPointer make_concurrent(const TermCall& call) {
  const Weight weight = call.name().ends_with("ties") ? Weight::beyond(1) : Weight::at_least(2);
  return grouped_degree_sum(call, {call.name(), weight}, ends);
}

[[gnu::cold]] inline TermPointer make_isolates(const TermCall& call) {
  return degree_sum(call, {"isolates", Weight::exactly(0)}, Ends::both);
}

/// The terms that each kind of degree has, under its prefix.
template <Ends ends>
void add_degree_terms(std::vector<TermKind>& kinds, const std::string& prefix, Graphs graphs) {
  const bool two_mode = prefix.starts_with('b');
  std::vector<std::string> degree{"d", "by", "homophily", "levels"};
  if (two_mode) std::erase(degree, "homophily");
  kinds.push_back({prefix + "degree", graphs, degree, make_degree<ends>});
  kinds.push_back({prefix + "degrange",
                   graphs,
                   {"from", "to", "by", "homophily", "levels"},
                   make_degree_range<ends>});
  kinds.push_back({(prefix.empty() ? "k" : prefix) + "star",
                   graphs,
                   {"k", "attr", "levels"},
                   make_stars<ends>});
  kinds.push_back({"gw" + prefix + "degree",
                   graphs,
                   {"decay", "fixed", "attr", "cutoff", "levels"},
                   make_gwdegree<ends>});
  if (!two_mode) kinds.push_back({prefix + "degree1.5", graphs, {}, make_popularity<ends>});
  if (graphs != Graphs::directed) {
    kinds.push_back({prefix + "concurrent", graphs, {"by", "levels"}, make_concurrent<ends>});
  }
}

[[gnu::cold]] inline std::vector<TermKind> degree_terms() {
  std::vector<TermKind> kinds{
      {"isolates", Graphs::any, {}, make_isolates},
      {"concurrentties", Graphs::undirected, {"by", "levels"}, make_concurrent<Ends::both>},
      {"altkstar", Graphs::undirected, {"lambda", "fixed"}, make_alternating_stars},
  };
  add_degree_terms<Ends::both>(kinds, "", Graphs::undirected);
  add_degree_terms<Ends::sender>(kinds, "o", Graphs::directed);
  add_degree_terms<Ends::receiver>(kinds, "i", Graphs::directed);
  add_degree_terms<Ends::sender>(kinds, "b1", Graphs::first_mode);
  add_degree_terms<Ends::receiver>(kinds, "b2", Graphs::second_mode);
  return kinds;
}

}  // namespace daavm::detail::ergm

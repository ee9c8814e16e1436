#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"

namespace daavm::detail::ergm {

/// A sparse covariate lists its dyads as near ones, so it adds nothing at a far dyad.
class EdgeCovariate final : public Term {
 public:
  EdgeCovariate(const std::string& name, std::shared_ptr<const DyadValues> values, bool sparse)
      : Term({.names = {name},
              .independent = true,
              .tabulated = false,
              .listed = sparse ? values : nullptr,
              .opaque = !sparse}),
        values_(std::move(values)) {
    if (sparse) return;
    far_ = {value(0, 1), value(0, 1)};
    const auto widen = [&](double x) { far_ = {std::min(far_.low, x), std::max(far_.high, x)}; };
    for (const auto& row : *values_) {
      if (row.size() + 1 < values_->size()) widen(0);
      for (const auto& entry : row) widen(entry.second);
    }
  }

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    changes.add(0, value(from, to));
  }

  [[nodiscard]] double most(Coefficients theta, KeyRange, KeyRange) const override {
    return theta[0] * (theta[0] > 0 ? far_.high : far_.low);
  }

  void digest(Hash& hash) const override {
    Term::digest(hash);
    for (const auto& row : *values_) {
      for (const auto& entry : row) hash.add(entry.first).add(entry.second);
      hash.add(row.size());
    }
  }

  [[nodiscard]] double value(Node from, Node to) const {
    const auto& row = (*values_)[from];
    if (row.size() + 1 == values_->size()) return row[to > from ? to - 1 : to].second;
    const auto found = std::ranges::lower_bound(row, to, {}, &std::pair<Node, double>::first);
    return found != row.end() && found->first == to ? found->second : 0;
  }

 private:
  std::shared_ptr<const DyadValues> values_;
  KeyRange far_;
};

/// The sums of a covariate over the pairs that are tied both ways, only from the later node to the
/// earlier, and only from the earlier to the later: statnet's order. It is read above the diagonal.
class DyadCovariate final : public Term {
 public:
  DyadCovariate(const std::string& name, const std::shared_ptr<const DyadValues>& values)
      : Term({.names = {name + ".mutual", name + ".utri", name + ".ltri"},
              .tabulated = false,
              .opaque = true}),
        covariate_(name, values, false) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    const double value = covariate_.value(std::min(from, to), std::max(from, to));
    if (graph.has_edge(to, from)) {
      changes.add(0, value);
      changes.add(to < from ? 2 : 1, -value);
    } else {
      changes.add(from < to ? 2 : 1, value);
    }
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    count_by_growing(graph, sums, space);
  }

  void fold(Coefficients theta, Tables& tables) const override {
    tables.slack += std::max(covariate_.most(theta.subspan(1), {}, {}),
                             covariate_.most(theta.subspan(2), {}, {}));
  }

  void digest(Hash& hash) const override { covariate_.digest(hash); }

 private:
  EdgeCovariate covariate_;
};

/// The covariate's name may stand bare, as that of an R matrix does.
[[gnu::cold]] inline TermPointer make_edgecov(const TermCall& call) {
  const Expression& given = call.expression("x");
  const std::string name = given.kind == Expression::Kind::name ? given.word : call.text("x", "");
  std::shared_ptr<const DyadValues> values = NetworkAccess::dyad_attribute(call.network(), name);
  const std::string label = call.name() + "." + call.text("attrname", name);
  if (call.name() == "dyadcov" && call.graph().directed()) {
    return std::make_shared<DyadCovariate>(label, values);
  }
  std::size_t listed = 0;
  for (const auto& row : *values) listed += row.size();
  const bool sparse = 8 * listed < values->size() * values->size();
  return std::make_shared<EdgeCovariate>(label, std::move(values), sparse);
}

[[gnu::cold]] inline std::vector<TermKind> edgecov_terms() {
  return {{"edgecov", Graphs::any, {"x", "attrname"}, make_edgecov},
          {"dyadcov", Graphs::any, {"x", "attrname"}, make_edgecov}};
}

}  // namespace daavm::detail::ergm

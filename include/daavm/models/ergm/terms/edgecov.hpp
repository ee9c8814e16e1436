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

 private:
  [[nodiscard]] double value(Node from, Node to) const {
    const auto& row = (*values_)[from];
    if (row.size() + 1 == values_->size()) return row[to > from ? to - 1 : to].second;
    const auto found = std::ranges::lower_bound(row, to, {}, &std::pair<Node, double>::first);
    return found != row.end() && found->first == to ? found->second : 0;
  }

  std::shared_ptr<const DyadValues> values_;
  KeyRange far_;
};

/// The covariate's name may stand bare, as that of an R matrix does.
inline TermPointer make_edgecov(const TermCall& call) {
  const Expression& given = call.expression("x");
  const std::string name = given.kind == Expression::Kind::name ? given.word : call.text("x", "");
  std::shared_ptr<const DyadValues> values = NetworkAccess::dyad_attribute(call.network(), name);
  std::size_t listed = 0;
  for (const auto& row : *values) listed += row.size();
  const bool sparse = 8 * listed < values->size() * values->size();
  return std::make_shared<EdgeCovariate>("edgecov." + call.text("attrname", name),
                                         std::move(values), sparse);
}

inline std::vector<TermKind> edgecov_terms() {
  return {{"edgecov", Graphs::any, {"x", "attrname"}, make_edgecov}};
}

}  // namespace daavm::detail::ergm

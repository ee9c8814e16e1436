#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/ergm/dependence.hpp"
#include "daavm/models/ergm/finite_part.hpp"

namespace daavm::detail::ergm {

/// Finds the statistics for which every dyad pulls one way, and drops the dyads that change them.
/// False if there is none.
inline bool settle_extremes(DyadGroups& groups, const CoefficientLayout& layout, Vector& limits) {
  std::vector<bool> pulled_up(layout.fixed.size());
  std::vector<bool> pulled_down(layout.fixed.size());
  for (const DyadGroups::Group& group : groups.groups()) {
    for (const Change& change : groups.changes(group)) {
      if (group.edges > 0) (change.value > 0 ? pulled_up : pulled_down)[change.statistic] = true;
      if (group.edges < group.dyads) {
        (change.value > 0 ? pulled_down : pulled_up)[change.statistic] = true;
      }
    }
  }
  std::vector<bool> extreme(layout.fixed.size());
  for (Index at = 0; at < limits.size(); ++at) {
    const int statistic = layout.free[at];
    extreme[statistic] = pulled_up[statistic] != pulled_down[statistic];
    if (extreme[statistic]) limits[at] = pulled_up[statistic] ? infinity : -infinity;
  }
  DyadGroups kept;
  for (const DyadGroups::Group& group : groups.groups()) {
    const auto settles = [&](const Change& change) { return extreme[change.statistic]; };
    if (std::ranges::none_of(groups.changes(group), settles)) {
      kept.add(groups.changes(group), group.edges, group.dyads);
    }
  }
  groups = std::move(kept);
  return std::count(extreme.begin(), extreme.end(), true) > 0;
}

DAAVM_INLINE FinitePart finite_part(const PseudoLikelihood& whole) {
  const CoefficientLayout& layout = whole.layout();
  Vector limits = Vector::Constant(std::ssize(layout.free), not_a_number);
  DyadGroups groups = whole.groups();
  while (settle_extremes(groups, layout, limits)) continue;

  ChangeProducts products(layout);
  for (const DyadGroups::Group& group : groups.groups()) products.add(groups.changes(group));
  std::vector<int> kept;
  for (int at = 0; at < limits.size(); ++at) {
    if (products.varies(at)) kept.push_back(at);
  }
  for (std::vector<int> related; !(related = products.related(kept)).empty();) {
    std::erase(kept, related.back());
  }
  CoefficientLayout rest{{}, layout.fixed};
  for (const int at : kept) rest.free.push_back(layout.free[at]);
  return {limits, {kept.begin(), kept.end()}, {std::move(groups), std::move(rest)}};
}

}  // namespace daavm::detail::ergm

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/models/ergm/changes.hpp"
#include "daavm/models/ergm/coefficients.hpp"

namespace daavm::detail::ergm {

/// The dyads of a graph, grouped by their change statistics.
class DyadGroups {
 public:
  struct Group {
    std::size_t begin = 0;
    std::size_t end = 0;
    double edges = 0;
    double dyads = 0;
  };

  /// False if the far dyads were of so many kinds that a sample stands for them.
  bool exact = true;

  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] std::span<const Change> changes(const Group& group) const {
    return std::span(changes_).subspan(group.begin, group.end - group.begin);
  }

  void add(std::span<const Change> row, double edges, double dyads) {
    if (2 * groups_.size() >= slots_.size()) {
      slots_.assign(std::max<std::size_t>(64, 2 * slots_.size()), 0);
      for (std::uint32_t number = 0; const Group& group : groups_) slot(changes(group)) = ++number;
    }
    std::uint32_t& number = slot(row);
    if (number == 0) {
      groups_.push_back({changes_.size(), changes_.size() + row.size()});
      changes_.insert(changes_.end(), row.begin(), row.end());
      number = static_cast<std::uint32_t>(groups_.size());
    }
    groups_[number - 1].edges += edges;
    groups_[number - 1].dyads += dyads;
  }

 private:
  std::uint32_t& slot(std::span<const Change> row) {
    Hash hash;
    for (const Change& change : row) hash.add(change.statistic).add(change.value);
    for (std::size_t at = hash.value();; ++at) {
      std::uint32_t& number = slots_[at & (slots_.size() - 1)];
      if (number == 0 || std::ranges::equal(changes(groups_[number - 1]), row)) return number;
    }
  }

  std::vector<Group> groups_;
  std::vector<Change> changes_;
  std::vector<std::uint32_t> slots_;  ///< Open addressing; a group's number from 1, or 0.
};

/// The change in the log odds for each parameter: `changes` carried through the slopes.
inline void by_parameter(std::span<const Change> changes, const std::vector<Slope>& slopes,
                         Changes& row) {
  row.entries.clear();
  for (const Change& change : changes) {
    const Slope& slope = slopes[change.statistic];
    if (slope.parameter < 0) continue;
    row.add_piece(static_cast<int>(slope.parameter), slope.own * change.value);
    row.add_piece(static_cast<int>(slope.parameter) + 1, slope.by_decay * change.value);
  }
}

}  // namespace daavm::detail::ergm

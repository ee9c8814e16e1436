#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "daavm/models/ergm/graph.hpp"

namespace daavm::detail::ergm {

struct Change {
  int statistic = 0;
  double value = 0;
  bool operator==(const Change&) const = default;
};

/// The statistics that adding one edge changes, and a thread's space for working them out.
struct Changes {
  std::vector<Change> entries;  ///< Those that do not change are left out.
  int first = 0;                ///< Where the statistics of the term now adding to it begin.
  std::vector<Edge> edges;      ///< Of the graph that is being counted.
  std::map<const void*, Graph> subgraphs;  ///< Empty ones, for the terms that cut out a part.

  void add(int statistic, double value) {
    if (value != 0) entries.push_back({first + statistic, value});
  }

  /// For a change that comes in pieces. `tidy` follows the last.
  void add_piece(int statistic, double value) {
    if (value == 0) return;
    for (auto entry = entries.rbegin(); entry != entries.rend() && entry->statistic >= first;
         ++entry) {
      if (entry->statistic != first + statistic) continue;
      entry->value += value;
      return;
    }
    entries.push_back({first + statistic, value});
  }

  /// Gives equal changes equal entries, so that their dyads can be grouped.
  void tidy() {
    auto own = entries.end();
    while (own != entries.begin() && own[-1].statistic >= first) --own;
    if (entries.end() - own > 1) std::ranges::sort(own, entries.end(), {}, &Change::statistic);
    const auto cancelled = [](const Change& entry) { return entry.value == 0; };
    entries.erase(std::remove_if(own, entries.end(), cancelled), entries.end());
  }
};

}  // namespace daavm::detail::ergm

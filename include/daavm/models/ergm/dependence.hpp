#pragma once

#include <algorithm>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/ergm/dyad_grouper.hpp"

// Finds statistics that are linear functions of each other on every graph. A statistic that only
// happens to be constant or redundant at the data is no error, as the posterior still exists.

namespace daavm::detail::ergm {

/// The cross-products of change statistics, by parameter. A curve counts as its statistic at one
/// decay.
class ChangeProducts {
 public:
  explicit ChangeProducts(const CoefficientLayout& layout)
      : slopes_(layout.slopes(layout.origin())),
        sums_(Matrix::Zero(std::ssize(layout.free), std::ssize(layout.free))) {}

  void add(std::span<const Change> changes) {
    by_parameter(changes, slopes_, row_);
    for (const Change& row : row_.entries) {
      for (const Change& column : row_.entries) {
        sums_(column.statistic, row.statistic) += row.value * column.value;
      }
    }
  }

  [[nodiscard]] bool varies(int parameter) const { return sums_(parameter, parameter) > 0; }

  /// The first set among `statistics` with a linear relation, or none. A Cholesky factor grows a
  /// column at a time, until one has nothing left that is its own.
  [[nodiscard]] std::vector<int> related(std::vector<int> statistics) const {
    std::erase_if(statistics, [&](int at) { return !varies(at); });
    const Index size = std::ssize(statistics);
    const auto scale = [&](Index at) { return std::sqrt(sums_(statistics[at], statistics[at])); };
    Matrix factor(size, size);
    for (Index next = 0; next < size; ++next) {
      double* const column = &factor(0, next);
      for (Index at = 0; at < next; ++at) {
        const double product = sums_(statistics[at], statistics[next]) / scale(at) / scale(next);
        column[at] = (product - std::inner_product(column, column + at, &factor(0, at), 0.0)) /
                     factor(at, at);
      }
      const double own = 1 - std::inner_product(column, column + next, column, 0.0);
      if (own > 1e-12) {
        column[next] = std::sqrt(own);
        continue;
      }
      std::vector<int> found{statistics[next]};
      for (Index at = next - 1; at >= 0; --at) {
        const double weight = column[at] / factor(at, at);
        for (Index row = 0; row < at; ++row) column[row] -= weight * factor(row, at);
        if (std::abs(weight) > 1e-6) found.insert(found.begin(), statistics[at]);
      }
      return found;
    }
    return {};
  }

 private:
  std::vector<Slope> slopes_;
  Changes row_;
  Matrix sums_;
};

/// Adds the changes met while a few random sets of nodes fill up with edges.
inline void add_other_graphs(const TermList& terms, const Graph& like, const SampleSpace& space,
                             ChangeProducts& products) {
  Rng rng;
  const auto below = [&](std::size_t end) {
    return boost::random::uniform_int_distribution<std::size_t>(0, end - 1)(rng);
  };
  Changes changes;
  Graph graph(like.nodes(), like.directed());
  for (int round = 0; round < 16; ++round) {
    std::vector<Node> nodes;
    std::vector<Node> pool;
    const double group = space.group.empty() ? 0 : space.group[below(space.group.size())];
    for (Node node = 0; node < like.nodes(); ++node) {
      if (space.group.empty() || space.group[node] == group) pool.push_back(node);
    }
    // Each mode gets its turn, however few its nodes.
    const auto first =
        static_cast<std::size_t>(std::ranges::lower_bound(pool, space.first_mode) - pool.begin());
    while (std::ssize(nodes) < std::min<Index>(std::ssize(pool), 10 + 2 * round)) {
      const bool from_first = first > 0 && (first == pool.size() || below(2) == 0);
      const Node node = pool[from_first ? below(first) : first + below(pool.size() - first)];
      if (std::ranges::count(nodes, node) == 0) nodes.push_back(node);
    }
    std::vector<Edge> dyads;
    for (const Node from : nodes) {
      for (const Node to : nodes) {
        if (!space.is_free(from, to) || (!like.directed() && from > to)) continue;
        dyads.push_back({from, to});
        std::swap(dyads.back(), dyads[below(dyads.size())]);
      }
    }
    for (const Edge& dyad : dyads) {
      terms.change(graph, dyad.from, dyad.to, changes);
      products.add(changes.entries);
      graph.add_edge(dyad.from, dyad.to);
    }
    for (const Edge& dyad : dyads) graph.remove_edge(dyad.from, dyad.to);
  }
}

/// Refuses a term that fixed degrees leave no room to vary.
inline void require_varying_statistics(const TermList& terms, const CoefficientLayout& layout,
                                       const SampleSpace& space) {
  const std::vector<Slope> slopes = layout.slopes(layout.origin());
  for (const TermList::Entry& entry : terms.entries()) {
    const TermShape& shape = entry.term->shape();
    if (!shape.set_by_degrees || slopes[entry.first].parameter < 0) continue;
    if (has_sender(*shape.set_by_degrees) && !space.fixes_out) continue;
    if (has_receiver(*shape.set_by_degrees) && !space.fixes_in) continue;
    throw InputError((shape.curve.empty() ? shape.names.front() : shape.curve) +
                     " cannot vary while the constraints fix those degrees; remove it");
  }
}

inline void require_independent_statistics(const TermList& terms, const CoefficientLayout& layout,
                                           const std::vector<std::string>& parameters,
                                           const Graph& graph, const SampleSpace& space,
                                           const DyadGroups& groups) {
  std::vector<int> all(parameters.size());
  std::iota(all.begin(), all.end(), 0);
  ChangeProducts products(layout);
  for (const DyadGroups::Group& group : groups.groups()) products.add(groups.changes(group));
  if (products.related(all).empty()) return;
  add_other_graphs(terms, graph, space, products);
  std::vector<std::string> names;
  for (const int parameter : products.related(all)) names.push_back(parameters[parameter]);
  if (names.empty()) return;
  throw InputError("the statistics " + join(names) + " depend on each other: any one follows " +
                   "from the rest, so their coefficients cannot be told apart; remove one");
}

}  // namespace daavm::detail::ergm

#pragma once

#include <algorithm>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"

// Finds statistics that are linear functions of each other on every graph. A statistic that only
// happens to be constant or redundant at the data is no error, as the posterior still exists.

namespace daavm::detail::ergm {

/// The cross-products of change statistics.
class ChangeProducts {
 public:
  explicit ChangeProducts(int statistics) : sums_(Matrix::Zero(statistics, statistics)) {}

  void add(std::span<const Change> changes) {
    for (const Change& row : changes) {
      for (const Change& column : changes) {
        sums_(column.statistic, row.statistic) += row.value * column.value;
      }
    }
  }

  /// The first set among `statistics` with a linear relation, or none. A Cholesky factor grows a
  /// column at a time, until one has nothing left that is its own.
  [[nodiscard]] std::vector<int> related(std::vector<int> statistics) const {
    std::erase_if(statistics, [&](int at) { return sums_(at, at) == 0; });
    const Vector scales = sums_.diagonal()(statistics).cwiseSqrt().cwiseInverse();
    Matrix factor = scales.asDiagonal() * sums_(statistics, statistics) * scales.asDiagonal();
    for (Index next = 0; next < factor.cols(); ++next) {
      auto column = factor.col(next);
      for (Index at = 0; at < next; ++at) {
        column[at] = (column[at] - factor.col(at).head(at).dot(column.head(at))) / factor(at, at);
      }
      const double own = 1 - column.head(next).squaredNorm();
      if (own > 1e-12) {
        column[next] = std::sqrt(own);
        continue;
      }
      std::vector<int> found{statistics[next]};
      for (Index at = next - 1; at >= 0; --at) {
        const double weight = column[at] / factor(at, at);
        column.head(at) -= weight * factor.col(at).head(at);
        if (std::abs(weight) > 1e-6) found.insert(found.begin(), statistics[at]);
      }
      return found;
    }
    return {};
  }

 private:
  Matrix sums_;
};

/// Adds the changes met while a few random sets of nodes fill up with edges.
inline void add_other_graphs(const TermList& terms, const Graph& like, ChangeProducts& products) {
  Rng rng;
  const auto below = [&](std::size_t end) {
    return boost::random::uniform_int_distribution<std::size_t>(0, end - 1)(rng);
  };
  Changes changes;
  Graph graph(like.nodes(), like.directed());
  for (int round = 0; round < 16; ++round) {
    std::vector<Node> nodes;
    while (std::ssize(nodes) < std::min(like.nodes(), 10 + 2 * round)) {
      const auto node = static_cast<Node>(below(static_cast<std::size_t>(like.nodes())));
      if (std::ranges::count(nodes, node) == 0) nodes.push_back(node);
    }
    std::vector<Edge> dyads;
    for (const Node from : nodes) {
      for (const Node to : nodes) {
        if (like.directed() ? from == to : from >= to) continue;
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

inline void require_independent_statistics(const TermList& terms, const std::vector<int>& free,
                                           const Graph& graph, const DyadGroups& groups) {
  ChangeProducts products(terms.size());
  for (const DyadGroups::Group& group : groups.groups()) products.add(groups.changes(group));
  if (products.related(free).empty()) return;
  add_other_graphs(terms, graph, products);
  std::vector<std::string> names;
  for (const int statistic : products.related(free)) names.push_back(terms.names()[statistic]);
  if (names.empty()) return;
  throw InputError("the statistics " + join(names) + " depend on each other: any one follows " +
                   "from the rest, so their coefficients cannot be told apart; remove one");
}

}  // namespace daavm::detail::ergm

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/models/ergm/partition.hpp"
#include "daavm/models/ergm/term_call.hpp"

// Dyad-independent terms that are made of others.

namespace daavm::detail::ergm {

/// A term whose changes are a function of the dyad that reads only what its `parts` read. Its key
/// numbers the kinds of node that they tell apart, and a node of each kind stands for the rest.
class Composite final : public Term {
 public:
  using Function = std::function<void(const Graph&, Node, Node, Changes&)>;

  /// It may read `other_key` too; and, unless `by_keys`, anything else about the dyad.
  Composite(std::vector<std::string> names, TermList parts, Node nodes, Function function,
            const std::vector<double>& other_key = {}, bool by_keys = true)
      : Term(shape_of(std::move(names), parts, nodes, other_key, by_keys)),
        parts_(std::move(parts)),
        function_(std::move(function)) {
    examples_.resize(static_cast<std::size_t>(std::ranges::max(shape().key)) + 1);
    for (Node node = 0; node < nodes; ++node) examples_[level(node)] = node;
  }

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    function_(graph, from, to, changes);
  }

  /// With too many kinds to try there is no bound, and the sweep visits every dyad.
  [[nodiscard]] double most(Coefficients theta, KeyRange from, KeyRange to) const override {
    constexpr std::size_t most_kinds = 256;
    const bool single = from.low == from.high && to.low == to.high;
    if (shape().opaque || (!single && examples_.size() > most_kinds)) return infinity;
    thread_local Changes changes;
    double best = -infinity;
    for (auto sender = static_cast<int>(from.low); sender <= from.high; ++sender) {
      for (auto receiver = static_cast<int>(to.low); receiver <= to.high; ++receiver) {
        changes.entries.clear();
        function_(no_graph_, examples_[sender], examples_[receiver], changes);
        double sum = 0;
        for (const Change& entry : changes.entries) sum += theta[entry.statistic] * entry.value;
        best = std::max(best, sum);
      }
    }
    return best;
  }

  void digest(Hash& hash) const override {
    Term::digest(hash);
    for (const TermList::Entry& entry : parts_.entries()) entry.term->digest(hash);
  }

 private:
  static TermShape shape_of(std::vector<std::string> names, const TermList& parts, Node nodes,
                            const std::vector<double>& other_key, bool by_keys) {
    Partition kinds(nodes);
    kinds.refine(other_key);
    for (const TermList::Entry& entry : parts.entries()) kinds.refine(entry.term->shape().key);
    by_keys = by_keys && !parts.any(&TermShape::tabulated, false);
    return {.names = std::move(names),
            .independent = true,
            .tabulated = by_keys,
            .key = {kinds.group.begin(), kinds.group.end()},
            .opaque = !by_keys};
  }

  TermList parts_;
  Function function_;
  std::vector<Node> examples_;
  Graph no_graph_{2};
};

/// R's `left:right`: each statistic of one times each of the other, the left running fastest.
inline TermPointer interaction(const TermList& left, const TermList& right, Node nodes) {
  if (!left.independent() || !right.independent()) {
    throw InputError("as in statnet, only dyad-independent terms can interact; see F() and S()");
  }
  check_statistic_count(left.names().size() * right.names().size());
  std::vector<std::string> names;
  for (const std::string& second : right.names()) {
    for (const std::string& first : left.names()) (names.emplace_back(first) += ':') += second;
  }
  TermList parts = left;
  for (const TermList::Entry& entry : right.entries()) parts.add(entry.term);
  const auto product = [parts, width = left.size()](const Graph& graph, Node from, Node to,
                                                    Changes& changes) {
    // The factors go after the entries so far, and are removed again.
    const int first = changes.first;
    const auto begin = std::ssize(changes.entries);
    for (const TermList::Entry& entry : parts.entries()) {
      changes.first = entry.first;
      entry.term->change(graph, from, to, changes);
    }
    changes.first = first;
    const auto end = std::ssize(changes.entries);
    for (auto i = begin; i < end; ++i) {
      for (auto j = i + 1; j < end; ++j) {
        const int row = changes.entries[i].statistic;
        const int column = changes.entries[j].statistic - width;
        if (row >= width || column < 0) continue;
        changes.add(column * width + row, changes.entries[i].value * changes.entries[j].value);
      }
    }
    changes.entries.erase(changes.entries.begin() + begin, changes.entries.begin() + end);
  };
  return std::make_shared<Composite>(std::move(names), parts, nodes, product);
}

}  // namespace daavm::detail::ergm

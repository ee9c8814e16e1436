#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/models/ergm/terms/weights.hpp"

namespace daavm::detail::ergm {

/// What an attribute does to a term on degrees.
enum class Grouping {
  none,
  by_level,  ///< Each level has its own statistics.
  within,    ///< Only edges within a level count.
};

/// Sums over the nodes of weights of their out-degree, in-degree or whole degree; or, with a
/// `first_mode`, over the nodes of one mode.
class DegreeSum final : public Term {
 public:
  DegreeSum(NamedWeights named, Ends ends, Node first_mode, Grouping grouping = Grouping::none,
            std::vector<double> levels = {})
      : Term({.names = std::move(named.names),
              .tabulated = grouping == Grouping::none,
              .key = std::move(levels),
              .opaque = grouping == Grouping::within,
              .curve = std::move(named.curve),
              .set_by_degrees = grouping == Grouping::within ? std::nullopt : std::optional(ends)}),
        weights_(std::move(named.weights)),
        ends_(ends),
        first_mode_(first_mode),
        grouping_(grouping) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    if (grouping_ == Grouping::within && level(from) != level(to)) return;
    const auto gain = [&](Node node) {
      const int first = first_statistic(node);
      if (first < 0) return;
      weights_.for_each_step(degree(graph, node),
                             [&](int at, double step) { changes.add_piece(first + at, step); });
    };
    if (has_sender(ends_)) gain(from);
    if (has_receiver(ends_)) gain(to);
    changes.tidy();
  }

  void count(const Graph& graph, std::span<double> sums, Changes&) const override {
    const auto [begin, end] = nodes_at(ends_, first_mode_, graph.nodes());
    for (Node node = begin; node < end; ++node) {
      const int first = first_statistic(node);
      if (first < 0) continue;
      weights_.for_each_value(degree(graph, node),
                              [&](int at, double value) { sums[first + at] += value; });
    }
  }

  void fold(Coefficients theta, Tables& tables) const override {
    double most = 0;
    for (int degree = 0; degree <= tables.max_degree; ++degree) {
      for (int first = 0; first < std::ssize(theta); first += weights_.size()) {
        const double step = weights_.step(theta.subspan(first), degree);
        most = std::max(most, step);
        if (grouping_ == Grouping::none) add_step(tables, degree, step);
      }
    }
    if (grouping_ != Grouping::none) tables.slack += ends_ == Ends::both ? 2 * most : most;
  }

 private:
  void add_step(Tables& tables, int degree, double step) const {
    const bool whole = ends_ == Ends::both || first_mode_ > 0;
    if (has_sender(ends_)) (whole ? tables.sender.total : tables.sender.out)[degree] += step;
    if (has_receiver(ends_)) (whole ? tables.receiver.total : tables.receiver.in)[degree] += step;
  }

  /// Negative if the node's level is left out.
  [[nodiscard]] int first_statistic(Node node) const {
    return grouping_ == Grouping::by_level ? level(node) * weights_.size() : 0;
  }

  [[nodiscard]] int degree(const Graph& graph, Node node) const {
    const Direction way = ends_ == Ends::receiver ? Direction::in : Direction::out;
    if (grouping_ == Grouping::within) {
      return static_cast<int>(std::ranges::count_if(
          graph.neighbours(node, way), [&](Node other) { return level(other) == level(node); }));
    }
    return ends_ == Ends::both ? graph.degree(node) : graph.degree(node, way);
  }

  Weights weights_;
  Ends ends_;
  Node first_mode_;
  Grouping grouping_;
};

}  // namespace daavm::detail::ergm

#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <numeric>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "daavm/models/points/trapezoids.hpp"

namespace daavm::detail {

/// Sweeps a level line up the rings, and cuts a gap only where one of its own two edges changes. So
/// n edges give O(n) triangles in O(n log n) steps. Edges that cross leave a gap of negative width.
class GapSweep {
 public:
  explicit GapSweep(std::span<const PointPattern> rings)
      : edges_(rising_edges(rings)), gaps_(edges_.size()), pieces_(rings) {}

  std::vector<Triangle> cut() && {
    const std::vector<std::size_t> starts = ordered_by(&RisingEdge::low);
    const std::vector<std::size_t> ends = ordered_by(&RisingEdge::high);
    for (auto start = starts.begin(), end = ends.begin(); end != ends.end();) {
      level_ = edges_[*end].high.y;
      if (start != starts.end()) level_ = std::min(level_, edges_[*start].low.y);
      for (; end != ends.end() && edges_[*end].high.y == level_; ++end) remove(*end);
      for (; start != starts.end() && edges_[*start].low.y == level_; ++start) insert(*start);
      renew_gaps();
    }
    return std::move(pieces_).finish();
  }

 private:
  /// Compares two edges over the heights that they share.
  struct LeftOf {
    const RisingEdge* edges;
    bool operator()(std::size_t i, std::size_t j) const {
      const double bottom = std::max(edges[i].low.y, edges[j].low.y);
      const double top = std::min(edges[i].high.y, edges[j].high.y);
      return edges[i].at(bottom).x + edges[i].at(top).x <
             edges[j].at(bottom).x + edges[j].at(top).x;
    }
  };
  using Line = std::multiset<std::size_t, LeftOf>;

  /// What lies to the right of an edge that the line crosses.
  struct Gap {
    Line::iterator place{};
    const RisingEdge* right = nullptr;
    double bottom = 0;
    int winding = 0;
    bool is_stale = false;
  };

  [[nodiscard]] std::vector<std::size_t> ordered_by(Point RisingEdge::*end) const {
    std::vector<std::size_t> order(edges_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
      return (edges_[i].*end).y < (edges_[j].*end).y;
    });
    return order;
  }

  [[nodiscard]] double x_of(std::size_t edge) const { return edges_[edge].at(level_).x; }

  void make_stale(std::size_t edge) {
    if (!std::exchange(gaps_[edge].is_stale, true)) stale_.emplace_back(x_of(edge), edge);
  }

  void close(std::size_t edge) {
    const Gap& gap = gaps_[edge];
    if (gap.right != nullptr && gap.bottom < level_)
      pieces_.add(edges_[edge], *gap.right, gap.bottom, level_, gap.winding);
  }

  void remove(std::size_t edge) {
    close(edge);
    gaps_[edge].is_stale = false;
    const auto next = line_.erase(gaps_[edge].place);
    if (!line_.empty()) make_stale(next == line_.begin() ? *next : *std::prev(next));
  }

  void insert(std::size_t edge) {
    const auto place = gaps_[edge].place = line_.insert(edge);
    make_stale(edge);
    if (place != line_.begin()) make_stale(*std::prev(place));
  }

  /// From the left, so that a change of winding is followed only as far as the vertex that ends it.
  void renew_gaps() {
    std::sort(stale_.begin(), stale_.end());
    for (const auto& [x, edge] : stale_) {
      auto place = gaps_[edge].place;
      if (!gaps_[edge].is_stale) continue;
      // Edges that meet here may stand in either order.
      for (const double least = x - 4 * pieces_.box().rounding();
           place != line_.begin() && x_of(*std::prev(place)) >= least;)
        --place;
      for (bool changed = false;
           place != line_.end() && (changed || gaps_[edge].is_stale || gaps_[*place].is_stale);
           ++place)
        changed = renew(place);
    }
    stale_.clear();
  }

  /// Whether the gap has changed.
  bool renew(Line::iterator place) {
    // Only level edges that cross others take more steps.
    constexpr std::size_t steps_an_edge = 32, spare_steps = 1'000'000;
    if (++steps_ > steps_an_edge * edges_.size() + spare_steps) pieces_.refuse_crossing();
    Gap& gap = gaps_[*place];
    gap.is_stale = false;
    const auto next = std::next(place);
    const RisingEdge* const right = next == line_.end() ? nullptr : &edges_[*next];
    const int winding =
        edges_[*place].winding + (place == line_.begin() ? 0 : gaps_[*std::prev(place)].winding);
    if (right == gap.right && winding == gap.winding) return false;
    close(*place);
    gap = {place, right, level_, winding};
    return true;
  }

  std::vector<RisingEdge> edges_;
  std::vector<Gap> gaps_;  ///< One for each edge.
  Line line_{LeftOf{edges_.data()}};
  std::vector<std::pair<double, std::size_t>> stale_;  ///< Edges, after their x at this level.
  Trapezoids pieces_;
  double level_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace daavm::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/coordinates.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/points/domain.hpp"

namespace daavm::detail {

[[noreturn]] inline void refuse_border(double border) {
  throw InputError("no part of the window lies " + to_text(border) +
                   " from its edge, which is the interaction's reach; choose another " +
                   mention_option("edge"));
}

/// The middles and lengths of pieces no longer than `longest`, between which `jumps` fall.
inline std::vector<std::pair<double, double>> pieces_of(double low, double high,
                                                        std::vector<double> jumps, double longest) {
  const double negligible_share = 1e-9 * (high - low);
  std::erase_if(jumps, [&](double at) { return at <= low || at >= high - negligible_share; });
  jumps.push_back(high);
  std::ranges::sort(jumps);
  std::vector<std::pair<double, double>> pieces;
  for (const double end : jumps) {
    if (end - low < negligible_share) continue;
    const auto count = static_cast<int>(std::max(1.0, std::round((end - low) / longest)));
    const double length = (end - low) / count;
    for (int k = 0; k < count; ++k) pieces.emplace_back(low + (k + 0.5) * length, length);
    low = end;
  }
  return pieces;
}

DAAVM_INLINE Domain::Domain(const Window& window, double border)
    : cover_(window), border_(border), slack_(window.bounds().rounding()) {
  const Box& box = window.bounds();
  if (2 * border >= std::min(box.width(), box.height())) refuse_border(border);
  if (const Sector* disc = WindowAccess::disc(window)) {
    shape_ = Shape::disc;
    if (border > 0) cover_ = Window::disc(disc->centre, disc->radius - border);
  } else if (window.area() > (1 - 1e-9) * box.width() * box.height()) {
    shape_ = Shape::rectangle;
    cover_ = Window::rectangle(box.low.x + border, box.high.x - border, box.low.y + border,
                               box.high.y - border);
  } else {
    rings_ = window.rings();
    mask_.resize(mask_side * mask_side);
    fill_mask(0, 0, mask_side);
  }
  area_ = cover_.area();
  if (shape_ != Shape::polygon || border == 0) return;
  constexpr std::size_t area_nodes = std::size_t{1} << 18U;
  const auto inside =
      std::ranges::count_if(cover_.even_points(area_nodes), [&](Point p) { return contains(p); });
  if (inside == 0) refuse_border(border);
  area_ *= static_cast<double>(inside) / area_nodes;
}

DAAVM_INLINE Quadrature Domain::quadrature(std::size_t count, const Jumps& jumps) const {
  constexpr std::size_t most_cells = std::size_t{1} << 20U;
  const double node_area = cover_.area() / static_cast<double>(count);
  Quadrature rule;
  if (is_rectangle()) {
    const Box& box = cover_.bounds();
    const auto columns = pieces_of(box.low.x, box.high.x, jumps.x, std::sqrt(node_area));
    const auto rows = pieces_of(box.low.y, box.high.y, jumps.y, std::sqrt(node_area));
    if (columns.size() * rows.size() <= most_cells) {
      for (const auto& [y, height] : rows) {
        for (const auto& [x, width] : columns) {
          rule.nodes.push_back({x, y});
          rule.areas.push_back(width * height);
        }
      }
      rule.follows_jumps = true;
      return rule;
    }
  }
  // Too few nodes would see a raster's cells as noise.
  count = std::max(count, std::min(4 * jumps.x.size() * jumps.y.size(), most_cells / 4));
  rule.nodes = cover_.even_points(count);
  if (border_ > 0) std::erase_if(rule.nodes, [&](Point p) { return !contains(p); });
  if (rule.nodes.empty()) refuse_border(border_);
  rule.areas.assign(rule.nodes.size(), area_ / static_cast<double>(rule.nodes.size()));
  return rule;
}

DAAVM_INLINE double Domain::depth(Point p) const {
  double least = infinity;
  for (const PointPattern& ring : rings_) {
    for (Point a = ring.back(); const Point& b : ring) {
      const double along = (p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y);
      const double share = along > 0 ? std::min(along / squared_distance(a, b), 1.0) : 0;
      least = std::min(least, squared_distance(p, between(a, b, share)));
      a = b;
    }
  }
  return (cover_.contains(p) ? 1 : -1) * std::sqrt(least) - border_;
}

DAAVM_INLINE bool Domain::polygon_contains(Point p) const {
  const Box& box = cover_.bounds();
  const auto along = [](double share) {
    return static_cast<std::size_t>(std::clamp(share * mask_side, 0.0, mask_side - 1.0));
  };
  const Cell cell = mask_[along((p.y - box.low.y) / box.height()) * mask_side +
                          along((p.x - box.low.x) / box.width())];
  if (cell != Cell::mixed) return cell == Cell::inside;
  return border_ > 0 ? depth(p) >= -slack_ : cover_.contains(p);
}

DAAVM_INLINE void Domain::fill_mask(std::size_t column, std::size_t row, std::size_t side) {
  const Box& box = cover_.bounds();
  const double half = static_cast<double>(side) / 2;
  const Point cell{box.width() / mask_side, box.height() / mask_side};
  const double middle = depth({box.low.x + (static_cast<double>(column) + half) * cell.x,
                               box.low.y + (static_cast<double>(row) + half) * cell.y});
  Cell kind = middle > 0 ? Cell::inside : Cell::outside;
  if (std::abs(middle) <= half * std::hypot(cell.x, cell.y) + 2 * slack_) kind = Cell::mixed;
  if (kind == Cell::mixed && side > 1) {
    for (std::size_t quarter = 0; quarter < 4; ++quarter) {
      fill_mask(column + quarter % 2 * side / 2, row + quarter / 2 * side / 2, side / 2);
    }
    return;
  }
  for (std::size_t i = row; i < row + side; ++i) {
    std::fill_n(&mask_[i * mask_side + column], side, kind);
  }
}

}  // namespace daavm::detail

#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "daavm/core/text.hpp"

namespace daavm::detail {

struct Tick {
  double value = 0;
  std::string label;
};

/// Maps a range of values onto a range of pixels.
struct Axis {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
  double first_pixel = 0;
  double last_pixel = 1;

  static bool is_drawable(double value) { return std::abs(value) < 1e300; }

  void cover(double value) {
    if (!is_drawable(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }

  /// Leaves a margin at each end, and gives a width to a range that has none.
  void pad(double share) {
    if (low > high) low = high = 0;
    const double size = std::max(std::abs(low), std::abs(high));
    const bool flat = high - low <= std::max(1e-12 * size, 1e-290);
    const double margin = flat ? (size > 1e-280 ? size / 10 : 1) : share * (high - low);
    low -= margin;
    high += margin;
  }

  [[nodiscard]] double pixels_a_unit() const {
    return std::abs(last_pixel - first_pixel) / (high - low);
  }

  /// Draws the ends in towards the middle until a unit takes `scale` pixels.
  void shrink_to(double scale) {
    const double spare = (last_pixel - first_pixel) * (1 - scale / pixels_a_unit()) / 2;
    first_pixel += spare;
    last_pixel -= spare;
  }

  [[nodiscard]] double operator()(double value) const {
    return first_pixel + (value - low) / (high - low) * (last_pixel - first_pixel);
  }

  /// About `count` round values, each with the digits that tell it from the next.
  [[nodiscard]] std::vector<Tick> ticks(double count) const {
    const double rough = (high - low) / count;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double ratio = rough / power;
    const double step = power * (ratio < 1.5 ? 1 : ratio < 3.2 ? 2 : ratio < 7 ? 5 : 10);
    const double size = std::max(std::abs(low), std::abs(high));
    const int needed =
        static_cast<int>(std::floor(std::log10(size)) - std::round(std::log10(power))) + 1;
    const int digits = std::clamp(size < 1e6 ? std::max(needed, 6) : needed, 1, 15);
    std::vector<Tick> ticks;
    const double first = std::ceil(low / step);
    for (int i = 0; (first + i) * step <= high; ++i) {
      const double value = (first + i) * step + 0.0;  // Adding zero turns -0 into 0.
      ticks.push_back({value, to_text(value, digits)});
    }
    return ticks;
  }
};

}  // namespace daavm::detail

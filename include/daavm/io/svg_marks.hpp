#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include "daavm/io/figure.hpp"
#include "daavm/io/markup.hpp"
#include "daavm/io/svg_axis.hpp"

// A figure's series and lattice as SVG paths, whose size has a bound whatever the data's is.

namespace daavm::detail {

/// Okabe and Ito's colours, which colour-blind readers can tell apart, and then shades of grey.
inline std::string palette_color(int index) {
  constexpr std::array<std::string_view, 7> colors{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                                   "#56b4e9", "#d55e00", "#f0e442"};
  if (index < 0) return "#111111";
  if (index < std::ssize(colors)) return std::string(colors[static_cast<std::size_t>(index)]);
  const std::string level = std::to_string(20 + (index - std::ssize(colors)) * 79 % 210);
  return "rgb(" + level + "," + level + "," + level + ")";
}

/// The palest still shows against a hole, which is white.
inline std::string shade_color(int shade) {
  const std::string level = std::to_string(shade * 230 / (Raster::shades - 1));
  return "rgb(" + level + "," + level + "," + level + ")";
}

inline constexpr std::size_t max_marks = 20'000;
inline constexpr std::size_t max_raster_side = 256;

/// Every how many of `count` items to draw, so that at most `most` are.
inline std::size_t stride_for(std::size_t count, std::size_t most) {
  return std::max<std::size_t>(1, (count + most - 1) / most);
}

class SeriesPainter {
 public:
  SeriesPainter(const Series& series, const Axis& x, const Axis& y)
      : series_(series),
        x_(x),
        y_(y),
        size_(std::min(series.x.size(), series.y.size())),
        stride_(stride_for(size_, max_marks)),
        color_(palette_color(series.color)) {}

  [[nodiscard]] std::string paint() const {
    switch (series_.mark) {
      case Series::Mark::line:
        return stroke(line(), "1.5", "none");
      case Series::Mark::dashed:
        return stroke(line(), "1.8", "6 4");
      case Series::Mark::points:
        return points();
      case Series::Mark::band:
        return element("path", {{"d", band()}, {"fill", color_}, {"fill-opacity", "0.25"}});
      case Series::Mark::bars:
        return element("path", {{"d", bars()}, {"fill", color_}});
      case Series::Mark::segments:
        return element("path", {{"d", segments()}, {"stroke", "#888888"}, {"stroke-width", "0.7"}});
    }
    return {};
  }

 private:
  [[nodiscard]] bool has(std::size_t i) const {
    return Axis::is_drawable(series_.x[i]) && Axis::is_drawable(series_.y[i]);
  }
  [[nodiscard]] std::string at(double x, double y) const {
    return pixels(x_(x)) + " " + pixels(y_(y));
  }
  [[nodiscard]] std::string at(std::size_t i) const { return at(series_.x[i], series_.y[i]); }

  [[nodiscard]] std::string stroke(const std::string& path, const char* width,
                                   const char* dashes) const {
    return element("path", {{"d", path},
                            {"fill", "none"},
                            {"stroke", color_},
                            {"stroke-width", size_ > 250 ? "0.8" : width},
                            {"stroke-linejoin", "round"},
                            {"stroke-dasharray", dashes}});
  }

  [[nodiscard]] std::string line() const {
    std::string path;
    bool joined = false;
    for (std::size_t i = 0; i < size_; i += stride_) {
      if (has(i)) path += (joined ? "L" : "M") + at(i);
      joined = has(i);
    }
    return path;
  }

  [[nodiscard]] std::string points() const {
    std::string path;
    for (std::size_t i = 0; i < size_; i += stride_) {
      if (has(i)) path += "M" + at(i) + "h0";
    }
    return element("path", {{"d", path},
                            {"stroke", color_},
                            {"stroke-width", size_ <= 300    ? "5"
                                             : size_ <= 2000 ? "3"
                                                             : "1.8"},
                            {"stroke-linecap", "round"}});
  }

  [[nodiscard]] std::string band() const {
    std::string path;
    std::string back;
    for (std::size_t i = 0; i < std::min(size_, series_.y_high.size()); i += stride_) {
      if (!has(i) || !Axis::is_drawable(series_.y_high[i])) continue;
      path += (path.empty() ? "M" : "L") + at(i);
      // Each piece is reversed here and the whole below, which leaves them in the opposite order.
      const std::string upper = "L" + at(series_.x[i], series_.y_high[i]);
      back.append(upper.rbegin(), upper.rend());
    }
    return path.append(back.rbegin(), back.rend());
  }

  [[nodiscard]] std::string bars() const {
    const double spacing = size_ > 1 ? std::abs(series_.x[1] - series_.x[0]) : 1;
    std::string path;
    for (std::size_t i = 0; i < size_; i += stride_) {
      if (!has(i)) continue;
      const double left = series_.x[i] - 0.35 * spacing;
      const double right = series_.x[i] + 0.35 * spacing;
      path += "M" + at(left, 0) + "V" + pixels(y_(series_.y[i])) + "H" + pixels(x_(right)) + "V" +
              pixels(y_(0)) + "z";
    }
    return path;
  }

  [[nodiscard]] std::string segments() const {
    std::string path;
    for (std::size_t i = 0; i + 1 < size_; i += 2 * stride_) {
      if (has(i) && has(i + 1)) path += "M" + at(i) + "L" + at(i + 1);
    }
    return path;
  }

  const Series& series_;
  const Axis& x_;
  const Axis& y_;
  std::size_t size_;
  std::size_t stride_;
  std::string color_;
};

/// Fills the axes' area. Each run of one colour along a row is one stroke.
inline std::string paint_raster(const Raster& raster, const Axis& x, const Axis& y) {
  const std::size_t stride = stride_for(std::max(raster.rows, raster.columns), max_raster_side);
  const std::size_t rows = (raster.rows + stride - 1) / stride;
  const std::size_t columns = (raster.columns + stride - 1) / stride;
  std::map<int, std::string> paths;
  for (std::size_t row = 0; row < rows; ++row) {
    const auto color_at = [&](std::size_t column) {
      return raster.cells.at((row * raster.columns + column) * stride);
    };
    std::map<int, std::size_t> pens;
    for (std::size_t start = 0, end = 0; start < columns; start = end) {
      const int color = color_at(start);
      while (end < columns && color_at(end) == color) ++end;
      if (color < 0) continue;
      paths[color] += pens.contains(color)
                          ? "m" + std::to_string(start - pens[color]) + " 0"
                          : "M" + std::to_string(start) + " " + std::to_string(row) + ".5";
      paths[color] += "h" + std::to_string(end - start);
      pens[color] = end;
    }
  }
  std::string strokes;
  for (const auto& [color, path] : paths) {
    strokes += element(
        "path",
        {{"d", path}, {"stroke", raster.is_shaded ? shade_color(color) : palette_color(color)}});
  }
  const std::string transform =
      "translate(" + to_text(x.first_pixel) + " " + to_text(y.first_pixel) + ") scale(" +
      to_text((x.last_pixel - x.first_pixel) / static_cast<double>(columns)) + " " +
      to_text((y.last_pixel - y.first_pixel) / static_cast<double>(rows)) + ")";
  return element("g", {{"transform", transform}, {"shape-rendering", "crispEdges"}}, strokes);
}

/// Whether the picture leaves out some of the figure's data.
inline bool is_thinned(const Figure& figure) {
  return std::max(figure.raster.rows, figure.raster.columns) > max_raster_side ||
         std::ranges::any_of(figure.series,
                             [](const Series& series) { return series.x.size() > max_marks; });
}

}  // namespace daavm::detail

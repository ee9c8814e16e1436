#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "daavm/io/figure.hpp"
#include "daavm/io/markup.hpp"
#include "daavm/io/svg_axis.hpp"
#include "daavm/io/svg_marks.hpp"

namespace daavm::detail {

/// Lays out one figure as an SVG document that stands alone: it uses no style sheet.
class FigurePainter {
 public:
  explicit FigurePainter(const Figure& figure)
      : figure_(figure), is_raster_(!figure.raster.cells.empty()) {}

  [[nodiscard]] std::string paint() && {
    std::string body = label(shortened(figure_.title, 46), width / 2, 18, "middle", "bold");
    body += legend();
    place_axes();
    if (figure_.axes != Figure::Axes::none) body += x_axis() + y_axis();
    if (is_raster_) body += paint_raster(figure_.raster, x_, y_);
    for (const Series& series : figure_.series) body += SeriesPainter{series, x_, y_}.paint();
    for (const Annotation& note : figure_.annotations) {
      body += label(shortened(note.text, 12), x_(note.x), y_(note.y) + 4, "middle", "bold");
    }
    const std::string background =
        element("rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "#ffffff"}});
    return element("svg",
                   {{"xmlns", "http://www.w3.org/2000/svg"},
                    {"viewBox", "0 0 " + pixels(width) + " " + pixels(height_)},
                    {"role", "img"},
                    {"font-family", "sans-serif"},
                    {"font-size", "12"},
                    {"fill", "#222222"}},
                   text_element("title", figure_.title) + background + body);
  }

 private:
  static constexpr double width = 400;
  static constexpr double letter_width = 7.2;

  static double text_width(const std::string& text) {
    return letter_width * static_cast<double>(letter_count(text));
  }

  static double widest(const std::vector<Tick>& ticks) {
    double most = 0;
    for (const Tick& tick : ticks) most = std::max(most, text_width(tick.label));
    return most;
  }

  static std::string label(const std::string& text, double x, double y, const char* anchor,
                           const char* weight = "normal") {
    return text_element(
        "text", text,
        {{"x", pixels(x)}, {"y", pixels(y)}, {"text-anchor", anchor}, {"font-weight", weight}});
  }

  static std::string rule(const std::string& path, const char* color) {
    return element("path", {{"d", path}, {"stroke", color}, {"fill", "none"}});
  }

  /// The series' mark, 18 pixels wide, with its middle at height `y`.
  static std::string swatch(Series::Mark mark, int color, double x, double y) {
    using Mark = Series::Mark;
    Series sample{.mark = mark, .x = {0, 1}, .y = {0.5, 0.5}, .color = color};
    if (mark == Mark::points) sample.x = {0.5};
    if (mark == Mark::bars) sample = {.mark = mark, .x = {0.5}, .y = {1}, .color = color};
    if (mark == Mark::band) {
      sample.y = {0, 0};
      sample.y_high = {1, 1};
    }
    return SeriesPainter{sample, Axis{0, 1, x, x + 18}, Axis{0, 1, y + 5, y - 5}}.paint();
  }

  /// Flows the entries under the title, and moves `top_` below them.
  std::string legend() {
    constexpr std::size_t most_entries = 16;
    std::string markup;
    double x = width;
    std::size_t entries = 0;
    const auto add = [&](const std::string& name, Series::Mark mark, int color) {
      if (name.empty() || ++entries > most_entries) return;
      const std::string text = shortened(name, 40);
      if (x + 22 + text_width(text) > width - 6) {
        x = 14;
        top_ += 16;
      }
      markup += swatch(mark, color, x, top_ - 11) + label(text, x + 22, top_ - 7, "start");
      x += 32 + 0.92 * text_width(text);
    };
    for (const Series& series : figure_.series) add(series.label, series.mark, series.color);
    for (int color = 0; const std::string& name : figure_.raster.labels) {
      add(name, Series::Mark::bars, color++);
    }
    return markup;
  }

  void cover_series() {
    for (const Series& series : figure_.series) {
      const bool bars = series.mark == Series::Mark::bars;
      const double reach = !bars                 ? 0
                           : series.x.size() > 1 ? std::abs(series.x[1] - series.x[0]) / 2
                                                 : 0.5;
      for (const double x : series.x) {
        x_.cover(x - reach);
        x_.cover(x + reach);
      }
      for (const double y : series.y) y_.cover(y);
      for (const double y : series.y_high) y_.cover(y);
      if (bars) y_.cover(0);
    }
    x_.pad(0.03);
    y_.pad(0.04);
  }

  void place_axes() {
    if (is_raster_) {
      x_ = {0.5, static_cast<double>(figure_.raster.columns) + 0.5};
      y_ = {0.5, static_cast<double>(figure_.raster.rows) + 0.5};
    } else {
      cover_series();
    }
    const bool bare = figure_.axes == Figure::Axes::none;
    const bool equal = is_raster_ || figure_.axes != Figure::Axes::free;
    x_.first_pixel = bare ? 10 : 30 + std::max(widest(y_.ticks(5)), 22.0);
    x_.last_pixel = width - 18;
    const double aspect = equal ? std::clamp((y_.high - y_.low) / (x_.high - x_.low), 0.2, 1.0) : 0;
    const double plot_height = equal ? aspect * (x_.last_pixel - x_.first_pixel) : 190;
    y_.first_pixel = top_ + plot_height;
    y_.last_pixel = top_;
    if (is_raster_) std::swap(y_.first_pixel, y_.last_pixel);  // Rows count down from the top.
    if (equal) {
      const double scale = std::min(x_.pixels_a_unit(), y_.pixels_a_unit());
      x_.shrink_to(scale);
      y_.shrink_to(scale);
    }
    height_ = top_ + plot_height + (bare ? 10 : 42);
  }

  [[nodiscard]] std::vector<Tick> x_ticks() const {
    const double span = x_.last_pixel - x_.first_pixel;
    if (figure_.x_names.empty()) {
      return x_.ticks(std::clamp(span / (1.5 * widest(x_.ticks(5)) + 12), 2.0, 5.0));
    }
    std::vector<Tick> all;
    for (const std::string& name : figure_.x_names) {
      all.push_back({static_cast<double>(all.size()), shortened(name, 14)});
    }
    const auto room = static_cast<std::size_t>(std::max(1.0, span / (0.85 * widest(all) + 6)));
    std::vector<Tick> shown;
    for (std::size_t i = 0; i < all.size(); i += stride_for(all.size(), room)) {
      if (all[i].value >= x_.low && all[i].value <= x_.high) shown.push_back(all[i]);
    }
    return shown;
  }

  [[nodiscard]] std::string x_axis() const {
    const double bottom = std::max(y_.first_pixel, y_.last_pixel);
    std::string path =
        "M" + pixels(x_.first_pixel) + " " + pixels(bottom) + "H" + pixels(x_.last_pixel);
    std::string labels;
    for (const Tick& tick : x_ticks()) {
      if (is_raster_ && tick.value != std::floor(tick.value)) continue;
      const double x = x_(tick.value);
      path += "M" + pixels(x) + " " + pixels(bottom) + "v4";
      labels +=
          label(tick.label, std::min(x, width - text_width(tick.label) / 2), bottom + 17, "middle");
    }
    const std::string name = figure_.x_label.empty() && is_raster_ ? "column" : figure_.x_label;
    return rule(path, "#555555") + labels +
           label(shortened(name, 46), (x_.first_pixel + x_.last_pixel) / 2, bottom + 35, "middle");
  }

  [[nodiscard]] std::string y_axis() const {
    const double left = x_.first_pixel;
    const double span = std::abs(y_.last_pixel - y_.first_pixel);
    const std::vector<Tick> ticks = y_.ticks(std::clamp(span / 30, 1.0, 5.0));
    std::string path =
        "M" + pixels(left) + " " + pixels(y_.first_pixel) + "V" + pixels(y_.last_pixel);
    std::string grid;
    std::string labels;
    for (const Tick& tick : ticks) {
      if (is_raster_ && tick.value != std::floor(tick.value)) continue;
      const std::string start = "M" + pixels(left) + " " + pixels(y_(tick.value));
      path += start + "h-4";
      grid += start + "H" + pixels(x_.last_pixel);
      labels += label(tick.label, left - 7, y_(tick.value) + 4, "end");
    }
    const std::string name = figure_.y_label.empty() && is_raster_ ? "row" : figure_.y_label;
    const std::string turn = "translate(" + pixels(std::max(14.0, left - 16 - widest(ticks))) +
                             " " + pixels((y_.first_pixel + y_.last_pixel) / 2) + ") rotate(-90)";
    return rule(grid, "#e8e8e8") + rule(path, "#555555") + labels +
           element("g", {{"transform", turn}}, label(shortened(name, 34), 0, 0, "middle"));
  }

  const Figure& figure_;
  bool is_raster_;
  double top_ = 30;
  double height_ = 0;
  Axis x_;
  Axis y_;
};

inline std::string to_svg(const Figure& figure) { return FigurePainter{figure}.paint(); }

}  // namespace daavm::detail

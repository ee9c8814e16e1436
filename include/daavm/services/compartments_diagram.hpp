#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include "daavm/io/figure.hpp"
#include "daavm/io/markup.hpp"
#include "daavm/models/compartments/system.hpp"

namespace daavm::detail::services {

/// A model's boxes and arrows. A few compartments stand in a row, and more on a ring. Neighbours
/// are one unit apart.
class Diagram {
 public:
  explicit Diagram(const compartments::System& system) : system_(system) {}

  [[nodiscard]] Figure draw() && {
    constexpr std::size_t most_rates = 24;
    constexpr std::size_t longest_rate = 60;
    Figure figure{.title = "The model", .axes = Figure::Axes::none};
    for (std::size_t i = 0; i < system_.compartments.size(); ++i) {
      const Place centre = place(i);
      const Place up{0, 2 * half_height};
      const Place corner = centre - Place{half_width, half_height};
      stroke(boxes_,
             {corner, corner + up, corner + up + 2 * half_width, corner + 2 * half_width, corner});
      figure.annotations.push_back({centre.real(), centre.imag(), system_.compartments[i]});
    }
    std::vector<std::string> rates;
    for (const compartments::Flow& flow : system_.flows) {
      flow.from&& flow.to ? join(*flow.from, *flow.to) : join_outside(flow);
      if (rates.size() < most_rates)
        rates.push_back(flow.text + " : " + shortened(flow.rate_text, longest_rate));
    }
    figure.caption =
        detail::join(rates, "; ") + (system_.flows.size() > most_rates ? "; ..." : ".");
    figure.series = {boxes_, arrows_};
    return figure;
  }

 private:
  using Place = std::complex<double>;

  static constexpr std::size_t most_in_a_row = 6;
  static constexpr double half_width = 0.3;
  static constexpr double half_height = 0.18;

  [[nodiscard]] bool is_row() const { return system_.compartments.size() <= most_in_a_row; }

  [[nodiscard]] Place place(std::size_t i) const {
    if (is_row()) return static_cast<double>(i);
    const double angle = 2 * std::numbers::pi / static_cast<double>(system_.compartments.size());
    return std::polar(1 / angle, std::numbers::pi - angle * static_cast<double>(i));
  }

  static bool is_in_box(Place point, Place centre) {
    constexpr double margin = 0.02;
    return std::abs((point - centre).real()) < half_width + margin &&
           std::abs((point - centre).imag()) < half_height + margin;
  }

  static void stroke(Series& series, const std::vector<Place>& points) {
    for (const Place point : points) {
      series.x.push_back(point.real());
      series.y.push_back(point.imag());
    }
    series.x.push_back(not_a_number);
    series.y.push_back(not_a_number);
  }

  /// A parabola that bends `bend` to the left, less what lies in the boxes at its ends.
  void arrow(Place from, Place to, double bend, Place first_box, Place last_box) {
    constexpr int pieces = 60;
    constexpr Place barb{-0.09, 0.045};
    const Place left = (to - from) / std::abs(to - from) * Place{0, 1};
    std::vector<Place> points;
    for (int i = 0; i <= pieces; ++i) {
      const double s = static_cast<double>(i) / pieces;
      const Place point = from + s * (to - from) + 4 * s * (1 - s) * bend * left;
      if (!is_in_box(point, first_box) && !is_in_box(point, last_box)) points.push_back(point);
    }
    if (points.size() < 2) return;
    const Place tip = points.back();
    const Place heading = std::polar(1.0, std::arg(tip - points[points.size() - 2]));
    stroke(arrows_, points);
    stroke(arrows_, {tip + heading * barb, tip, tip + heading * std::conj(barb)});
  }

  void join(std::size_t from, std::size_t to) {
    const double length = std::abs(place(to) - place(from));
    const double bend = to == from + 1 ? 0 : is_row() ? 0.2 + 0.15 * length : 0.15;
    arrow(place(from), place(to), bend, place(from), place(to));
  }

  /// Births come from above a row, and deaths leave below it. On a ring both point outwards.
  void join_outside(const compartments::Flow& flow) {
    const Place centre = place(flow.from.value_or(flow.to.value_or(0)));
    const Place outwards = is_row() ? Place{0, flow.to ? 1.0 : -1.0}
                                    : std::polar(1.0, std::arg(centre) + (flow.to ? 0.4 : -0.4));
    const Place outside = centre + 0.6 * outwards;
    arrow(flow.to ? outside : centre, flow.to ? centre : outside, 0, centre, centre);
  }

  const compartments::System& system_;
  Series boxes_{.color = 0};
  Series arrows_{.color = -1};
};

}  // namespace daavm::detail::services

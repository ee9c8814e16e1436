#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

#include "daavm/models/points.hpp"
#include "support/catch.hpp"

// Each model as its definition reads, over all pairs, and the cases that the tests share.

namespace daavm::test::points {

inline constexpr double impossible = -detail::infinity;

inline Vector vector_of(std::initializer_list<double> values) {
  return Eigen::Map<const Vector>(values.begin(), std::ssize(values));
}

/// log h = n log(activity) + the total over points of `outer`(the sum of `term` over the others).
struct Twin {
  double activity;
  std::function<double(double)> term;
  std::function<double(double)> outer;

  [[nodiscard]] double sum(const PointPattern& x, std::size_t i) const {
    double total = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (j != i) total += term(std::sqrt(detail::squared_distance(x[i], x[j])));
    }
    return total;
  }

  [[nodiscard]] double log_h(const PointPattern& x) const {
    double total = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double own = sum(x, i);
      if (own == impossible) return impossible;
      total += std::log(activity) + outer(own);
    }
    return total;
  }

  /// The log of the Papangelou conditional intensity.
  [[nodiscard]] double log_intensity(PointPattern x, Point u) const {
    const double without = log_h(x);
    x.push_back(u);
    return log_h(x) - without;
  }
};

/// The paper's formula, with d1 and d2 found by bisection.
inline Twin twin_of(const AttractionRepulsion& model, const Vector& theta) {
  const double k = theta[1] / std::pow(theta[2] - model.hard_core, 2);
  const auto parabola = [=](double d) { return theta[1] - k * std::pow(d - theta[2], 2); };
  const auto gap = [=](double d1) { return 1 / (theta[3] * std::sqrt(parabola(d1) - 1)); };
  double d1 = theta[2];
  double step = std::sqrt((theta[1] - 1) / k);
  for (int halving = 0; halving < 60; ++halving) {
    const double d = d1 + (step /= 2);
    if (k * (d - theta[2]) < 1 / (theta[3] * theta[3] * std::pow(gap(d), 3))) d1 = d;
  }
  const double d2 = d1 - gap(d1);
  return {theta[0],
          [=](double d) {
            if (d <= model.hard_core) return impossible;
            if (d > model.range) return 0.0;
            return std::log(d <= d1 ? parabola(d) : 1 + 1 / std::pow(theta[3] * (d - d2), 2));
          },
          [=](double sum) { return std::min(sum, model.cap); }};
}

inline Twin twin_of(const StraussHard& model, const Vector& theta) {
  return {theta[0],
          [=](double d) { return d <= model.hard_core ? impossible : double(d <= model.radius); },
          [=](double neighbours) { return neighbours / 2 * std::log(theta[1]); }};
}

inline Twin twin_of(const Strauss& model, const Vector& theta) {
  return twin_of(StraussHard{model.radius, -1}, theta);
}

inline Twin twin_of(const Geyer& model, const Vector& theta) {
  return {theta[0], [=](double d) { return double(d <= model.radius); },
          [=](double near) { return std::min(near, model.saturation) * std::log(theta[1]); }};
}

/// A user's interaction: Diggle and Gratton's, without a hard core.
struct PowerLaw {
  [[nodiscard]] static std::vector<std::string> parameter_names() { return {"beta", "kappa"}; }
  [[nodiscard]] static double range() { return 1.5; }
  [[nodiscard]] static double phi(double distance, const Vector& theta) {
    return std::pow(distance / range(), theta[1]);
  }
};

inline Twin twin_of(const PowerLaw& /*model*/, const Vector& theta) {
  return {theta[0], [=](double d) { return d <= 1.5 ? theta[1] * std::log(d / 1.5) : 0; },
          [](double sum) { return sum / 2; }};
}

struct Case {
  std::string name;
  Vector theta;
  Twin twin;
  detail::Interaction interaction;
  std::function<PointProcess(const PointPattern&, const Window&, Simd)> make;
};

template <PointInteraction I>
Case case_of(const std::string& name, const I& interaction, const Vector& theta) {
  return {name, theta, twin_of(interaction, theta), detail::interaction_of(interaction),
          [=](const PointPattern& x, const Window& window, Simd simd) {
            return PointProcess{x, window, interaction, {.simd = simd}};
          }};
}

/// Each has about one point in 3 units of area, and a strong interaction. The caps bind often.
inline std::vector<Case> every_model() {
  return {case_of("attraction-repulsion", AttractionRepulsion{0.1, 2.5, 0.5},
                  vector_of({0.17, 1.6, 0.7, 3})),
          case_of("strauss", Strauss{1.2}, vector_of({0.8, 0.4})),
          case_of("strauss-hard", StraussHard{1.3, 0.6}, vector_of({0.35, 1.4})),
          case_of("geyer", Geyer{1.1, 1.5}, vector_of({0.15, 1.6})),
          case_of("power law", PowerLaw{}, vector_of({0.7, 1.2}))};
}

/// A polygon with a notch, of area 81.5 `scale`^2.
inline Window notched(double scale = 1, Point shift = {}) {
  PointPattern outline{{0, 0}, {10, 0}, {10, 10}, {6, 9}, {5, 3}, {2, 10}, {0, 8}};
  for (Point& p : outline) p = {shift.x + scale * p.x, shift.y + scale * p.y};
  return Window::polygon(outline);
}

inline std::vector<Simd> every_simd() {
  std::vector<Simd> sets{Simd::portable, Simd::avx2, Simd::avx512};
  std::erase_if(sets, [](Simd simd) { return !simd_available(simd); });
  return sets;
}

inline PointPattern uniform_points(const Window& window, std::size_t count, Rng& rng) {
  PointPattern x(count);
  for (Point& p : x) p = window.draw(rng);
  return x;
}

/// A draw of the process, from nothing.
inline PointPattern simulated(const Case& model, const Window& window, Rng& rng) {
  PointPattern x;
  model.make({}, window, best_simd()).advance(x, model.theta, 50, rng);
  return x;
}

/// The mean of nearly independent values, and its standard error.
class Average {
 public:
  void add(double value) {
    ++count_;
    sum_ += value;
    squares_ += value * value;
  }
  [[nodiscard]] double mean() const { return sum_ / count_; }
  [[nodiscard]] double error() const {
    return std::sqrt((squares_ / count_ - mean() * mean()) / count_);
  }
  [[nodiscard]] double errors_from(double truth) const {
    return std::abs(mean() - truth) / error();
  }

 private:
  double count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace daavm::test::points

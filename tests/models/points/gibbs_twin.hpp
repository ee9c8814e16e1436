#pragma once

#include <array>
#include <map>
#include <numbers>
#include <utility>

#include "models/points/twin.hpp"

// Each `GibbsProcess` as its definition reads, over all pairs and with no grid.

namespace daavm::test::points {

inline constexpr double side = 8;
using Distance = std::function<double(Point, Point)>;
/// The interaction's part of log h.
using Energy = std::function<double(const MarkedPattern&, const Distance&)>;

/// The area of a union of discs, as a sum of thin strips in which the chords are merged.
inline double union_area(const PointPattern& centres, double radius, double strip) {
  std::map<long, std::vector<std::pair<double, double>>> strips;
  for (const Point& c : centres) {
    for (long k = std::lround((c.y - radius) / strip); k <= std::lround((c.y + radius) / strip);
         ++k) {
      const double squared = radius * radius - std::pow(static_cast<double>(k) * strip - c.y, 2);
      if (squared > 0) strips[k].emplace_back(c.x - std::sqrt(squared), c.x + std::sqrt(squared));
    }
  }
  double length = 0;
  for (auto& [k, chords] : strips) {
    std::ranges::sort(chords);
    for (double end = impossible; const auto& [from, to] : chords) {
      length += std::max(0.0, to - std::max(from, end));
      end = std::max(end, to);
    }
  }
  return length * strip;
}

inline Energy summed(const std::function<double(double, int, int)>& term,
                     const std::function<double(double)>& outer) {
  return [=](const MarkedPattern& y, const Distance& distance) {
    double total = 0;
    for (std::size_t i = 0; i < y.size(); ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < y.size(); ++j) {
        if (j != i) sum += term(distance(y.points[i], y.points[j]), y.type(i), y.type(j));
      }
      if (sum == impossible) return impossible;
      total += outer(sum);
    }
    return total;
  };
}

inline Energy pairwise(const std::function<double(double, int, int)>& factor) {
  return summed([=](double d, int a, int b) { return std::log(factor(d, a, b)); },
                [](double sum) { return sum / 2; });
}

inline Energy energy_of(const Twin& twin) {
  return summed([=](double d, int /*a*/, int /*b*/) { return twin.term(d); }, twin.outer);
}

/// 0, 1, 2 along the top and 3, 4, 5 along the bottom.
inline Covariate soil() {
  Matrix values(2, 3);
  values << 0, 1, 2, 3, 4, 5;
  return {"soil", values, {-0.5, 0}, 3, 4};
}

inline double soil_at(Point p) { return std::floor((p.x + 0.5) / 3) + (p.y < 4 ? 3 : 0); }

inline Window square() { return Window::rectangle(0, side, 0, side); }

inline Window holed() {
  return Window::from_rings({{{0, 0}, {8, 0}, {8, 7}, {0, 8}}, {{3, 3}, {4.5, 3}, {4, 4}}});
}

struct GibbsCase {
  std::string name;
  Vector theta;
  Window window;
  GibbsOptions options;
  std::function<double(Point)> trend;
  Energy energy;
  std::function<GibbsProcess(const PointPattern&, const Window&, const GibbsOptions&)> make;
  double border = 0;

  /// With data drawn from the same process without a border.
  [[nodiscard]] GibbsProcess model(Rng& rng) const {
    GibbsOptions own = options;
    if (own.edge == EdgeCorrection::border) own.edge = EdgeCorrection::none;
    MarkedPattern y;
    make({}, window, own).advance(y, theta, 100, rng);
    own.edge = options.edge;
    for (const int type : y.types) own.marks.push_back(options.types[type]);
    return make(y.points, window, own);
  }

  [[nodiscard]] bool is_free(Point p) const {
    if (border == 0) return true;
    for (const PointPattern& ring : window.rings()) {
      for (Point a = ring.back(); const Point& b : ring) {
        const double along = ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) /
                             detail::squared_distance(a, b);
        const Point nearest = detail::between(a, b, std::clamp(along, 0.0, 1.0));
        if (detail::squared_distance(p, nearest) < border * border) return false;
        a = b;
      }
    }
    return true;
  }

  [[nodiscard]] double log_h(const MarkedPattern& y) const {
    const Distance distance = [&](Point a, Point b) {
      const double period = options.edge == EdgeCorrection::periodic ? side : 1e9;
      return std::hypot(std::remainder(a.x - b.x, period), std::remainder(a.y - b.y, period));
    };
    double total = energy(y, distance);
    for (std::size_t i = 0; i < y.size(); ++i)
      total += std::log(theta[y.type(i)]) + trend(y.points[i]);
    return total;
  }

  [[nodiscard]] MarkedPattern with(MarkedPattern y, Point p, int type) const {
    y.points.push_back(p);
    if (!options.types.empty()) y.types.push_back(type);
    return y;
  }
};

template <GibbsInteraction I>
auto maker(const I& interaction) {
  return [=](const PointPattern& x, const Window& window, const GibbsOptions& options) {
    return GibbsProcess{x, window, interaction, options};
  };
}

inline std::vector<GibbsCase> gibbs_cases() {
  const auto flat = [](Point /*p*/) { return 0.0; };
  const auto sloped = [](Point p) { return 0.15 * p.x - 0.02 * p.y * p.y; };
  const auto by_soil = [](Point p) { return 0.3 * soil_at(p); };
  const GibbsOptions slope{.trend = "~x + I(y^2)"};
  const auto on_soil = [](EdgeCorrection edge) {
    return GibbsOptions{.trend = "~soil", .covariates = {soil()}, .edge = edge};
  };
  const auto twin = [](const auto& interaction, std::initializer_list<double> theta) {
    return energy_of(twin_of(interaction, vector_of(theta)));
  };
  Matrix radii(2, 2);
  radii << 0.8, 1.3, 1.3, 0;
  const Energy two_types = pairwise([=](double d, int a, int b) {
    return d <= 0.5 ? 0 : d > radii(a, b) ? 1 : a == b ? 0.3 : 1.3;
  });
  const Energy covered = [](const MarkedPattern& y, const Distance& /*distance*/) {
    const double discs = union_area(y.points, 0.4, 0.02) / (std::numbers::pi * 0.16);
    return std::log(6.0) * (static_cast<double>(y.size()) - discs);
  };
  Matrix cores(2, 2);
  cores << 0.6, 0.3, 0.3, 0;
  const Energy two_cores = pairwise([=](double d, int a, int b) {
    if (d <= cores(a, b)) return 0.0;
    return d > 1 ? 1 : std::array{0.4, 1.3, 0.6}.at(a + b);
  });
  const Energy typed_steps = pairwise([](double d, int a, int b) {
    return d >= 1.2 ? 1
                    : std::array{0.2, 0.9, 0.8, 0.5, 0.4, 0.7}.at(2 * (a + b) + (d < 0.7 ? 0 : 1));
  });
  const auto typed = [&](EdgeCorrection edge) {
    return GibbsOptions{.trend = slope.trend, .types = {"a", "b"}, .edge = edge};
  };
  const AttractionRepulsion cells{0.1, 1.5, 0.5};
  const Geyer tight{0.3, 2};
  return {
      {"strauss, sloped", vector_of({0.5, 0.15, -0.02, 0.4}), holed(), slope, sloped,
       twin(Strauss{1}, {1, 0.4}), maker(Strauss{1})},
      {"clustered geyer, border", vector_of({0.1, 0.3, 2.5}), holed(),
       on_soil(EdgeCorrection::border), by_soil, twin(tight, {1, 2.5}), maker(tight), 0.6},
      {"clustered geyer, periodic", vector_of({0.1, 0.3, 2.5}), square(),
       on_soil(EdgeCorrection::periodic), by_soil, twin(tight, {1, 2.5}), maker(tight)},
      {"own interaction, border", vector_of({0.4, 0.3, 1.2}), square(),
       on_soil(EdgeCorrection::border), by_soil, twin(PowerLaw{}, {1, 1.2}), maker(PowerLaw{}),
       1.5},
      {"attraction-repulsion, periodic",
       vector_of({0.2, 1.6, 0.7, 3}),
       square(),
       {.edge = EdgeCorrection::periodic},
       flat,
       twin(cells, {1, 1.6, 0.7, 3}),
       maker(cells)},
      {"two types, border", vector_of({0.3, 0.1, 0.15, -0.02, 0.3, 1.3}), square(),
       typed(EdgeCorrection::border), sloped, two_types, maker(MultiStrauss{radii, 0.5}), 1.3},
      {"two types, a table of hard cores, periodic",
       vector_of({0.4, 0.2, 0.15, -0.02, 0.4, 1.3, 0.6}), square(), typed(EdgeCorrection::periodic),
       sloped, two_cores, maker(MultiStrauss{1, cores})},
      {"two types, steps, border", vector_of({0.4, 0.3, 0.15, -0.02, 0.2, 0.9, 0.8, 0.5, 0.4, 0.7}),
       square(), typed(EdgeCorrection::border), sloped, typed_steps, maker(PairPiece{{0.7, 1.2}}),
       1.2},
      {"two types, own interaction, periodic", vector_of({0.3, 0.2, 0.15, -0.02, 1.2}), square(),
       typed(EdgeCorrection::periodic), sloped, twin(PowerLaw{}, {1, 1.2}), maker(PowerLaw{})},
      {"two types, clustered geyer", vector_of({0.1, 0.05, 0.15, -0.02, 2.5}), holed(),
       typed(EdgeCorrection::none), sloped, twin(tight, {1, 2.5}), maker(tight)},
      {"steps, periodic",
       vector_of({0.8, 0.2, 0.7}),
       square(),
       {.edge = EdgeCorrection::periodic},
       flat,
       pairwise([](double d, int /*a*/, int /*b*/) { return d < 1   ? 0.2
                                                            : d < 3 ? 0.7
                                                                    : 1; }),
       maker(PairPiece{{1, 3}})},
      {"hard core, disc", vector_of({0.6, 0.15, -0.02}), Window::disc({4, 4}, 4), slope, sloped,
       pairwise([](double d, int /*a*/, int /*b*/) { return d <= 0.9 ? 0 : 1; }),
       maker(HardCore{0.9})},
      {"area", vector_of({0.2, 6}), holed(), {}, flat, covered, maker(AreaInteraction{0.4})}};
}

inline MarkedPattern without(MarkedPattern y, std::size_t i) {
  y.points.erase(y.points.begin() + static_cast<std::ptrdiff_t>(i));
  if (!y.types.empty()) y.types.erase(y.types.begin() + static_cast<std::ptrdiff_t>(i));
  return y;
}

}  // namespace daavm::test::points

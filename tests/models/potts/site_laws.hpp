#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "daavm/models/potts/graph_model.hpp"
#include "support/catch.hpp"
#include "support/sites.hpp"

// Fields on small graphs, and a test of a sampler's law on many copies of one.

namespace daavm::test::site_laws {

inline Vector vector_of(std::vector<double> values) {
  return Eigen::Map<Vector>(values.data(), std::ssize(values));
}

inline std::vector<int> random_labels(Index sites, int colors, Rng& rng) {
  std::vector<int> labels(sites);
  for (int& label : labels) label = static_cast<int>(rng() % colors);
  return labels;
}

/// A covariate far from zero, and an offset, that repeat every `period` sites.
inline double soil(Index site) { return 1000 + std::sin(1.0 + 2.0 * static_cast<double>(site)); }
inline double shade(Index site) { return 0.2 * static_cast<double>(site % 3); }

inline FieldTerms repeated_terms(Index sites, Index period) {
  FieldTerms terms{Matrix::Ones(sites, 2), {"", "soil"}, Vector(sites)};
  for (Index site = 0; site < sites; ++site) {
    terms.values(site, 1) = soil(site % period);
    terms.offset[site] = shade(site % period);
  }
  return terms;
}

inline Vector with_field(double theta, int colors) {
  std::vector<double> values{theta};
  for (int color = 1; color < colors; ++color) {
    const double slope = color % 2 == 1 ? 0.6 : -0.4;
    values.insert(values.end(), {-0.2 * color - 1000 * slope, slope});
  }
  return vector_of(values);
}

inline LogWeight field_of(const Vector& theta) {
  return [theta](Index site, int color) {
    return color == 0 ? 0 : theta[2 * color - 1] + theta[2 * color] * soil(site) + shade(site);
  };
}

/// Pearson's test, to 4.5 standard errors, that independent copies of a small graph have the law
/// `h`. Colourings that are rare are pooled.
inline void check_law(const std::vector<int>& labels, Index period, int colors,
                      const std::vector<double>& h) {
  std::vector<double> counts(h.size());
  for (Index first = 0; first < std::ssize(labels); first += period) {
    std::size_t number = 0;
    for (Index site = period; site-- > 0;) number = number * colors + labels[first + site];
    ++counts[number];
  }
  const Index periods = std::ssize(labels) / period;
  const double scale = static_cast<double>(periods) / std::accumulate(h.begin(), h.end(), 0.0);
  double pearson = 0, freedom = -1, seen = 0, expected = 0;
  for (std::size_t i = 0; i < h.size(); ++i) {
    if (h[i] == 0) REQUIRE(counts[i] == 0);
    seen += counts[i];
    expected += h[i] * scale;
    if (expected < 20) continue;
    pearson += (seen - expected) * (seen - expected) / expected;
    ++freedom;
    seen = expected = 0;
  }
  REQUIRE(freedom >= 3);
  const double variance = 2 / (9 * freedom);
  CHECK((std::cbrt(pearson / freedom) - 1 + variance) / std::sqrt(variance) < 4.5);
}

inline constexpr Index copies = 8000;

}  // namespace daavm::test::site_laws

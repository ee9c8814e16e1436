#pragma once

#include <cmath>
#include <set>
#include <utility>
#include <vector>

#include "daavm/models/potts/model.hpp"
#include "support/scalar.hpp"

// Slow, plain twins of the Potts code, which share nothing with it.

namespace daavm::test {

using Site = std::pair<Index, Index>;

inline std::vector<Site> sites_of(const Lattice& y) {
  std::vector<Site> sites;
  for (Index row = 0; row < y.rows(); ++row) {
    for (Index column = 0; column < y.columns(); ++column) {
      if (y(row, column) != Lattice::hole) sites.emplace_back(row, column);
    }
  }
  return sites;
}

inline std::set<Site> neighbors_of(const Lattice& y, const Site& site, Boundary boundary) {
  std::set<Site> found;
  for (const auto& [down, right] : {Site{-1, 0}, Site{1, 0}, Site{0, -1}, Site{0, 1}}) {
    const Site plain{site.first + down, site.second + right};
    const Site other{(plain.first + y.rows()) % y.rows(),
                     (plain.second + y.columns()) % y.columns()};
    if (other == site || (other != plain && boundary == Boundary::free)) continue;
    if (y(other.first, other.second) != Lattice::hole) found.insert(other);
  }
  return found;
}

inline std::vector<std::pair<Site, Site>> pairs_of(const Lattice& y, Boundary boundary) {
  std::vector<std::pair<Site, Site>> pairs;
  for (const Site& site : sites_of(y)) {
    for (const Site& other : neighbors_of(y, site, boundary)) {
      if (site < other) pairs.emplace_back(site, other);
    }
  }
  return pairs;
}

inline int equal_among(const Lattice& y, const std::vector<std::pair<Site, Site>>& pairs) {
  int count = 0;
  for (const auto& [a, b] : pairs) count += int{y(a.first, a.second) == y(b.first, b.second)};
  return count;
}

/// The statistic of every colouring. A colouring's number has a digit for each site, the first
/// site's lowest.
inline std::vector<int> enumerate_statistics(const Potts& model) {
  Lattice y = model.observed();
  const std::vector<Site> sites = sites_of(y);
  const auto pairs = pairs_of(y, model.options().boundary);
  const int colors = model.options().colors;
  std::vector<int> statistics(std::lround(std::pow(colors, sites.size())));
  for (std::size_t number = 0; number < statistics.size(); ++number) {
    for (std::size_t rest = number; const auto& [row, column] : sites) {
      y.set(row, column, static_cast<int>(rest % colors));
      rest /= colors;
    }
    statistics[number] = equal_among(y, pairs);
  }
  return statistics;
}

/// log Z(theta), by enumeration.
class ExactLogZ {
 public:
  explicit ExactLogZ(const Potts& model) : colorings_(model.neighbour_pairs() + 1) {
    for (const int statistic : enumerate_statistics(model)) ++colorings_[statistic];
  }

  double operator()(double theta) const {
    double sum = 0;
    for (int statistic = 0; const double count : colorings_)
      sum += count * std::exp(theta * statistic++);
    return std::log(sum);
  }

 private:
  std::vector<double> colorings_;
};

struct MeanAndSd {
  double mean = 0;
  double sd = 0;
};

/// The posterior under a uniform prior on (low, high), by enumeration and the midpoint rule.
inline MeanAndSd exact_posterior(const Potts& model, double low, double high) {
  const ExactLogZ log_z{model};
  const int statistic =
      equal_among(model.observed(), pairs_of(model.observed(), model.options().boundary));
  constexpr int steps = 2000;
  const Eigen::ArrayXd theta =
      low + (Eigen::ArrayXd::LinSpaced(steps, 0, steps - 1) + 0.5) * (high - low) / steps;
  Eigen::ArrayXd mass = (theta * statistic - theta.unaryExpr(log_z)).exp();
  mass /= mass.sum();
  const double mean = (mass * theta).sum();
  return {mean, std::sqrt((mass * (theta - mean).square()).sum())};
}

inline Lattice random_lattice(Index rows, Index columns, int colors, double holes, Rng& rng) {
  std::vector<int> cells(rows * columns);
  for (int& cell : cells)
    cell = rng.uniform() < holes ? Lattice::hole : static_cast<int>(rng() % colors);
  return {rows, columns, cells};
}

}  // namespace daavm::test

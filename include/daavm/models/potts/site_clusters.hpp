#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "daavm/core/rng.hpp"
#include "daavm/models/potts/site_weights.hpp"

// A Swendsen-Wang step for any graph and field. Bonds form as they do without a field, and a
// cluster then takes a colour with a chance in proportion to the product of its sites' weights.

namespace daavm::detail::potts {

class SiteClusters {
 public:
  /// The arguments must outlive this. `theta` is 0 or more.
  SiteClusters(const SiteLayout& layout, const Movable& movable, WeightTable weights, double theta,
               SiteScratch& scratch)
      : layout_(layout),
        movable_(movable),
        weights_(weights),
        bond_(static_cast<std::uint64_t>(-std::expm1(-theta) * 0x1p53)),
        parents_(scratch.parents),
        next_(scratch.next) {}

  void step(Color* cells, Rng& rng) {
    parents_.resize(layout_.cells());
    next_.resize(layout_.cells());
    std::iota(parents_.begin(), parents_.end(), 0);
    std::iota(next_.begin(), next_.end(), 0);
    join_bonded(cells, rng);
    for (const Place cell : layout_.places()) {
      if (parents_[cell] == cell) recolor(cells, cell, rng);
    }
  }

 private:
  /// Bonds are listed a stretch at a time, which takes no branch, and then joined.
  void join_bonded(const Color* cells, Rng& generator) {
    constexpr std::size_t stretch = 256;
    std::array<SiteGraph::Pair, stretch> bonded;
    const std::vector<SiteGraph::Pair>& pairs = layout_.pairs();
    Rng rng = generator;
    for (std::size_t first = 0; first < pairs.size(); first += stretch) {
      const std::size_t last = std::min(first + stretch, pairs.size());
      std::size_t count = 0;
      for (std::size_t i = first; i < last; ++i) {
        bonded[count] = pairs[i];
        count += std::size_t{cells[pairs[i][0]] == cells[pairs[i][1]]} &
                 std::size_t{rng() >> 11U < bond_};
      }
      for (std::size_t i = 0; i < count; ++i) join(root(bonded[i][0]), root(bonded[i][1]));
    }
    generator = rng;
  }

  Place root(Place cell) {
    Place found = parents_[parents_[cell]];
    while (parents_[found] != found) found = parents_[found] = parents_[parents_[found]];
    return parents_[cell] = found;
  }

  /// Each cluster is also a ring of `next_`, and swapping two links makes two rings one.
  void join(Place a, Place b) {
    parents_[std::max(a, b)] = std::min(a, b);
    std::swap(next_[a], next_[b]);
  }

  /// A cluster that holds a site which cannot move stays as it is.
  void recolor(Color* cells, Place first, Rng& rng) {
    constexpr int safe_factors = 8;  // The product of so many weights is still a normal double.
    const Index colors = weights_.colors;
    bool has_logs = false;
    Place cell = first;
    do {
      std::fill_n(products_.begin(), colors, 1);
      int factors = 0;
      do {
        if (movable_.mask[cell] == 0) return;
        const float* const row = weights_.rows(cell) + float_lane(cell);
        for (Index color = 0; color < colors; ++color) products_[color] *= row[color * batch_size];
        cell = next_[cell];
      } while (cell != first && ++factors < safe_factors);
      if (cell == first && !has_logs) break;
      for (Index color = 0; color < colors; ++color) {
        logs_[color] = (has_logs ? logs_[color] : 0) + std::log(products_[color]);
      }
      has_logs = true;
    } while (cell != first);
    if (has_logs) {
      const double best = *std::max_element(logs_.begin(), logs_.begin() + colors);
      for (Index color = 0; color < colors; ++color)
        products_[color] = std::exp(logs_[color] - best);
    }
    std::partial_sum(products_.begin(), products_.begin() + colors, products_.begin());
    const double mark = rng.uniform() * products_[colors - 1];
    int drawn = 0;
    for (Index color = 0; color + 1 < colors; ++color) drawn += int{products_[color] <= mark};
    do {
      cells[cell] = static_cast<Color>(drawn);
      cell = next_[cell];
    } while (cell != first);
  }

  const SiteLayout& layout_;
  const Movable& movable_;
  WeightTable weights_;
  std::uint64_t bond_;  ///< A bond's chance, in units of 2^-53.
  std::vector<Place>& parents_;
  std::vector<Place>& next_;
  std::array<double, Lattice::max_colors> products_;
  std::array<double, Lattice::max_colors> logs_;
};

}  // namespace daavm::detail::potts

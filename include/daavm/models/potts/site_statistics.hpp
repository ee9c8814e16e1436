#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/site_layout.hpp"

namespace daavm::detail::potts {

inline std::int64_t count_equal_pairs(const SiteLayout& layout, const Color* cells) {
  std::int64_t count = 0;
  if (!layout.is_regular()) {
    for (const auto& [a, b] : layout.pairs()) count += int{cells[a] == cells[b]};
    return count;
  }
  // A grid's slots come in opposite pairs. The compiler vectorises these loops.
  for (const Batch& batch : layout.batches()) {
    const Color* const own = cells + batch.first;
    std::array<std::uint8_t, batch_size> equal{};
    for (Index slot = 0; slot < batch.degree; slot += 2) {
      const Color* const other = cells + layout.links(batch)[slot];
      for (Index lane = 0; lane < batch_size; ++lane) equal[lane] += int{own[lane] == other[lane]};
    }
    std::uint16_t sum = 0;
    for (Index lane = 0; lane < batch_size; ++lane) sum += equal[lane] * int{own[lane] != hole};
    count += sum;
  }
  return count;
}

using ColorSums = std::array<double, Lattice::max_colors>;

/// Sets the first `colors` of `sums` to the sum of `value(site)` over the sites of each colour.
template <std::invocable<std::size_t> Value>
void sum_by_color(const SiteLayout& layout, const Color* cells, Index colors, const Value& value,
                  ColorSums& sums) {
  // Neighbours often share a colour. With a sum each, they need not wait for one another.
  constexpr std::size_t ways = 4;
  std::array<double, ways * Lattice::max_colors> parts;
  std::fill_n(parts.begin(), ways * colors, 0);
  const std::vector<Place>& places = layout.places();
  std::size_t site = 0;
  for (; site + ways <= places.size(); site += ways) {
#pragma GCC unroll 4
    for (std::size_t way = 0; way < ways; ++way) {
      parts[ways * cells[places[site + way]] + way] += value(site + way);
    }
  }
  for (; site < places.size(); ++site) parts[ways * cells[places[site]]] += value(site);
  for (Index color = 0; color < colors; ++color) {
    const double* const own = &parts[ways * color];
    sums[color] = (own[0] + own[1]) + (own[2] + own[3]);
  }
}

}  // namespace daavm::detail::potts

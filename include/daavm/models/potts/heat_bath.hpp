#pragma once

#include <algorithm>
#include <array>
#include <boost/random/uniform_int_distribution.hpp>
#include <cmath>
#include <cstdint>

#include "daavm/core/rng.hpp"
#include "daavm/models/potts/layout.hpp"

// The law of one site given its neighbours. Once the four neighbours are sorted, holes last, it
// depends only on their pattern: which are equal to the next, and whether the last is a hole.
// There are 16 patterns, as many as one byte shuffle looks up.

namespace daavm::detail::potts {

using Neighbors = std::array<Color, 4>;

inline constexpr int patterns = 16;
using PatternTable = std::array<std::uint8_t, patterns>;

inline Neighbors sorted(Neighbors colors) {
  const auto order = [&](int i, int j) {
    const int gap = std::max(colors[i] - colors[j], 0);
    colors[i] = static_cast<Color>(colors[i] - gap);
    colors[j] = static_cast<Color>(colors[j] + gap);
  };
  order(0, 1);
  order(2, 3);
  order(0, 2);
  order(1, 3);
  order(1, 2);
  return colors;
}

inline int pattern_of(const Neighbors& in_order) {
  const auto [a, b, c, d] = in_order;
  return int{a == b} + 2 * int{b == c} + 4 * int{c == d} + 8 * int{d == hole};
}

/// The colours around a site.
struct Neighborhood {
  /// For each sorted neighbour, how many have its colour; 0 for a repeat or a hole.
  std::array<int, 4> counts{};
  int distinct = 0;
  int most = 0;
  int fewest = 4;
};

inline constexpr std::array<Neighborhood, patterns> neighborhoods = [] {
  std::array<Neighborhood, patterns> all{};
  for (int pattern = 0; pattern < patterns; ++pattern) {
    Neighborhood& around = all[pattern];
    for (int first = 0, last = 0; last < 4; ++last) {
      if ((pattern >> last & 1) != 0) continue;
      const int count = last + 1 - first;
      around.counts[first] = count;
      around.distinct += 1;
      around.most = std::max(around.most, count);
      around.fewest = std::min(around.fewest, count);
      first = last + 1;
    }
  }
  return all;
}();

/// The weight exp(n theta) of a colour that n neighbours have, scaled so that none overflows.
class Weights {
 public:
  explicit Weights(double theta) : attracts_(theta >= 0) {
    const double ratio = std::exp(-std::abs(theta));
    for (int n = 1; n <= 4; ++n) powers_[n] = powers_[n - 1] * ratio;
  }

  /// The n of the likeliest colour, whose weight is 1. `absent` colours have no neighbour.
  [[nodiscard]] int likeliest(const Neighborhood& around, int absent) const {
    if (attracts_) return around.most;
    return absent > 0 ? 0 : around.fewest;
  }

  [[nodiscard]] double operator()(int n, int likeliest) const {
    return powers_[std::abs(n - likeliest)];
  }

 private:
  bool attracts_;
  std::array<double, 5> powers_{1};
};

/// A probability in 53 bits. The kernels compare its top 16 with a random level, held as two
/// signed bytes, and draw the other 37 only on a tie.
class Chance {
 public:
  Chance() = default;
  explicit Chance(double probability) : bits_(static_cast<std::int64_t>(probability * 0x1p53)) {}

  [[nodiscard]] std::uint8_t high() const { return static_cast<std::uint8_t>(top() >> 8 ^ 0x80); }
  [[nodiscard]] std::uint8_t low() const { return static_cast<std::uint8_t>(top() ^ 0x80); }

  /// The 53-bit level that begins with these bytes.
  static std::int64_t complete(std::uint8_t high, std::uint8_t low, Rng& rng) {
    return std::int64_t{(high << 8 | low) ^ 0x8080} << 37 | static_cast<std::int64_t>(rng() >> 27U);
  }

  [[nodiscard]] bool covers(std::int64_t level) const { return level < bits_; }

 private:
  [[nodiscard]] std::int64_t top() const { return std::min<std::int64_t>(bits_ >> 37, 0xffff); }

  std::int64_t bits_ = 0;
};

inline Color uniform_color(int range, Rng& rng) {
  return static_cast<Color>(boost::random::uniform_int_distribution<int>{0, range - 1}(rng));
}

/// How many of the 65536 levels must be redrawn for the rest to fall evenly on `range` values.
constexpr std::uint8_t surplus_levels(int range) {
  return static_cast<std::uint8_t>(range > 0 ? 65536 % range : 0);
}

/// A site takes the colour of the first sorted neighbour whose cumulative chance covers a random
/// level, or else one of the absent colours, evenly. That holds for either sign of theta, and its
/// cost does not grow with the colours.
struct HeatBath {
  std::array<std::array<Chance, 4>, patterns> cumulative{};
  std::array<PatternTable, 4> high{};
  std::array<PatternTable, 4> low{};
  PatternTable absent{};
  PatternTable surplus{};

  explicit HeatBath(int colors) {
    for (int pattern = 0; pattern < patterns; ++pattern) {
      absent[pattern] =
          static_cast<std::uint8_t>(std::max(colors - neighborhoods[pattern].distinct, 0));
      surplus[pattern] = surplus_levels(absent[pattern]);
    }
  }

  void set_theta(double theta) {
    const Weights weight{theta};
#pragma GCC unroll 16
    for (int pattern = 0; pattern < patterns; ++pattern) {
      const Neighborhood& around = neighborhoods[pattern];
      const int likeliest = weight.likeliest(around, absent[pattern]);
      std::array<double, 4> sums{};
      double sum = 0;
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) {
        if (around.counts[k] > 0) sum += weight(around.counts[k], likeliest);
        sums[k] = sum;
      }
      const double total = sum + absent[pattern] * weight(0, likeliest);
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) {
        const Chance chance{sums[k] / total};
        cumulative[pattern][k] = chance;
        high[k][pattern] = chance.high();
        low[k][pattern] = chance.low();
      }
    }
  }

  [[nodiscard]] Color draw(const Neighbors& neighbors, std::int64_t level, Rng& rng) const {
    const Neighbors in_order = sorted(neighbors);
    const int pattern = pattern_of(in_order);
    int passed = 0;
    for (const Chance& chance : cumulative[pattern]) passed += int{!chance.covers(level)};
    if (passed < 4) return in_order[passed];
    int color = uniform_color(absent[pattern], rng);
    for (int k = 0; k < 4; ++k) {
      color += int{neighborhoods[pattern].counts[k] > 0} & int{color >= in_order[k]};
    }
    return static_cast<Color>(color);
  }
};

}  // namespace daavm::detail::potts

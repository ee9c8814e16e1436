#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace daavm::detail::ergm {

/// The logit of a uniform number. A Gibbs update keeps the edge if this is below its log odds.
/// A table brackets the logit, so about one comparison in a thousand needs an exponential.
class Threshold {
 public:
  static constexpr unsigned cell_bits = 10;
  static constexpr int cells = 1 << cell_bits;
  using Table = std::array<double, cells + 1>;

  static const Table& table() {
    static const Table logits = [] {
      Table values{};
      for (int cell = 0; cell <= cells; ++cell) {
        values[cell] = std::log(cell) - std::log(cells - cell);
      }
      return values;
    }();
    return logits;
  }

  /// `uniform` lies in [0, 1).
  Threshold(double uniform, const Table& logits)
      : uniform_(uniform), bracket_(&logits[static_cast<int>(uniform * cells)]) {}

  /// From 64 random bits, which give the number that `Rng::uniform` would make of them.
  Threshold(std::uint64_t bits, const Table& logits)
      : uniform_((static_cast<double>(static_cast<std::int64_t>(bits >> 12U)) + 0.5) * 0x1p-52),
        bracket_(&logits[cell_of(bits)]) {}

  /// The entry of the table that is at most the logit. The next is at least.
  static std::size_t cell_of(std::uint64_t bits) { return bits >> (64 - cell_bits); }

  [[nodiscard]] double uniform() const { return uniform_; }

  /// If false, it may still be above.
  [[nodiscard]] bool surely_above(double log_odds) const { return log_odds <= bracket_[0]; }

  [[nodiscard]] bool surely_below(double log_odds) const { return log_odds >= bracket_[1]; }

  [[nodiscard]] bool below(double log_odds) const {
    if (surely_below(log_odds)) return true;
    return !surely_above(log_odds) && uniform_ * (1 + std::exp(-log_odds)) < 1;
  }

 private:
  double uniform_;
  const double* bracket_;
};

}  // namespace daavm::detail::ergm

#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <string_view>

#include "daavm/core/hash.hpp"

namespace daavm {

/// Blackman and Vigna's xoshiro256++, a standard uniform random bit generator.
class Rng {
 public:
  using result_type = std::uint64_t;
  using State = std::array<std::uint64_t, 4>;

  explicit Rng(std::uint64_t seed = 1) {
    for (std::uint64_t& word : state_) word = detail::mix_bits(seed += detail::golden_gamma);
  }

  /// Continues the generator whose `state()` this is.
  static Rng restore(const State& state) {
    Rng rng;
    rng.state_ = state;
    return rng;
  }

  /// The independent stream of one work item, such as `stream("chain", 3)`. It leaves this
  /// generator as it is, so the result does not depend on which thread asks, or when.
  [[nodiscard]] Rng stream(std::string_view purpose, std::uint64_t item = 0) const {
    detail::Hash key;
    for (const std::uint64_t word : state_) key.add(word);
    return Rng{key.add(purpose).add(item).value()};
  }

  result_type operator()() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// Uniform on (0, 1). Neither end occurs, so its logarithm is finite.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>((*this)() >> 12U)) + 0.5) * 0x1p-52;
  }

  [[nodiscard]] const State& state() const { return state_; }
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }
  bool operator==(const Rng&) const = default;

 private:
  State state_{};
};

}  // namespace daavm

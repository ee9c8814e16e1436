#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <ranges>
#include <string_view>

namespace daavm::detail {

inline constexpr std::uint64_t golden_gamma = 0x9e3779b97f4a7c15;

/// SplitMix64's finaliser: a bijection in which every input bit reaches every output bit.
constexpr std::uint64_t mix_bits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31U);
}

/// A 64-bit digest that is the same on every platform and in every release, because streams and
/// stored checkpoints depend on it. It is not cryptographic.
class Hash {
 public:
  template <std::integral Integer>
  constexpr Hash& add(Integer word) {
    value_ = mix_bits(value_ + golden_gamma + static_cast<std::uint64_t>(word));
    return *this;
  }

  constexpr Hash& add(double number) { return add(std::bit_cast<std::uint64_t>(number)); }

  constexpr Hash& add(std::string_view text) {
    for (const char letter : text) add(static_cast<unsigned char>(letter));
    return add(text.size());
  }

  template <std::ranges::input_range Range>
  constexpr Hash& add_each(const Range& values) {
    for (const auto& value : values) add(value);
    return *this;
  }

  [[nodiscard]] constexpr std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0;
};

}  // namespace daavm::detail

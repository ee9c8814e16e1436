#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <cstring>

#include "daavm/simd/lanes.hpp"

// Sixteen 32-bit values, in as many registers as that takes, whose work then overlaps. A comparison
// would need an intrinsic for each instruction set, so a sign bit stands for the truth.

namespace daavm::detail {

inline constexpr int narrow_lanes = 2 * widest_lanes;

#define DAAVM_EACH_REGISTER \
  _Pragma("GCC unroll 4") for (int j = 0; j < widest_lanes / L::width; ++j)
#define DAAVM_NARROW_OPERATOR(op)                                              \
  DAAVM_LANEWISE friend Narrow operator op(const Narrow& a, const Narrow& b) { \
    Narrow out;                                                                \
    DAAVM_EACH_REGISTER out.raw[j] = a.raw[j] op b.raw[j];                     \
    return out;                                                                \
  }

template <LaneValue T, LaneVector L>
struct Narrow {
  using Raw = typename L::template Register<T>;
  static constexpr int in_register = 2 * L::width;

  std::array<Raw, narrow_lanes / in_register> raw;

  DAAVM_LANEWISE Narrow() { DAAVM_EACH_REGISTER raw[j] = Raw{}; }
  DAAVM_LANEWISE Narrow(T value) {
    // The sets can fill a register with a double, so two values pose as one.
    const std::uint64_t twice = std::bit_cast<std::uint32_t>(value) * 0x1'0000'0001ULL;
    DAAVM_EACH_REGISTER raw[j] = reinterpret_cast<Raw>(L{std::bit_cast<double>(twice)}.raw);
  }
  // Not trivial, for the same reason as `LaneMask`'s.
  DAAVM_LANEWISE Narrow(const Narrow& other) { DAAVM_EACH_REGISTER raw[j] = other.raw[j]; }
  DAAVM_LANEWISE Narrow& operator=(Narrow other) {
    DAAVM_EACH_REGISTER raw[j] = other.raw[j];
    return *this;
  }

  DAAVM_LANEWISE static Narrow load(const T* from) {
    Narrow out;
    DAAVM_EACH_REGISTER {
      Raw values;
      std::memcpy(&values, from + j * in_register, sizeof values);
      out.raw[j] = values;
    }
    return out;
  }
  DAAVM_LANEWISE void store(T* to) const {
    DAAVM_EACH_REGISTER {
      const Raw values = raw[j];
      std::memcpy(to + j * in_register, &values, sizeof values);
    }
  }

  /// Reads `count` doubles at most. Spare lanes repeat the first.
  DAAVM_LANEWISE static Narrow load_doubles(const double* from, Index count) {
    std::array<double, narrow_lanes> padded;
    if (count < narrow_lanes) [[unlikely]] {
      for (int lane = 0; lane < narrow_lanes; ++lane) padded[lane] = from[lane < count ? lane : 0];
      from = padded.data();
    }
    Narrow out;
    DAAVM_EACH_REGISTER {
      Pack<double, in_register> wide;
      std::memcpy(&wide, from + j * in_register, sizeof wide);
      out.raw[j] = __builtin_convertvector(wide, Raw);
    }
    return out;
  }

  /// The same values, and the same bits, as `other`'s of another type.
  template <LaneValue U>
  DAAVM_LANEWISE static Narrow converted(const Narrow<U, L>& other) {
    Narrow out;
    DAAVM_EACH_REGISTER out.raw[j] = __builtin_convertvector(other.raw[j], Raw);
    return out;
  }
  template <LaneValue U>
  DAAVM_LANEWISE static Narrow with_bits(const Narrow<U, L>& other) {
    Narrow out;
    DAAVM_EACH_REGISTER out.raw[j] = reinterpret_cast<Raw>(other.raw[j]);
    return out;
  }

  /// -1 where the sign bit is set, and 0 elsewhere.
  [[nodiscard]] DAAVM_LANEWISE Narrow<std::int32_t, L> signs() const {
    return Narrow<std::int32_t, L>::with_bits(*this) >> 31;
  }
  [[nodiscard]] DAAVM_LANEWISE bool any_negative() const {
    typename L::Words any{};
    DAAVM_EACH_REGISTER any |= reinterpret_cast<typename L::Words>(raw[j]);
    // Both signs of a word go into the fraction of a double, which is 1 without them.
    any = ((any >> 31U) & 0x1'0000'0001ULL) | std::bit_cast<std::uint64_t>(1.0);
    return (1 < L{reinterpret_cast<typename L::Reals>(any)}).any();
  }
  /// Each lane of `mask` is -1 or 0.
  DAAVM_LANEWISE static Narrow select(const Narrow<std::int32_t, L>& mask, const Narrow& yes,
                                      const Narrow& no) {
    using Bits = Narrow<std::int32_t, L>;
    return with_bits((Bits::with_bits(yes) & mask) | (Bits::with_bits(no) & ~mask));
  }

  DAAVM_NARROW_OPERATOR(+)
  DAAVM_NARROW_OPERATOR(-)
  DAAVM_NARROW_OPERATOR(*)
  DAAVM_NARROW_OPERATOR(/)

  // The rest are for integers.
  DAAVM_NARROW_OPERATOR(&)
  DAAVM_NARROW_OPERATOR(|)
  DAAVM_NARROW_OPERATOR(^)
  DAAVM_LANEWISE Narrow operator~() const { return *this ^ ~T{0}; }
  DAAVM_LANEWISE friend Narrow operator>>(Narrow x, int bits) {
    DAAVM_EACH_REGISTER x.raw[j] >>= bits;
    return x;
  }
  DAAVM_LANEWISE friend Narrow operator<<(Narrow x, int bits) {
    DAAVM_EACH_REGISTER x.raw[j] <<= bits;
    return x;
  }
  DAAVM_LANEWISE friend Narrow min(const Narrow& a, const Narrow& b) {
    Narrow out;
    DAAVM_EACH_REGISTER {
      const Raw first = a.raw[j];
      const Raw second = b.raw[j];
      out.raw[j] = first < second ? first : second;
    }
    return out;
  }

  DAAVM_LANEWISE void store_doubles(double* to) const {
    DAAVM_EACH_REGISTER {
      const auto wide = __builtin_convertvector(raw[j], Pack<double, in_register>);
      std::memcpy(to + j * in_register, &wide, sizeof wide);
    }
  }
};

#undef DAAVM_EACH_REGISTER
#undef DAAVM_NARROW_OPERATOR

template <LaneVector L>
using Float32s = Narrow<float, L>;
template <LaneVector L>
using Int32s = Narrow<std::int32_t, L>;
template <LaneVector L>
using Uint32s = Narrow<std::uint32_t, L>;

}  // namespace daavm::detail

#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <cstring>

#include "daavm/core/linalg.hpp"
#include "daavm/simd/instruction_sets.hpp"
#include "daavm/simd/lane_types.hpp"

// Arithmetic on a vector of doubles, so that a kernel is written once for every instruction set.

namespace daavm::detail {

template <class Set>
concept InstructionSet = requires {
  typename Set::Reals;
  { Set::width } -> std::convertible_to<int>;
};

/// The outcome of a comparison in each lane.
template <InstructionSet Set>
struct LaneMask {
  typename Set::Mask raw;

  DAAVM_LANEWISE LaneMask() : raw{} {}
  // Not trivial, so that no compiler passes the vector in a register that the caller may lack.
  DAAVM_LANEWISE LaneMask(const LaneMask& other) : raw(other.raw) {}  // NOLINT(*-equals-default)
  LaneMask& operator=(const LaneMask&) = default;

  [[nodiscard]] DAAVM_LANEWISE unsigned bits() const { return Set::bits(raw); }
  [[nodiscard]] DAAVM_LANEWISE bool any() const { return bits() != 0; }
  [[nodiscard]] DAAVM_LANEWISE bool all() const { return bits() == (1U << Set::width) - 1; }

  DAAVM_LANEWISE LaneMask operator&(const LaneMask& other) const {
    LaneMask both = *this;
    both.raw &= other.raw;
    return both;
  }
  DAAVM_LANEWISE LaneMask operator|(const LaneMask& other) const {
    LaneMask either = *this;
    either.raw |= other.raw;
    return either;
  }
  DAAVM_LANEWISE LaneMask operator~() const {
    LaneMask opposite;
    opposite.raw = static_cast<typename Set::Mask>(~raw);
    return opposite;
  }
};

template <InstructionSet Set>
struct Lanes {
  using Reals = typename Set::Reals;
  using Words = typename Set::Words;
  using Mask = LaneMask<Set>;
  /// A whole register of another type, such as colours or floats.
  template <LaneValue T>
  using Register = Pack<T, sizeof(Reals) / sizeof(T)>;
  static constexpr int width = Set::width;

  Reals raw;

  DAAVM_LANEWISE Lanes() : raw{} {}
  DAAVM_LANEWISE Lanes(double value) { Set::fill(value, raw); }
  DAAVM_LANEWISE explicit Lanes(const Reals& values) : raw(values) {}
  DAAVM_LANEWISE Lanes(const Lanes& other) : raw(other.raw) {}  // NOLINT(*-equals-default)
  DAAVM_LANEWISE Lanes& operator=(const Lanes& other) {         // NOLINT(*-equals-default)
    raw = other.raw;
    return *this;
  }

  /// Reads `count` values at most. Spare lanes repeat the first, so they hold nothing invalid.
  DAAVM_LANEWISE static Lanes load(const double* from, Index count = width) {
    if (count >= width) [[likely]] {
      return load_whole(from);
    }
    std::array<double, width> padded;
    for (int lane = 0; lane < width; ++lane) padded[lane] = from[lane < count ? lane : 0];
    return load_whole(padded.data());
  }

  /// Writes `count` values at most.
  DAAVM_LANEWISE void store(double* to, Index count = width) const {
    const Reals values = raw;
    if (count >= width) [[likely]] {
      std::memcpy(to, &values, sizeof values);
    } else {
      for (int lane = 0; lane < count; ++lane) to[lane] = values[lane];
    }
  }

  /// `values[places[lane]]`, for `width` places.
  template <LaneValue T, std::integral Place>
  DAAVM_LANEWISE static Lanes gather(const T* values, const Place* places) {
    Reals found{};
#pragma GCC unroll 8
    for (int lane = 0; lane < width; ++lane)
      found[lane] = static_cast<double>(values[places[lane]]);
    return Lanes{found};
  }

  /// Writes the lanes whose bits are set in `chosen`, and then rubbish up to a whole vector.
  DAAVM_LANEWISE void keep(unsigned chosen, double* to) const { Set::keep(chosen, raw, to); }

  /// A bit for each lane that `load` fills from `count` values.
  static unsigned in_use(Index count) { return (1U << (count < width ? count : width)) - 1; }

  /// `table[index]`, for whole numbers from 0 to 15.
  DAAVM_LANEWISE static Lanes lookup(const Table16& table, const Lanes& index) {
    Lanes out;
    Set::lookup(table, index.raw, out.raw);
    return out;
  }

  DAAVM_LANEWISE Lanes operator-() const { return Lanes{-raw}; }
  DAAVM_LANEWISE friend Lanes operator+(const Lanes& a, const Lanes& b) {
    return Lanes{a.raw + b.raw};
  }
  DAAVM_LANEWISE friend Lanes operator-(const Lanes& a, const Lanes& b) {
    return Lanes{a.raw - b.raw};
  }
  DAAVM_LANEWISE friend Lanes operator*(const Lanes& a, const Lanes& b) {
    return Lanes{a.raw * b.raw};
  }
  DAAVM_LANEWISE friend Lanes operator/(const Lanes& a, const Lanes& b) {
    return Lanes{a.raw / b.raw};
  }

  DAAVM_LANEWISE friend Mask operator<(const Lanes& a, const Lanes& b) {
    Mask out;
    Set::less(a.raw, b.raw, out.raw);
    return out;
  }
  DAAVM_LANEWISE friend Mask operator<=(const Lanes& a, const Lanes& b) {
    Mask out;
    Set::less_equal(a.raw, b.raw, out.raw);
    return out;
  }
  DAAVM_LANEWISE friend Mask operator==(const Lanes& a, const Lanes& b) {
    return (a <= b) & (b <= a);
  }

  DAAVM_LANEWISE static Lanes select(const Mask& mask, const Lanes& yes, const Lanes& no) {
    Lanes out;
    Set::select(mask.raw, yes.raw, no.raw, out.raw);
    return out;
  }
  /// If either is NaN, `min` and `max` give `b`.
  DAAVM_LANEWISE friend Lanes min(const Lanes& a, const Lanes& b) {
    Lanes out;
    Set::min(a.raw, b.raw, out.raw);
    return out;
  }
  DAAVM_LANEWISE friend Lanes max(const Lanes& a, const Lanes& b) {
    Lanes out;
    Set::max(a.raw, b.raw, out.raw);
    return out;
  }
  DAAVM_LANEWISE friend Lanes sqrt(const Lanes& x) {
    Lanes out;
    Set::sqrt(x.raw, out.raw);
    return out;
  }
  DAAVM_LANEWISE friend Lanes floor(const Lanes& x) {
    Lanes out;
    Set::floor(x.raw, out.raw);
    return out;
  }

 private:
  using Integers = Pack<std::int32_t, width>;

  DAAVM_LANEWISE static Lanes load_whole(const double* from) {
    Reals values;
    std::memcpy(&values, from, sizeof values);
    return Lanes{values};
  }
};

}  // namespace daavm::detail

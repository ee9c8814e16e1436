#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

// What a declaration needs in order to speak of lanes, without the cost of the intrinsics' headers.

// Whatever handles lanes has this mark. It is then inlined into `with_lanes`, and compiled there
// for the instruction set in use.
#define DAAVM_LANEWISE __attribute__((always_inline))

namespace daavm::detail {

/// The most doubles that any set's vector holds.
inline constexpr int widest_lanes = 8;

template <class L>
concept LaneVector = requires {
  typename L::Reals;
  typename L::Words;
};

template <class T>
concept LaneValue = std::integral<T> || std::floating_point<T>;

template <LaneValue T, std::size_t Count>
struct PackOf {
  using Type [[gnu::vector_size(Count * sizeof(T))]] = T;
};

/// `Count` values, with the operators of GCC's and Clang's vector extensions. Pass it by reference.
template <LaneValue T, std::size_t Count>
using Pack = typename PackOf<T, Count>::Type;

using Words2 = Pack<std::uint64_t, 2>;
using Words4 = Pack<std::uint64_t, 4>;
using Words8 = Pack<std::uint64_t, 8>;

template <class W>
concept WordVector = sizeof(W) % 8 == 0 && 64 % sizeof(W) == 0;

}  // namespace daavm::detail

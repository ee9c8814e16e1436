#pragma once

#include <cstddef>

// What a model file may ask for. docs/compartments.md states these.

namespace daavm::detail::compartments {

inline constexpr std::size_t max_model_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t max_statements = 2000;
inline constexpr std::size_t max_parameters = 100;
/// Distinct operations, once the definitions are filled in.
inline constexpr std::size_t max_operations = 20'000;
/// Of expressions and of the definitions that they use, together.
inline constexpr int max_depth = 200;
inline constexpr int max_substeps = 10'000;
/// A compartment holds no more, so that each count is exact in a double.
inline constexpr double max_people = 1e15;

}  // namespace daavm::detail::compartments

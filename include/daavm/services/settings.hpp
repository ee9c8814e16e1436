#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "daavm/services/option_table.hpp"
#include "daavm/simd/processor.hpp"

// The options of `inspect` and `simulate` that every model has.

namespace daavm::detail::services {

/// Adds the choice of instructions, which every verb has. Give `simd` its default first.
void declare_simd(Options& options, Simd& simd);

struct InspectSettings {
  std::optional<std::string> theta{};  ///< As `parse_theta` takes it.
  std::uint64_t seed = 1;

  void declare(Options& options);
};

struct SimulateSettings {
  std::string theta{};  ///< As `parse_theta` takes it.
  std::int64_t draws = 1;
  std::optional<int> inner{};
  std::uint64_t seed = 1;

  void declare(Options& options);
  /// Throws an `InputError` that blames the option.
  void check() const;
};

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/settings.ipp"
#endif

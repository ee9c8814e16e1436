#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"

namespace daavm {

/// Reported cases at evenly spaced times. The spacing is the model's time unit.
struct CaseSeries {
  /// A count for each time, or nothing where none was reported.
  std::vector<std::optional<std::int64_t>> counts{};
  std::vector<std::string> times{};   ///< Each time as the user knows it; 1, 2, ... if empty.
  std::vector<std::string> places{};  ///< Each count's file and line, for messages; may be empty.
  std::string unit{};                 ///< The spacing in words, such as `7 days`; may be empty.
  std::vector<Warning> notices{};     ///< What was assumed in reading.
  /// Each count is of all the new cases since the count before it, and not of one time unit's.
  bool spans = false;

  [[nodiscard]] std::string time(std::size_t t) const {
    return t < times.size() ? times[t] : std::to_string(t + 1);
  }
};

namespace detail {

inline constexpr std::int64_t max_case_times = 1'000'000;

}  // namespace detail
}  // namespace daavm

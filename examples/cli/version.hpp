#pragma once

#include <string_view>

namespace daavm::cli {

/// The project's version. A test keeps it equal to the one in CMakeLists.txt.
inline constexpr std::string_view version = "0.2.0";

/// Raised when a key of the JSON output goes or changes its meaning. New keys do not raise it.
inline constexpr int json_format = 1;

}  // namespace daavm::cli

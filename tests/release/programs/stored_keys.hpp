#pragma once

#include <string>

#include "support/program.hpp"

namespace released {

using nlohmann::json;

/// Each key of `stored` must be in `found`, with its type. Null stands for a number that is not
/// finite, and an array's first item for all.
inline void check_keys(const json& found, const json& stored, const std::string& path = "") {
  INFO(path);
  if (stored.is_null() || stored.is_number()) {
    CHECK((found.is_null() || found.is_number()));
    if (!stored.is_null() && !stored.is_number_float()) CHECK_FALSE(found.is_null());
    return;
  }
  REQUIRE(found.type() == stored.type());
  if (stored.is_object()) {
    for (const auto& item : stored.items()) {
      INFO(item.key());
      REQUIRE(found.contains(item.key()));
      check_keys(found[item.key()], item.value(), path + "/" + item.key());
    }
  } else if (stored.is_array() && !stored.empty()) {
    const bool is_advice = path.ends_with("/warnings") || path.ends_with("/remarks");
    if (is_advice && found.empty()) return;
    REQUIRE_FALSE(found.empty());
    check_keys(found[0], stored[0], path + "/0");
  }
}

/// What follows the comments of a chain-N.csv.
inline std::string table_of(const std::string& chain) {
  return chain.substr(chain.find('\n', chain.rfind('#')) + 1);
}

}  // namespace released

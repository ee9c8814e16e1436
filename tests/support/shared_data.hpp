#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <string>

#include "support/catch.hpp"

// The real data sets, and other tools' results for them, live outside the project.

namespace daavm::test {

inline std::filesystem::path data_folder() {
  const char* folder = std::getenv("DAAVM_DATA_DIR");
  return std::filesystem::path(DAAVM_SOURCE_DIR) / (folder != nullptr ? folder : "../shared/data");
}

inline std::filesystem::path reference_folder() { return data_folder() / ".." / "reference"; }

inline std::string data_file(const std::string& name) { return (data_folder() / name).string(); }

inline nlohmann::json reference(const std::string& name) {
  return nlohmann::json::parse(std::ifstream(reference_folder() / name));
}

}  // namespace daavm::test

#define SKIP_WITHOUT_SHARED_DATA()                                      \
  SKIP_UNLESS(std::filesystem::exists(daavm::test::reference_folder()), \
              "set DAAVM_DATA_DIR to the real data, with reference/ beside it")

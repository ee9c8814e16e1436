#pragma once

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/io/bytes.hpp"

namespace daavm::detail {

DAAVM_INLINE std::string read_bytes(const std::string& path, std::size_t limit) {
  const auto too_large = [&] {
    return InputError(path + ": larger than the limit of " + std::to_string(limit >> 20U) + " MiB");
  };
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) {
    throw InputError(path + ": this is a folder, not a file");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path + ": cannot open: " + std::generic_category().message(errno));
  std::string bytes;
  if (const auto size = std::filesystem::file_size(path, unknown); !unknown) {
    if (size > limit) throw too_large();
    bytes.reserve(size);
  }
  std::vector<char> block(std::size_t{1} << 16U);
  while (file.read(block.data(), std::ssize(block)) || file.gcount() > 0) {
    const auto count = static_cast<std::size_t>(file.gcount());
    if (bytes.size() + count > limit) throw too_large();
    bytes.append(block.data(), count);
  }
  if (file.bad()) throw InputError(path + ": cannot be read to its end");
  return bytes;
}

}  // namespace daavm::detail

#pragma once

#include <cstddef>
#include <string>

#include "daavm/io/table_options.hpp"

namespace daavm::detail {

/// All of a file or a pipe. A file over the limit is refused before any of it is read.
std::string read_bytes(const std::string& path, std::size_t limit = max_file_bytes);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/io/bytes.ipp"
#endif

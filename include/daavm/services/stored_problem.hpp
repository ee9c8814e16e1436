#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "daavm/services/archive.hpp"
#include "daavm/services/problem.hpp"

namespace daavm::detail::services {

/// The problem's data and settings, as bytes that every later release reads on any machine.
inline std::string encode_problem(const Problem& problem) {
  Archive archive;
  problem.store(archive);
  return archive.encode();
}

/// Builds it again, for fitting and checking. It touches no file. Throws an `InputError` that says
/// what is wrong with the bytes.
std::unique_ptr<Problem> decode_problem(std::string_view bytes);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/stored_problem.ipp"
#endif

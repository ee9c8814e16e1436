#pragma once

#include <map>
#include <string>

#include "daavm/core/fit_result.hpp"

namespace daavm::detail::services {

/// Joins the chains of one run that were run apart. Each `name` is what messages call that part.
class ChainMerger {
 public:
  ChainMerger(Fit first, std::string name);

  /// Throws an `InputError` if it is of another run, or repeats a chain.
  void add(Fit other, const std::string& name);

  /// Judges convergence afresh, if anything was added.
  [[nodiscard]] Fit finish() &&;

 private:
  Fit fit_;
  std::string first_name_;
  std::map<int, std::string> homes_;  ///< Of each chain.
  bool has_grown_ = false;
};

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/chain_merger.ipp"
#endif

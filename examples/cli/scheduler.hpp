#pragma once

#include <string>

namespace daavm::cli {

inline constexpr int last_chain = 1'000'000'000;

/// This process's chain number, from 1, by the environment that MPI or Slurm gave it. Throws an
/// `InputError` under neither. A task that is submitted again alone cannot see where its array
/// began, so an array that begins at 0 leaves a mark in `folder`, if there is one.
int chain_from_scheduler(const std::string& folder = "");

}  // namespace daavm::cli

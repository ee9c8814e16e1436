#pragma once

namespace daavm::cli {

inline constexpr int last_chain = 1'000'000'000;

/// This process's chain number, from 1, by the environment that Open MPI or Slurm gave it. Throws
/// an `InputError` under neither.
int chain_from_scheduler();

}  // namespace daavm::cli

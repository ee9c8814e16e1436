#pragma once

#include <filesystem>

#include "cli/output.hpp"

namespace daavm::cli {

/// Writes `rstan-N.csv` for each chain: its `chain-N.csv` with what rstan's `read_stan_csv` needs
/// besides. `lp__` is 0, as CmdStan has it where no density is known.
void write_rstan_files(const FitRecord& record, const std::filesystem::path& folder,
                       bool overwrite);

}  // namespace daavm::cli

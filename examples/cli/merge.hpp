#pragma once

#include <string>
#include <vector>

#include "cli/output.hpp"

namespace daavm::cli {

/// The chains of the finished runs in `folders`, or in their `chain-K` subfolders, as one fit.
/// Throws an `InputError` that names the runs if they do not belong together.
FitRecord merge_runs(const std::vector<std::string>& folders);

}  // namespace daavm::cli

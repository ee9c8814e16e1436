#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/output.hpp"

namespace daavm::cli {

struct StoredRun;

/// A finished run, with its draws.
StoredRun read_run(const std::filesystem::path& folder);

/// The runs' own folders: each of `folders`, or its `chain-K` subfolders.
std::vector<std::filesystem::path> find_runs(const std::vector<std::string>& folders);

/// The chains of these finished runs, as one fit. Throws an `InputError` that names the runs if
/// they do not belong together.
FitRecord merge_runs(const std::vector<std::filesystem::path>& runs);

}  // namespace daavm::cli

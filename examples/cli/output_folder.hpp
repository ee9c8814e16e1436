#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/output.hpp"
#include "daavm/core/files.hpp"

namespace daavm::cli {

/// Where a folder keeps its problem, so that a merge can check the model without the data files.
inline constexpr const char* problem_file = "problem.bin";

/// The folder of --out, locked for as long as this lives. Each file is replaced whole, and
/// summary.json is there only when all the others belong to it.
class OutputFolder {
 public:
  /// Refuses a folder that holds results, unless they `may_be_replaced`.
  OutputFolder(const std::filesystem::path& folder, bool may_be_replaced);

  /// For a run that is still going.
  void write_draws(const Fit& fit, const std::string& program) const;
  /// `problem` is from `encode_problem`, or empty if there is none to keep.
  void write_all(const Fit& fit, const std::string& program, const RenderedFit& rendered,
                 std::string_view problem) const;

 private:
  /// The files here that an earlier run wrote, or that have the names of ours.
  [[nodiscard]] std::vector<std::filesystem::path> results() const;

  std::filesystem::path folder_;
  FolderLock lock_;
};

}  // namespace daavm::cli

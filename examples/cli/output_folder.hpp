#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/output.hpp"
#include "daavm/core/files.hpp"

namespace daavm::cli {

/// The folder of --out, locked for as long as this lives. Each file is replaced whole, and
/// summary.json is there only when all the others belong to it.
class OutputFolder {
 public:
  /// Refuses a folder that holds results, unless they `may_be_replaced`.
  OutputFolder(const std::filesystem::path& folder, bool may_be_replaced);

  /// For a run that is still going.
  void write_draws(const Fit& fit, const std::string& program) const;
  void write_all(const FitRecord& record, const RenderedFit& rendered) const;

 private:
  /// The files here that an earlier run wrote, or that have the names of ours.
  [[nodiscard]] std::vector<std::filesystem::path> results() const;

  std::filesystem::path folder_;
  FolderLock lock_;
};

}  // namespace daavm::cli

#include "cli/output_folder.hpp"

#include <algorithm>
#include <set>

#include "daavm/io/names.hpp"

namespace daavm::cli {
namespace {

bool is_result_name(std::string_view name) {
  if (name.starts_with("chain-") && name.ends_with(".csv") && name.size() > 10) {
    return std::ranges::all_of(name.substr(6, name.size() - 10), detail::is_digit);
  }
  if (name.ends_with(".csv") &&
      std::ranges::count(services::LongTable::keys, name.substr(0, name.size() - 4)) > 0) {
    return true;
  }
  return name == "draws.csv" || name == "summary.json" || name == "report.html" ||
         name == problem_file;
}

}  // namespace

OutputFolder::OutputFolder(const std::filesystem::path& folder, bool may_be_replaced)
    : folder_(folder), lock_(folder) {
  if (may_be_replaced) return;
  const bool can_resume = std::filesystem::exists(folder / "checkpoint.bin");
  if (can_resume || !results().empty()) {
    throw InputError(folder.string() + " holds an earlier run" +
                     (can_resume ? "; add --resume to continue it, "
                                 : ", without a checkpoint to resume; add ") +
                     "--overwrite to replace it, or choose another folder");
  }
}

std::vector<std::filesystem::path> OutputFolder::results() const {
  std::vector<std::filesystem::path> found;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    if (is_result_name(entry.path().filename().string())) found.push_back(entry.path());
  }
  return found;
}

void OutputFolder::write_draws(const Fit& fit, const std::string& program) const {
  std::filesystem::remove(folder_ / "summary.json");
  std::set<std::filesystem::path> written;
  render_draws(fit, program, [&](const std::string& name, std::string_view bytes) {
    detail::write_atomically(folder_ / name, bytes);
    written.insert(folder_ / name);
  });
  for (const std::filesystem::path& path : results()) {
    if (!written.contains(path)) std::filesystem::remove(path);
  }
}

void OutputFolder::write_all(const Fit& fit, const std::string& program,
                             const RenderedFit& rendered, std::string_view problem) const {
  write_draws(fit, program);
  if (!problem.empty()) detail::write_atomically(folder_ / problem_file, problem);
  for (const auto& [name, csv] : rendered.tables) detail::write_atomically(folder_ / name, csv);
  detail::write_atomically(folder_ / "report.html", rendered.html);
  detail::write_atomically(folder_ / "summary.json", rendered.json);
}

}  // namespace daavm::cli

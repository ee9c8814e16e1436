#include "cli/scheduler.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <initializer_list>
#include <optional>

#include "cli/flags.hpp"

namespace daavm::cli {
namespace {

/// The first of these variables that is set.
std::optional<std::int64_t> environment_number(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const char* text = std::getenv(name);
    if (text == nullptr || *text == '\0') continue;
    try {
      return services::whole_value(text, 0, last_chain);
    } catch (const InputError& error) {
      throw InputError(std::string(name) + ": " + error.what());
    }
  }
  return std::nullopt;
}

/// Whether the array that `task` belongs to began at 0.
bool array_began_at_zero(std::int64_t task, const std::filesystem::path& folder) {
  const bool shows_it = task == 0 || environment_number({"SLURM_ARRAY_TASK_MIN"}) == 0;
  if (folder.empty()) return shows_it;
  const std::filesystem::path mark = folder / ".array-from-0";
  // A folder that cannot be written is reported when the run opens it.
  std::error_code unwritable;
  if (shows_it) {
    std::filesystem::create_directories(folder, unwritable);
    std::ofstream{mark}.close();
  }
  return shows_it || std::filesystem::exists(mark, unwritable);
}

}  // namespace

int chain_from_scheduler(const std::string& folder) {
  // Under Slurm, mpirun's ranks all inherit one SLURM_PROCID, so MPI's own word comes first.
  const auto rank =
      environment_number({"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "SLURM_PROCID"});
  auto task = environment_number({"SLURM_ARRAY_TASK_ID"});
  if (!rank && !task) {
    throw InputError(
        "auto needs mpirun, srun or a Slurm array, but none of OMPI_COMM_WORLD_RANK, PMI_RANK, "
        "PMIX_RANK, SLURM_PROCID and SLURM_ARRAY_TASK_ID is set; give a number instead");
  }
  if (task && array_began_at_zero(*task, folder)) ++*task;
  // Each task of an array may start several processes.
  const auto ranks =
      environment_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"});
  const std::int64_t chain = (task.value_or(1) - 1) * ranks.value_or(1) + rank.value_or(0) + 1;
  if (chain > last_chain) throw InputError("a chain's number must lie between 1 and 1e9");
  return static_cast<int>(chain);
}

}  // namespace daavm::cli

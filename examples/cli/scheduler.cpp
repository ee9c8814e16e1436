#include "cli/scheduler.hpp"

#include <cstdlib>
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

}  // namespace

int chain_from_scheduler() {
  const auto rank = environment_number({"OMPI_COMM_WORLD_RANK", "SLURM_PROCID"});
  auto task = environment_number({"SLURM_ARRAY_TASK_ID"});
  if (!rank && !task) {
    throw InputError(
        "auto needs mpirun, srun or a Slurm array, but none of OMPI_COMM_WORLD_RANK, SLURM_PROCID "
        "and SLURM_ARRAY_TASK_ID is set; give a number instead");
  }
  if (task && (*task == 0 || environment_number({"SLURM_ARRAY_TASK_MIN"}) == 0)) ++*task;
  // Each task of an array may start several processes.
  const auto ranks = environment_number({"OMPI_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"});
  const std::int64_t chain = (task.value_or(1) - 1) * ranks.value_or(1) + rank.value_or(0) + 1;
  if (chain > last_chain) throw InputError("a chain's number must lie between 1 and 1e9");
  return static_cast<int>(chain);
}

}  // namespace daavm::cli

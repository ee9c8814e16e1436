#include "programs/programs.hpp"

#include "cli/program.hpp"
#include "daavm/io/names.hpp"

namespace daavm::cli {

std::unique_ptr<Program> program_for(const std::string& model) {
  if (model == "potts") return potts_program();
  if (model == "ergm") return ergm_program();
  if (model == "points") return points_program();
  if (model == "sir") return sir_program();
  throw InputError("there is no problem called " + detail::in_quotes(model) +
                   detail::suggest_name(model, {"potts", "ergm", "points", "sir"}));
}

}  // namespace daavm::cli

#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/io/names.hpp"
#include "daavm/services/archive.hpp"
#include "daavm/services/compartments.hpp"
#include "daavm/services/ergm.hpp"
#include "daavm/services/points.hpp"
#include "daavm/services/potts.hpp"
#include "daavm/services/potts_sites.hpp"
#include "daavm/services/sir.hpp"
#include "daavm/services/stored_problem.hpp"

namespace daavm::detail::services {

DAAVM_INLINE std::unique_ptr<Problem> decode_problem(std::string_view bytes) {
  Archive archive = Archive::decode(bytes);
  const auto family = archive.get<std::string>("family");
  if (family == "potts") return restore_potts(archive);
  if (family == "potts sites") return restore_sites(archive);
  if (family == "ergm") return restore_ergm(archive);
  if (family == "points") return restore_points(archive);
  if (family == "sir") return restore_sir(archive);
  if (family == "compartments") return restore_compartments(archive);
  throw InputError("its family " + in_quotes(family) + " needs a newer daavm");
}

}  // namespace daavm::detail::services

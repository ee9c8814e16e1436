#pragma once

#include <memory>

#include "daavm/models/potts/options.hpp"
#include "daavm/models/potts/site_data.hpp"
#include "daavm/services/problem.hpp"

// The Potts models on any graph: with a field, with unknown labels, or hidden.

namespace daavm::detail::services {

/// The data decide which model it is. The boundary is the graph's, so that of `options` is unused.
std::unique_ptr<Problem> sites_problem(potts::SiteData data, const PottsOptions& options,
                                       Verb verb = Verb::fit);

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_sites(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/potts_sites.ipp"
#endif

#pragma once

#include <vector>

#include "daavm/models/potts/site_data.hpp"
#include "daavm/models/potts/site_request.hpp"

namespace daavm::detail::potts {

/// Whether the file is a table whose sites repeat and that has a column `slide`, as a saved
/// simulation of several slides is, and the options leave that open.
bool lists_slides(const SiteRequest& request);

/// docs/fields.md says what the files may hold.
SiteData read_sites(const SiteRequest& request, std::vector<Warning>& notices);

}  // namespace daavm::detail::potts

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/read_sites.ipp"
#endif

#pragma once

#include <vector>

#include "daavm/models/potts/site_data.hpp"
#include "daavm/models/potts/site_request.hpp"

namespace daavm::detail::potts {

/// docs/fields.md says what the files may hold.
SiteData read_sites(const SiteRequest& request, std::vector<Warning>& notices);

}  // namespace daavm::detail::potts

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/read_sites.ipp"
#endif

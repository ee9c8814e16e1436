#pragma once

#include <cstddef>
#include <set>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/io/levels.hpp"
#include "daavm/models/points/gibbs_options.hpp"

namespace daavm::detail {

DAAVM_INLINE TypeNames type_names(const GibbsOptions& options) {
  constexpr std::size_t most_types = 20;
  const std::vector<std::string>& given = options.types.empty() ? options.marks : options.types;
  const std::set<std::string> distinct(given.begin(), given.end());
  if (distinct.size() > most_types) {
    throw InputError(mention_option("marks") + " has " + std::to_string(distinct.size()) +
                     " types, and the most is " + std::to_string(most_types) +
                     "; a measurement must be cut into classes first");
  }
  if (!options.types.empty()) return options.types;
  TypeNames types(distinct.begin(), distinct.end());
  sort_levels(types);
  return types;
}

}  // namespace daavm::detail

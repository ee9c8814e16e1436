#pragma once

#include <string>

#include "daavm/io/table_options.hpp"
#include "daavm/services/option_table.hpp"

namespace daavm::detail::services {

/// Adds `separator`, `header` and the rest. With `nodes` they are `nodes_separator` and so on.
void declare_table(Options& options, TableOptions& target, const std::string& file = "");

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/table_settings.ipp"
#endif

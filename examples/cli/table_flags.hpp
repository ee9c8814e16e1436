#pragma once

#include <string>

#include "cli/flags.hpp"
#include "daavm/io/table_options.hpp"

namespace daavm::cli {

/// Adds --separator, --header and the rest. With `nodes` they are --nodes-separator and so on.
void declare_table(Options& options, TableOptions& target, const std::string& file = "");

}  // namespace daavm::cli

#pragma once

#include <string>

#include "cli/flags.hpp"
#include "daavm/io/grid.hpp"

namespace daavm::cli {

/// Adds --layout and the options that name a list of sites' columns.
void declare_grid(Options& options, GridOptions& target);

/// Reads all that `detail::parse_grid` does, and PNG. A colour is a label, and a pixel that is
/// fully transparent is a hole.
detail::Table read_grid(const std::string& path, const TableOptions& table,
                        const GridOptions& grid);

}  // namespace daavm::cli

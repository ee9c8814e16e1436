#pragma once

#include <string>

#include "cli/flags.hpp"
#include "daavm/io/grid.hpp"

namespace daavm::cli {

/// Adds --layout and the options that name a list of sites' columns.
void declare_grid(Options& options, GridOptions& target);

/// Reads all that `detail::parse_placed_grid` does, and PNG. A colour is a label, and a pixel that
/// is fully transparent is a hole.
detail::PlacedGrid read_placed_grid(const std::string& path, const TableOptions& table,
                                    const GridOptions& grid, detail::TableShape::Kind kind);

/// A lattice's labels alone.
detail::Table read_grid(const std::string& path, const TableOptions& table,
                        const GridOptions& grid);

}  // namespace daavm::cli

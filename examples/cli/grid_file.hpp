#pragma once

#include <string>
#include <string_view>

#include "cli/flags.hpp"
#include "daavm/io/grid.hpp"

namespace daavm::cli {

/// Adds --layout and the options that name a list of sites' columns.
void declare_grid(Options& options, GridOptions& target);

/// Reads all that `detail::parse_placed_grid` does, and PNG. A colour is a label, and a pixel that
/// is fully transparent is a hole.
detail::PlacedGrid parse_any_grid(std::string_view bytes, const std::string& file,
                                  const TableOptions& table, const GridOptions& grid,
                                  const detail::TableShape& shape);

}  // namespace daavm::cli

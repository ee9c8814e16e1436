#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "daavm/io/csv.hpp"
#include "daavm/io/grid.hpp"
#include "daavm/models/potts/lattice.hpp"

namespace daavm {

/// A lattice as it was read. Colours are numbered as their labels first occur, so renaming the
/// labels changes no draw.
struct LatticeFile {
  Lattice lattice;
  std::vector<std::string> labels{};  ///< Of the colours that occur.
  std::vector<Warning> notices{};     ///< What was assumed in reading.
};

namespace detail {

/// Labels that are numbers compare as numbers, so `1.0` is `1`. Missing cells are holes.
LatticeFile lattice_of(const Table& table, int colors);

}  // namespace detail

/// Reads a grid, a list of sites, an ESRI ASCII grid or a PGM image, with at most `colors`
/// different labels.
LatticeFile read_lattice(const std::string& path, int colors, const TableOptions& options = {},
                         const GridOptions& grid = {});

/// Writes CSV with no header, and NA for a hole. Colours that `labels` does not reach take the
/// first unused numbers from 1. A comment comes first if the rows alone could be misread.
void write_lattice(std::ostream& out, const Lattice& lattice, std::vector<std::string> labels = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/read.ipp"
#endif

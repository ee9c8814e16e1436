#pragma once

#include <string>
#include <utility>
#include <vector>

#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/options.hpp"
#include "daavm/services/archive.hpp"

namespace daavm::detail::services {

inline void transfer(Archive& archive, PottsOptions& options) {
  archive.field("colors", options.colors);
  archive.field("boundary", options.boundary);
  archive.field("kernel", options.kernel);
}

/// A byte a site, row by row: 0 for a hole, and otherwise the colour plus 1.
inline void store_lattice(Archive& archive, const Lattice& lattice) {
  std::string sites;
  for (Index row = 0; row < lattice.rows(); ++row) {
    for (Index column = 0; column < lattice.columns(); ++column) {
      sites.push_back(static_cast<char>(lattice(row, column) + 1));
    }
  }
  archive.put("columns", lattice.columns());
  archive.put("sites", std::move(sites));
}

inline Lattice restore_lattice(Archive& archive) {
  const auto sites = archive.get<std::string>("sites");
  const auto columns = archive.get<Index>("columns");
  if (columns < 1 || std::ssize(sites) % columns != 0) throw InputError("its parts differ in size");
  Lattice lattice{std::ssize(sites) / columns, columns};
  for (Index site = 0; site < std::ssize(sites); ++site) {
    lattice.set(site / columns, site % columns, static_cast<unsigned char>(sites[site]) - 1);
  }
  return lattice;
}

}  // namespace daavm::detail::services

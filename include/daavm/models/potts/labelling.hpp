#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "daavm/models/potts/model.hpp"

// What the Potts models on any graph have in common.

namespace daavm {

/// The terms of an external field. Each colour but the first has a coefficient for each.
struct FieldTerms {
  Matrix values{};                   ///< A row for each site and a column for each term.
  std::vector<std::string> names{};  ///< Of the terms. The intercept's is empty.
  Vector offset{};  ///< If not empty, it is added to the field of each colour but the first.

  /// The intercept alone, which lets the colours differ in frequency.
  static FieldTerms intercept(Index sites) { return {Matrix::Ones(sites, 1), {""}}; }
};

struct GraphPottsOptions {
  int colors = 2;
  std::vector<std::string> labels{};  ///< For the parameters' names; 1, 2, ... if empty.
  PottsKernel kernel = PottsKernel::automatic;
  Simd simd = best_simd();
};

namespace detail::potts {

using Floats = std::vector<float, boost::alignment::aligned_allocator<float, 64>>;

/// A colour for each site, in its model's own order, with the statistics that they have.
struct Labelling {
  Cells cells;
  Vector statistics;
  double offset = 0;  ///< The part of log h that has no coefficient.
};

/// The working space of one chain. Each part is allocated when it is first needed.
struct SiteScratch {
  Floats weights;
  std::vector<float> linear;
  std::vector<float> normal;
  std::vector<std::uint32_t> parents;
  std::vector<std::uint32_t> next;
  /// For a model that `Potts` can simulate.
  std::optional<Lattice> lattice;
  std::optional<Potts::Scratch> plain;
  Vector coupling;
};

}  // namespace detail::potts
}  // namespace daavm

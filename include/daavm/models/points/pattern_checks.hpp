#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/models/points/potential.hpp"
#include "daavm/models/points/window.hpp"

namespace daavm {

namespace detail {

/// Such as `cells.csv, lines 4 and 9` or `point 3`.
std::string name_points(const PointSource& source, const std::vector<std::size_t>& rows);

void require_inside(const PointPattern& points, const Window& window, const PointSource& source);

/// Throws if the model rules `points` out, and returns what is only suspect.
std::vector<Warning> check_pattern(const PointPattern& points, const Window& window, Reach reach,
                                   const PointSource& source);

}  // namespace detail
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/pattern_checks.ipp"
#endif

#pragma once

#include <string>
#include <vector>

#include "daavm/models/potts/labelling.hpp"

namespace daavm {

/// What was measured at the sites.
struct Measurements {
  Matrix values{};  ///< A row for each site and a column for each band. NaN where there is none.
  std::vector<std::string> bands{};  ///< For the parameters' names; 1, 2, ... if empty.
};

namespace detail::potts {

/// The measurements of one class in one band.
struct ClassSummary {
  double count = 0;
  double mean = 0;
  double scatter = 0;  ///< The sum of squares about that mean.
};

/// Labels, and all that log h needs of the measurements that go with them.
struct MeasuredLabelling {
  Labelling labels;
  std::vector<ClassSummary> classes;  ///< Band by band within each class.
};

}  // namespace detail::potts
}  // namespace daavm

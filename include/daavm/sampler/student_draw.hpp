#pragma once

#include <boost/random/gamma_distribution.hpp>
#include <cmath>

#include "daavm/core/linalg.hpp"
#include "daavm/core/random.hpp"

namespace daavm::detail {

/// Fills `white` with a draw of the standard multivariate t, whose density is `log_student`'s.
inline void draw_student(Vector& white, double dof, Rng& rng) {
  const double scale = std::sqrt(dof / boost::random::gamma_distribution<double>{dof / 2, 2}(rng));
  for (Index i = 0; i < white.size(); ++i) white[i] = scale * standard_normal(rng);
}

}  // namespace daavm::detail

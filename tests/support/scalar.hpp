#pragma once

#include "daavm/core/linalg.hpp"

namespace daavm::test {

inline Vector scalar(double value) { return Vector::Constant(1, value); }

}  // namespace daavm::test

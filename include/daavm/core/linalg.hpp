#pragma once

#include <Eigen/Core>

namespace daavm {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using Index = Eigen::Index;

}  // namespace daavm

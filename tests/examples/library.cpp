#include <algorithm>
#include <cmath>
#include <iostream>
#include <string>
#include <vector>

#include "daavm/fit.hpp"
#include "daavm/models/state_space.hpp"
#include "support/catch.hpp"

// Each example checks its own result. They are compiled here, in namespaces, so that they share
// one compilation of the sampler; the headers that they include must stand above.

namespace counts_example {
#include "library/counts.cpp"
}
namespace seir_example {
#include "library/seir.cpp"
}

TEST_CASE("the counts example matches its posterior by summation") {
  CHECK(counts_example::main() == 0);
}

TEST_CASE("the SEIR example recovers the parameters that it simulated at") {
  CHECK(seir_example::main() == 0);
}

#pragma once

// A forwarding header, for programs that include this path.
#include "daavm/simd/lane_rng.hpp"
#include "daavm/simd/processor.hpp"

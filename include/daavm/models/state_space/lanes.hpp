#pragma once

// A forwarding header, for programs that include this path.
#include "daavm/simd/dispatch.hpp"

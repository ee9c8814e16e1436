#pragma once

// A forwarding header, for programs that include this path.
#include "daavm/setup/make_plan.hpp"

#pragma once

// A forwarding header: this path was released.
#include "daavm/setup/make_plan.hpp"

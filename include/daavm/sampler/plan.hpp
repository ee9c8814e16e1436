#pragma once

// Forwards to the header's present place.
#include "daavm/setup/make_plan.hpp"

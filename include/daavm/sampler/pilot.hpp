#pragma once

// Forwards to the header's present place.
#include "daavm/setup/pilot.hpp"

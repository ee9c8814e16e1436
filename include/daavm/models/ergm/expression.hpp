#pragma once

// The parser serves every family, and so lives in io/.

#include "daavm/io/expression.hpp"

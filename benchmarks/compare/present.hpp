#pragma once

#include <string>
#include <vector>

#include "compare/trials.hpp"

// A comparison as text, JSON and a page. `seconds` is the wall time of the whole of it.

namespace daavm::compare {

std::string comparison_text(const std::vector<Row>& rows, double seconds);
std::string comparison_json(const std::vector<Row>& rows, double seconds);
std::string comparison_html(const std::vector<Row>& rows, double seconds,
                            const std::string& command);

}  // namespace daavm::compare

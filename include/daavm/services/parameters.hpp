#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// Values of the parameters as users write them. Each parser throws an `InputError`.

namespace daavm::detail::services {

/// `1,2` in the order of `names`, or `b=2,a=1`. Messages blame the option called `blamed`.
std::vector<double> parse_theta(std::string_view text, const std::vector<std::string>& names,
                                const std::string& blamed = "theta");

/// The parts of `parse_theta` that priors share. `context` opens a message.
std::vector<std::string_view> split_at_commas(std::string_view text);
double number_in(std::string_view text, const std::string& context);
std::size_t parameter_named(std::string_view name, const std::vector<std::string>& names,
                            const std::string& context);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/parameters.ipp"
#endif

#pragma once

#include <algorithm>
#include <cstdint>
#include <set>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/draws.hpp"

namespace daavm {

namespace detail {

inline void append_csv_row(std::string& text, const Matrix& values, Index row) {
  for (Index column = 0; column < values.cols(); ++column) {
    text += csv_number(values(row, column));
    text += column + 1 < values.cols() ? ',' : '\n';
  }
}

DAAVM_INLINE std::vector<std::string> stan_names(std::vector<std::string> names) {
  std::set<std::string> used;
  for (std::string& name : names) {
    std::ranges::replace_if(
        name, [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
    name.erase(name.find_last_not_of('_') + 1);
    if (name.empty() || !is_letter(name.front())) name.insert(0, "p");
    const std::string stem = name;
    for (int copy = 2; !used.insert(name).second; ++copy) name = stem + "_" + std::to_string(copy);
  }
  return names;
}

DAAVM_INLINE void write_stan_csv(std::ostream& out, const Fit& fit, const ChainDraws& chain,
                                 const std::string& model) {
  // CmdStan counts samples before thinning.
  const std::int64_t samples = chain.draws.rows() * fit.thin;
  out << ""
      << "# model = " + stan_names({model}).front() + "\n# method = sample\n#   sample\n"
      << "#     num_samples = " + std::to_string(samples)
      << "\n#     num_warmup = " + std::to_string(fit.warmup) << "\n#     save_warmup = 0\n"
      << "#     thin = " + std::to_string(fit.thin) << "\n# id = " + std::to_string(chain.id)
      << "\n# random\n#   seed = " + std::to_string(fit.seed) + "\n"
      << csv_header(stan_names(fit.names));
  std::string line;
  for (Index row = 0; row < chain.draws.rows(); ++row) {
    line.clear();
    append_csv_row(line, chain.draws, row);
    out << line;
  }
}

}  // namespace detail

DAAVM_INLINE void write_draws(std::ostream& out, const Fit& fit) {
  out << ".chain,.iteration,.draw," << detail::csv_header(fit.names);
  std::string line;
  for (std::int64_t draw = 0; const ChainDraws& chain : fit.chains) {
    for (Index row = 0; row < chain.draws.rows(); ++row) {
      line = std::to_string(chain.id) + ',' + std::to_string(row + 1) + ',' +
             std::to_string(++draw) + ',';
      detail::append_csv_row(line, chain.draws, row);
      out << line;
    }
  }
}

}  // namespace daavm

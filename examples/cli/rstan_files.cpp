#include "cli/rstan_files.hpp"

#include <sstream>
#include <string>

#include "daavm/core/files.hpp"
#include "daavm/core/text.hpp"
#include "daavm/io/draws.hpp"

namespace daavm::cli {

void write_rstan_files(const FitRecord& record, const std::filesystem::path& folder,
                       bool overwrite) {
  const auto file_of = [&](const ChainDraws& chain) {
    return folder / ("rstan-" + std::to_string(chain.id) + ".csv");
  };
  for (const ChainDraws& chain : record.fit.chains) {
    if (overwrite || !std::filesystem::exists(file_of(chain))) continue;
    throw InputError(file_of(chain).string() + " exists; add --overwrite to replace it");
  }
  std::filesystem::create_directories(folder);
  const std::string seconds = detail::to_text(record.fit.seconds);
  for (const ChainDraws& chain : record.fit.chains) {
    std::stringstream plain;
    detail::write_stan_csv(plain, record.fit, chain, record.program);
    std::string text;
    bool has_header = false;
    for (std::string line; std::getline(plain, line);) {
      if (line.starts_with('#')) {
        text += line + '\n';
      } else if (has_header) {
        text += "0," + line + '\n';
      } else {
        text += "lp__," + line + "\n# Adaptation terminated\n#\n";
        has_header = true;
      }
    }
    text += "#  Elapsed Time: 0 seconds (Warm-up)\n#                " + seconds +
            " seconds (Sampling)\n#                " + seconds + " seconds (Total)\n";
    detail::write_atomically(file_of(chain), text);
  }
}

}  // namespace daavm::cli

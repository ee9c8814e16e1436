#pragma once

#include "daavm/sampler/checkpoint.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// The input is sealed with its checksum first, or no change would get past that.
inline void parse_checkpoint(std::string_view bytes) {
  const std::string body{bytes.substr(0, bytes.size() / 8 * 8)};
  const std::string written = detail::encode(detail::decode(detail::sealed(body)));
  expect(detail::encode(detail::decode(written)) == written, "a checkpoint reads back");
}

inline std::vector<std::string> checkpoint_samples() {
  detail::Checkpoint checkpoint;
  checkpoint.plan.approximation = Gaussian{Vector::Zero(2), Matrix::Identity(2, 2)};
  checkpoint.plan.pilot_draws = Matrix::Ones(3, 2);
  checkpoint.plan.inner = {.cycles = 4, .curve = {{1, 0.5, 0.25}}};
  checkpoint.plan.warnings = {{"code", "message"}};
  detail::SavedChain& chain = checkpoint.chains.emplace_back();
  chain.record.values = {1, 2, 3, 4};
  chain.position.theta = chain.proposal.momentum = Vector::Ones(2);
  const std::string bytes = detail::encode(checkpoint);
  return {bytes.substr(0, bytes.size() - 8)};
}

inline constexpr ParserCheck checkpoint_check{checkpoint_samples, parse_checkpoint};

}  // namespace daavm::test

#include "daavm/core/lane_rng.hpp"

#include <vector>

#include "support/catch.hpp"

TEST_CASE("each lane is the scalar generator, on every instruction set") {
  using namespace daavm;
  constexpr std::size_t lanes = detail::LaneRng::lanes;
  std::array<Rng::State, lanes> states{};
  Rng seeds{7};
  for (std::size_t word = 0; word < 4; ++word) {
    for (Rng::State& state : states) state[word] = detail::mix_bits(seeds());
  }
  std::vector<std::uint64_t> expected(lanes * 50);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    Rng twin = Rng::restore(states[lane]);
    for (std::size_t i = lane; i < expected.size(); i += lanes) expected[i] = twin();
  }

  for (const Simd simd : {Simd::portable, Simd::avx2, Simd::avx512}) {
    if (!simd_available(simd)) continue;
    Rng rng{7};
    detail::LaneRng generator{rng};
    std::vector<std::uint64_t> words(expected.size());
    generator.fill(std::span(words).first(lanes * 3), simd);
    generator.fill(std::span(words).subspan(lanes * 3), simd);
    CHECK(words == expected);
  }
}

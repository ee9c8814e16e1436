#include "daavm/simd/lane_rng.hpp"

#include <cstring>
#include <vector>

#include "daavm/simd/dispatch.hpp"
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
    detail::with_lanes(simd, [&]<detail::LaneVector L>() DAAVM_LANEWISE {
      for (std::size_t i = 0; i < words.size(); i += L::width) {
        typename L::Words drawn;
        generator.next(drawn, i % lanes);
        std::memcpy(&words[i], &drawn, sizeof drawn);
      }
    });
    CHECK(words == expected);
  }
}

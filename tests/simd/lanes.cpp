#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "daavm/simd/dispatch.hpp"
#include "daavm/simd/lane_math.hpp"
#include "daavm/simd/lane_rng.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

using detail::LaneRng;
using detail::LaneVector;
using detail::with_lanes;

constexpr int lane_sites = 256;
using SiteBytes = std::array<std::uint8_t, lane_sites>;
using SiteReals = std::array<double, lane_sites>;

/// Each value once, out of order.
SiteBytes shuffled_bytes() {
  SiteBytes bytes{};
  for (int i = 0; i < lane_sites; ++i) bytes[i] = static_cast<std::uint8_t>(37 * i + 11);
  return bytes;
}

Simd each_available_simd() {
  return static_cast<Simd>(GENERATE(range(0, static_cast<int>(best_simd()) + 1)));
}

TEST_CASE("lanes gather, choose and write as a plain loop does") {
  const SiteBytes bytes = shuffled_bytes();
  std::array<double, lane_sites> values{}, chosen{};
  std::ranges::copy(bytes, values.begin());
  with_lanes(each_available_simd(), [&]<LaneVector L>() DAAVM_LANEWISE {
    for (int i = 0; i < lane_sites; i += L::width) {
      const L own = L::load(&values[i]);
      const L other = L::gather(bytes.data(), &bytes[i]);
      L::select((own < 50) | ~(other < 200), own, other).store(&chosen[i]);
    }
  });
  for (int i = 0; i < lane_sites; ++i) {
    const std::uint8_t other = bytes[bytes[i]];
    CHECK(chosen[i] == (bytes[i] < 50 || other >= 200 ? bytes[i] : other));
  }
}

TEST_CASE("a kernel can work on a whole register of bytes") {
  const SiteBytes bytes = shuffled_bytes();
  SiteBytes halved{};
  with_lanes(each_available_simd(), [&]<LaneVector L>() DAAVM_LANEWISE {
    typename L::template Register<std::uint8_t> colors;
    static_assert(sizeof colors == sizeof(typename L::Reals));
    for (std::size_t i = 0; i < bytes.size(); i += sizeof colors) {
      std::memcpy(&colors, &bytes[i], sizeof colors);
      colors = colors > 100 ? colors >> 1 : colors;
      std::memcpy(&halved[i], &colors, sizeof colors);
    }
  });
  for (int i = 0; i < lane_sites; ++i)
    CHECK(halved[i] == (bytes[i] > 100 ? bytes[i] / 2 : bytes[i]));
}

TEST_CASE("the lanes' uniforms are the same on every instruction set, and exp undoes log") {
  const auto draw = [](Simd simd, SiteReals& uniforms, SiteReals& logs, SiteReals& again) {
    Rng rng{3};
    with_lanes(simd, [&]<LaneVector L>() DAAVM_LANEWISE {
      LaneRng streams{rng};
      for (std::size_t i = 0; i < uniforms.size(); i += L::width) {
        const L u = streams.uniform<L>(i % LaneRng::lanes);
        u.store(&uniforms[i]);
        log(u).store(&logs[i]);
        exp(log(u)).store(&again[i]);
      }
    });
  };
  SiteReals portable{}, uniforms{}, logs{}, again{};
  draw(Simd::portable, portable, logs, again);
  draw(each_available_simd(), uniforms, logs, again);
  CHECK(uniforms == portable);
  for (int i = 0; i < lane_sites; ++i) {
    CHECK((uniforms[i] > 0 && uniforms[i] < 1));
    CHECK(std::abs(logs[i] / std::log(uniforms[i]) - 1) < 1e-14);
    CHECK(std::abs(again[i] / uniforms[i] - 1) < 1e-14);
  }
}

}  // namespace
}  // namespace daavm::test

#include "daavm/core/rng.hpp"

#include <random>
#include <set>

#include "daavm/core/errors.hpp"
#include "daavm/core/threads.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

static_assert(std::uniform_random_bit_generator<Rng>);

TEST_CASE("the generator gives xoshiro256++'s reference sequence") {
  Rng rng = Rng::restore({1, 2, 3, 4});
  for (const std::uint64_t expected :
       {41943041ULL, 58720359ULL, 3588806011781223ULL, 3591011842654386ULL}) {
    CHECK(rng() == expected);
  }
}

TEST_CASE("streams differ by seed, purpose and item, and by nothing else") {
  std::set<std::uint64_t> firsts;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    for (std::uint64_t item = 0; item < 30; ++item) {
      for (const char* purpose : {"chain", "pilot"})
        firsts.insert(Rng{seed}.stream(purpose, item)());
    }
  }
  CHECK(firsts.size() == 1800);
  CHECK(Rng{3}.stream("chain", 2) == Rng{3}.stream("chain", 2));
}

TEST_CASE("work on threads reports the failure of its lowest item") {
  const auto work = [](std::ptrdiff_t item) {
    if (item >= 7) throw Error("item " + std::to_string(item));
  };
  for (const int threads : {1, 4})
    CHECK_THROWS_WITH(detail::parallel_for(100, threads, work), "item 7");
}

}  // namespace
}  // namespace daavm::test

#include "daavm/models/potts/model.hpp"

#include <cmath>
#include <numbers>

#include "support/catch.hpp"
#include "support/potts.hpp"

using namespace daavm;
using test::mentions;
using test::scalar;

static_assert(ExponentialFamily<Potts> && PseudoLikelihoodModel<Potts> && UsesScratch<Potts> &&
              Fingerprinted<Potts> && NormalisableModel<Potts> && CostedModel<Potts> &&
              std::copyable<Potts>);

namespace {

Potts random_potts(Rng& rng, Simd simd = best_simd()) {
  const auto side = [&] { return static_cast<Index>(1 + rng() % (rng() % 3 == 0 ? 4 : 140)); };
  const int colors = static_cast<int>(2 + rng() % (rng() % 4 == 0 ? 254 : 5));
  const Index rows = side();
  const Index columns = side() + 1;
  Lattice lattice = test::random_lattice(rows, columns, colors, rng() % 2 == 0 ? 0 : 0.2, rng);
  lattice.set(0, 0, 0);
  lattice.set(0, 1, colors - 1);
  return {lattice, {colors, Boundary(rng() % 2), PottsKernel(rng() % 3), simd}};
}

}  // namespace

TEST_CASE("every instruction set gives the same Potts draws and the plain statistic") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    std::optional<std::pair<Lattice, Rng>> first;
    for (const Simd simd : {Simd::portable, Simd::avx2, Simd::avx512}) {
      if (!simd_available(simd)) continue;
      Rng rng{seed};
      const Potts model = random_potts(rng, simd);
      Lattice y = model.observed();
      model.advance(y, scalar(3 * rng.uniform() - 0.5), 5, rng);
      const auto pairs = test::pairs_of(y, model.options().boundary);
      CHECK(model.neighbour_pairs() == std::ssize(pairs));
      CHECK(model.statistics(y)[0] == test::equal_among(y, pairs));
      CHECK(test::sites_of(y) == test::sites_of(model.observed()));
      CHECK_NOTHROW(Potts{y, model.options()});
      if (!first) first.emplace(y, rng);
      CHECK((first->first == y && first->second == rng));
    }
  }
}

TEST_CASE("Potts draws do not depend on what the scratch space held") {
  Rng rng{2};
  for (int trial = 0; trial < 300; ++trial) {
    const Potts model = random_potts(rng);
    Potts::Scratch used = model.scratch();
    Lattice y = model.observed();
    model.advance(y, scalar(2 * rng.uniform()), 3, rng, used);
    Lattice twin = y = model.observed();
    const Vector theta = scalar(2 * rng.uniform());
    Rng twin_rng = rng;
    model.advance(y, theta, 20, rng, used);
    model.advance(twin, theta, 20, twin_rng);
    REQUIRE((y == twin && rng == twin_rng));
  }
}

TEST_CASE("at a huge theta Swendsen-Wang recolours whole patches, each on its own") {
  Rng rng{4};
  for (int trial = 0; trial < 40; ++trial) {
    const Potts two = random_potts(rng);
    const Boundary boundary = two.options().boundary;
    const Potts model{two.observed(), {255, boundary, PottsKernel::swendsen_wang}};
    Lattice y = model.observed();
    model.advance(y, scalar(1e300), 1, rng);
    double split = 0, merged = 0, apart = 0;
    for (const auto& pair : test::pairs_of(y, boundary)) {
      const int before = test::equal_among(model.observed(), {pair});
      const int after = test::equal_among(y, {pair});
      split += int{before > after};
      merged += int{before < after};
      apart += 1 - before;
    }
    CHECK(split == 0);
    CHECK(merged <= 30 + apart / 20);
  }
}

TEST_CASE("at a hugely negative theta a site avoids its neighbours' colours") {
  const Potts model{Lattice{9, 7}, {5, Boundary::torus}};
  Lattice y = model.observed();
  Rng rng;
  model.advance(y, scalar(-1e300), 1, rng);
  CHECK(model.statistics(y)[0] == 0);
}

TEST_CASE("the Potts pseudo-likelihood is the sum of the sites' conditionals") {
  Rng rng{6};
  for (int trial = 0; trial < 20; ++trial) {
    const Potts model = random_potts(rng);
    const Lattice& x = model.observed();
    const double theta = 4 * rng.uniform() - 2;
    double value = 0, slope = 0, curvature = 0;
    for (const test::Site& site : test::sites_of(x)) {
      Eigen::ArrayXd n = Eigen::ArrayXd::Zero(model.options().colors);
      for (const auto& [row, column] : test::neighbors_of(x, site, model.options().boundary)) {
        ++n[x(row, column)];
      }
      const Eigen::ArrayXd chance = (theta * n).exp() / (theta * n).exp().sum();
      const int own = x(site.first, site.second);
      value += std::log(chance[own]);
      slope += n[own] - (chance * n).sum();
      curvature -= (chance * (n - (chance * n).sum()).square()).sum();
    }
    const Expansion found = model.pseudo_likelihood()(scalar(theta));
    CHECK_THAT(found.value, test::WithinRel(value, 1e-9));
    CHECK_THAT(found.gradient[0], test::WithinAbs(slope, 1e-6));
    CHECK_THAT(found.hessian(0, 0), test::WithinRel(curvature, 1e-9));
  }
}

TEST_CASE("the Potts model's known constant is the sum of h over all lattices") {
  Rng rng;
  for (const Boundary boundary : {Boundary::free, Boundary::torus}) {
    for (const double centre : {-0.3, 0.1, 0.7}) {
      const Potts model{test::random_lattice(3, 4, 3, 0.1, rng),
                        {.colors = 3, .boundary = boundary}};
      const KnownConstant known = model.known_constant(scalar(centre)).value();
      CHECK((known.theta[0] > 0) == (boundary == Boundary::free && centre > 0));
      CHECK_THAT(known.log_z, test::WithinAbs(test::ExactLogZ{model}(known.theta[0]), 1e-4));
    }
  }
}

TEST_CASE("a large Potts model's known constant is Onsager's") {
  constexpr Index side = 300;
  constexpr int steps = 64;
  Rng rng;
  const Potts model{test::random_lattice(side, side, 2, 0, rng),
                    {.colors = 2, .boundary = Boundary::torus}};
  const KnownConstant known = model.known_constant(scalar(0.7)).value();
  const double theta = known.theta[0];
  double a_site = theta + std::log(2);
  for (int i = 0; i < steps * steps; ++i) {
    const auto wave = [](int k) { return std::cos(2 * std::numbers::pi * k / steps); };
    a_site +=
        std::log(std::pow(std::cosh(theta), 2) - std::sinh(theta) * (wave(i / steps) + wave(i))) /
        (2 * steps * steps);
  }
  CHECK(theta > 0.1);
  CHECK_THAT(known.log_z, test::WithinAbs(side * side * a_site, 0.01));
}

TEST_CASE("the Potts model refuses what it cannot use") {
  constexpr int x = Lattice::hole;
  CHECK_THROWS_WITH(Lattice(0, 3), mentions("0 by 3"));
  CHECK_THROWS_WITH(Lattice(Index{1} << 40, Index{1} << 40), mentions("268435456 sites"));
  CHECK_THROWS_WITH(Lattice(2, 2, {0, 1, 0}), mentions("needs 4 colours"));
  CHECK_THROWS_WITH(Lattice(1, 2, {0, 255}), mentions("is 255"));
  CHECK_THROWS_WITH(Lattice(2, 2)(2, 0), mentions("no site (2, 0)"));
  CHECK_THROWS_WITH(Potts(Lattice(2, 2), {.colors = 1}), mentions("2 to 255"));
  CHECK_THROWS_WITH(Potts(Lattice(2, 2), {.colors = 256}), mentions("2 to 255"));
  CHECK_THROWS_WITH(Potts(Lattice(1, 2, {1, 2}), {.colors = 2}), mentions("has colour 2"));
  CHECK_THROWS_WITH(Potts(Lattice(2, 2, {0, x, x, 1}), {}), mentions("no pair"));
  CHECK_THROWS_WITH(Potts(Lattice(1, 1), {.boundary = Boundary::torus}), mentions("no pair"));

  const Potts model{Lattice{3, 3}, {}};
  Lattice other{3, 4};
  Rng rng;
  CHECK_THROWS_WITH(model.advance(other, scalar(1), 1, rng), mentions("not 3 by 4"));
  CHECK_THROWS_WITH(model.log_h(model.observed(), Vector::Zero(2)), mentions("one finite"));
  CHECK_THROWS_WITH(model.log_h(model.observed(), scalar(std::nan(""))), mentions("one finite"));
}

TEST_CASE("a Potts fingerprint tells data from settings, and ignores the instruction set") {
  const Lattice lattice{2, 3, {0, 1, 1, 0, 0, 1}};
  const Fingerprint base = Potts{lattice, {}}.fingerprint();
  CHECK(Potts{lattice, {.simd = Simd::portable}}.fingerprint().settings == base.settings);
  CHECK(Potts{lattice, {.colors = 3}}.fingerprint().settings != base.settings);
  CHECK(Potts{lattice, {.colors = 3}}.fingerprint().data == base.data);
  CHECK(Potts{Lattice{3, 2, {0, 1, 1, 0, 0, 1}}, {}}.fingerprint().data != base.data);
}

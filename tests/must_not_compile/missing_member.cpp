// A whole model and surrogate, from which each WITHOUT_ macro takes one member.

#include "daavm/core/concepts.hpp"

struct Coin {
  using Data = int;
#ifndef WITHOUT_observed
  const Data& observed() const;
#endif
#ifndef WITHOUT_parameter_names
  std::vector<std::string> parameter_names() const;
#endif
#ifndef WITHOUT_log_h
  double log_h(const Data& y, const daavm::Vector& theta) const;
#endif
#ifndef WITHOUT_advance
  void advance(Data& y, const daavm::Vector& theta, int cycles, daavm::Rng& rng) const;
#endif
};

struct Screen {
#ifndef WITHOUT_log_density
  double log_density(const daavm::Vector& theta) const;
#endif
};

template <daavm::Model M, daavm::Surrogate S>
struct Driver {};

const Driver<Coin, Screen> driver;

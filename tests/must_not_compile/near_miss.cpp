// A whole model, to which each NEARLY_ macro adds an optional member that is not quite right.

#include "daavm/core/near_misses.hpp"

using daavm::Vector;

struct NearMiss {
  using Data = int;
  const Data& observed() const;
  std::vector<std::string> parameter_names() const;
  double log_h(const Data& y, const Vector& theta) const;
  void advance(Data& y, const Vector& theta, int cycles, daavm::Rng& rng) const;

#ifdef NEARLY_support
  daavm::Coordinates support();
#endif
#ifdef NEARLY_score
  Vector score(const Data& y) const;
#endif
#ifdef NEARLY_statistics
  Vector statistics(const Data& y);
  Vector statistics(const Data& y, int lag);
#endif
#ifdef NEARLY_is_tractable
  bool is_tractable() const;
#endif
#ifdef NEARLY_advance_unseen
  void advance_unseen(Data& y, const Vector& theta, daavm::Rng& rng) const;
#endif

  // None of these is a near miss.
  void check() const;
  double fingerprint = 0;

 private:
  void scratch();
};

template void daavm::detail::check_optional_members<NearMiss>();

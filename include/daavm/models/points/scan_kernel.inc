// The neighbour scan, written once for vectors of any width. scan_kernels.hpp includes this file in
// a namespace for each instruction set, which supplies the vector types, a few operations on them,
// and the attribute DAAVM_LANES.
//
// Each pass is a short loop of its own. Fused into one, their chain of dependent instructions is
// too long for the processor to overlap one vector with the next.

inline constexpr std::uint32_t width = sizeof(Floats) / sizeof(float);

DAAVM_LANES inline Floats load(const float* from) {
  Floats lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

DAAVM_LANES inline void store(float* to, Floats lanes) { std::memcpy(to, &lanes, sizeof lanes); }

DAAVM_LANES inline Floats all(double value) { return static_cast<float>(value) - Floats{}; }

/// Lists each move's neighbours.
DAAVM_LANES inline void collect(const CellGrid& grid, const ScanSettings& settings,
                                std::span<Move> moves, NeighbourList& found,
                                NeighbourList::Mark next) {
  const CellGrid::Block* const blocks = grid.blocks();
  const CellGrid::Link* const links = grid.links();
  const std::uint32_t span = grid.span();
  const std::uint32_t columns = grid.columns();
  const Floats squared_range = all(settings.squared_range);
  float* const distances = found.squared_distances.data();
  float* const sums = settings.keeps_sums() ? found.sums.data() : nullptr;
  NeighbourList::Visit* const visits = found.visits.data();
  for (Move& move : moves) {
    move.begin = next;
    const CellGrid::Place corner = move.corner;
    Floats y = all(corner.y);
    for (std::uint32_t row = 0; row < span; ++row, y -= CellGrid::cell_ticks) {
      Floats x = all(corner.x);
      for (std::uint32_t column = 0; column < span; ++column, x -= CellGrid::cell_ticks) {
        std::uint32_t at = corner.cell + row * columns + column;
        do {
          const CellGrid::Link link = links[at];
          std::uint32_t lane = 0;
          do {
            const Floats dx = load(&blocks[at].x[lane]) - x;
            const Floats dy = load(&blocks[at].y[lane]) - y;
            const Floats squared = dx * dx + dy * dy;
            // A distance of zero is the dying point itself.
            const std::uint32_t in_range = positive_up_to(squared, squared_range);
            store(distances + next.neighbour, pack(squared, in_range));
            if (sums != nullptr) {
              store(sums + next.neighbour, pack(load(&blocks[at].sum[lane]), in_range));
              visits[next.visit++] = {at * CellGrid::block_size + lane, in_range};
            }
            next.neighbour += count_lanes(in_range);
            lane += width;
          } while (lane < CellGrid::block_size && (link.taken >> lane) != 0);
          at = link.next;
        } while (at != 0);
      }
    }
    move.end = next;
  }
}

/// Sets `phi` from squared distances in the curve's own units.
DAAVM_LANES inline void peaked_phi(const PeakedCurve& curve, const float* squared,
                                   std::span<float> phi) {
  const Floats core = all(curve.hard_core);
  const Floats rise = all(curve.rise);
  const Floats peak = all(curve.peak);
  const Floats join = all(curve.join);
  const Floats decay = all(curve.decay);
  const Floats excess = all(curve.excess);
  for (std::size_t i = 0; i < phi.size(); i += width) {
    const Floats distance = root(load(squared + i));
    const Floats climbed = (distance - core) * rise;
    const Floats fallen = (distance - join) * decay + 1;
    store(&phi[i],
          distance <= join ? peak * climbed * (2 - climbed) : excess / (fallen * fallen) + 1);
  }
}

/// Takes logarithms in place, with a least-squares polynomial that is good to 5e-8.
DAAVM_LANES inline void take_logarithms(std::span<float> values) {
  constexpr std::int32_t root_half = std::bit_cast<std::int32_t>(0.70710678F);
  for (std::size_t i = 0; i < values.size(); i += width) {
    const Floats value = load(&values[i]);
    const Ints bits = (Ints)(value > all(least_phi) ? value : all(least_phi));
    const Ints exponent = (bits - root_half) >> 23;
    const Floats f = (Floats)(bits - exponent * (1 << 23)) - 1;
    const Floats f2 = f * f;
    const Floats high = (-0.173891893F + 0.162397895F * f) - 0.0973163923F * f2;
    const Floats middle = (-0.249567622F + 0.199029179F * f) + high * f2;
    const Floats low = (-0.500007059F + 0.333347276F * f) + middle * f2;
    store(&values[i], (__builtin_convertvector(exponent, Floats) * 0.693147181F + f) + low * f2);
  }
}

DAAVM_LANES inline void find_terms(const ScanSettings& settings, const float* squared,
                                   std::span<float> terms) {
  if (const auto* peaked = std::get_if<PeakedCurve>(&settings.potential.curve)) {
    peaked_phi(peaked->stretched(settings.ticks_per_unit), squared, terms);
    take_logarithms(terms);
  } else if (const auto* phi = std::get_if<CustomCurve>(&settings.potential.curve)) {
    for (float& term : terms) {
      const double distance = std::sqrt(*squared++) / settings.ticks_per_unit;
      term = static_cast<float>(std::min((*phi)(distance), 1 / least_phi));
    }
    take_logarithms(terms);
  } else {
    for (std::size_t i = 0; i < terms.size(); i += width) store(&terms[i], all(1));
  }
}

/// Adds up what each move does to its own sum and its neighbours'.
DAAVM_LANES inline void add_up(const ScanSettings& settings, std::span<Move> moves,
                               const NeighbourList& found) {
  static constexpr std::array<float, 16> lane_numbers{0, 1, 2,  3,  4,  5,  6,  7,
                                                      8, 9, 10, 11, 12, 13, 14, 15};
  const bool keeps_sums = settings.keeps_sums();
  const Floats cap = all(settings.potential.cap);
  const Floats squared_core = all(settings.squared_core);
  for (Move& move : moves) {
    Floats own{};
    Floats others{};
    Floats nearest = all(infinity);
    Floats left =
        static_cast<float>(move.end.neighbour - move.begin.neighbour) - load(lane_numbers.data());
    std::uint32_t i = move.begin.neighbour;
    do {
      // Two vectors a turn make the number of turns easier to predict.
#pragma GCC unroll 2
      for (int half = 0; half < 2; ++half, i += width, left -= width) {
        const Floats term = left > 0 ? load(&found.terms[i]) : Floats{};
        const Floats sum = load(&found.sums[i]);
        own += term;
        others += smaller(sum + term * move.sign, cap) - smaller(sum, cap);
        nearest = left > 0 ? smaller(nearest, load(&found.squared_distances[i])) : nearest;
      }
    } while (i < move.end.neighbour);
    move.own_sum = total(own);
    move.change = keeps_sums ? total(others) + move.sign * std::min(move.own_sum, cap[0])
                             : 2 * move.sign * move.own_sum;
    move.blocked = positive_up_to(nearest, squared_core) != 0;
  }
}

DAAVM_LANES inline void scan(const CellGrid& grid, const ScanSettings& settings,
                             std::span<Move> moves, NeighbourList& found,
                             NeighbourList::Mark from) {
  for (Move& move : moves) move.corner = grid.corner_of(move.point);
  collect(grid, settings, moves, found, from);
  find_terms(settings, &found.squared_distances[from.neighbour],
             {&found.terms[from.neighbour], moves.back().end.neighbour - from.neighbour});
  add_up(settings, moves, found);
}

DAAVM_LANES inline void apply(CellGrid& grid, const Move& move, const NeighbourList& found) {
  const Floats sign = all(move.sign);
  const float* terms = &found.terms[move.begin.neighbour];
  CellGrid::Block* const blocks = grid.blocks();
  for (const NeighbourList::Visit visit :
       std::span{found.visits}.subspan(move.begin.visit, move.end.visit - move.begin.visit)) {
    float* sums = &blocks[visit.slot / CellGrid::block_size].sum[visit.slot % CellGrid::block_size];
    store(sums, add_unpacked(load(sums), sign * load(terms), visit.lanes));
    terms += count_lanes(visit.lanes);
  }
}

inline constexpr ScanKernel kernel{scan, apply};

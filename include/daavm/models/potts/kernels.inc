// Included by kernels.hpp once for each instruction set. A cell's random bytes are fixed by its
// place in its block, and ties are settled in the order of the cells, so all give the same draws.

inline constexpr Index width = sizeof(Bytes);
using HalfBytes [[gnu::vector_size(sizeof(Bytes) / 2)]] = std::uint8_t;

DAAVM_KERNEL Bytes load(const Color* cells) {
  Bytes bytes;
  std::memcpy(&bytes, cells, width);
  return bytes;
}

DAAVM_KERNEL void store(Color* cells, Bytes bytes) { std::memcpy(cells, &bytes, width); }

DAAVM_KERNEL Bytes repeat(int byte) { return Bytes{} + static_cast<std::uint8_t>(byte); }

/// Random bytes for the vector that begins `offset` cells into its block.
DAAVM_KERNEL Bytes random_bytes(LaneRng& lanes, Index offset) {
  Words words;
  lanes.next(words, offset / 8);
  return Bytes(words);
}

/// Numbers of 16 bits, as `Chance` splits them.
struct Levels {
  Bytes high;
  Bytes low;
};

DAAVM_KERNEL Levels random_levels(LaneRng& lanes, Index offset) {
  return {random_bytes(lanes, offset), random_bytes(lanes, offset)};
}

/// Where `level` is above `chance`. Zeroes `settled` where they tie.
DAAVM_KERNEL Flags exceeds(const Levels& level, const Levels& chance, Bytes& settled) {
  const Bytes gap = (level.high ^ chance.high) | (level.low ^ chance.low);
  settled = gap < settled ? gap : settled;
  return (Flags(level.high) > Flags(chance.high)) |
         ((level.high == chance.high) & (Flags(level.low) > Flags(chance.low)));
}

/// Bytes below `range`, by Lemire's method. Zeroes `settled` where one must be drawn again.
DAAVM_KERNEL Bytes uniform_bytes(Bytes range, Bytes surplus, LaneRng& lanes, Index offset,
                                 Bytes& settled) {
  const auto even = Shorts(random_bytes(lanes, offset));
  const auto odd = Shorts(random_bytes(lanes, offset));
  const Shorts even_range = Shorts(range) & 255;
  const Shorts odd_range = Shorts(range) >> 8;
  const Shorts even_rest = even * even_range;
  const Shorts odd_rest = odd * odd_range;
  const auto rest_high = Bytes(even_rest >> 8 | (odd_rest & 0xff00));
  const auto rest_low = Bytes((even_rest & 255) | odd_rest << 8);
  settled = ((rest_high == 0) & (rest_low < surplus)) ? Bytes{} : settled;
  return Bytes(multiply_high(even, even_range) | multiply_high(odd, odd_range) << 8);
}

DAAVM_KERNEL std::int64_t equal_pairs(const Color* cells, const Grid& grid) {
  const Index stride = grid.stride();
  std::int64_t count = 0;
  for (Index cell = grid.begin(), end = grid.end(); cell < end; cell += width) {
    const Bytes own = load(cells + cell);
    const BlockBits sites = bits(own != hole);
    count += std::popcount(sites & bits(own == load(cells + cell - 1))) +
             std::popcount(sites & bits(own == load(cells + cell - stride)));
  }
  for (const auto [first, second, step, pairs] : grid.wrapped_pairs()) {
    for (Index k = 0; k < pairs * step; k += step) {
      count += int{cells[first + k] == cells[second + k]} & int{cells[first + k] != hole};
    }
  }
  return count;
}

// ---- Gibbs sweeps ----

DAAVM_KERNEL void order(Bytes& low, Bytes& high) {
  const Bytes least = low < high ? low : high;
  high = low < high ? high : low;
  low = least;
}

[[gnu::cold, gnu::noinline]] DAAVM_KERNEL void settle_sites(const Plane& plane, Index first,
                                                            BlockBits open, Bytes high, Bytes low,
                                                            const HeatBath& bath, Rng& rng) {
  for (; open != 0; open &= open - 1) {
    const int lane = std::countr_zero(open);
    const Index i = first + lane;
    if (plane.own[i] == hole) continue;
    const auto [a, b, c, d] = plane.around;
    plane.own[i] =
        bath.draw({a[i], b[i], c[i], d[i]}, Chance::complete(high[lane], low[lane], rng), rng);
  }
}

/// `HeatBath::draw`, for every site of a plane.
DAAVM_KERNEL void redraw_plane(const Plane& plane, const HeatBath& bath, LaneRng& shared_lanes,
                               Rng& rng) {
  LaneRng lanes = shared_lanes;
  const auto [own, around, count] = plane;
  for (Index first = 0; first < count; first += block) {
#pragma GCC unroll 4
    for (Index offset = 0; offset < block; offset += width) {
      const Index i = first + offset;
      Bytes a = load(around[0] + i), b = load(around[1] + i);
      Bytes c = load(around[2] + i), d = load(around[3] + i);
      order(a, b);
      order(c, d);
      order(a, c);
      order(b, d);
      order(b, c);
      const auto b_repeats = Bytes(a == b), c_repeats = Bytes(b == c), d_repeats = Bytes(c == d);
      const Bytes pattern =
          (b_repeats & 1) | (c_repeats & 2) | (d_repeats & 4) | (Bytes(d == hole) & 8);

      const Levels level = random_levels(lanes, offset);
      Bytes settled = repeat(255);
      Bytes absent = uniform_bytes(lookup(bath.absent.data(), pattern),
                                   lookup(bath.surplus.data(), pattern), lanes, offset, settled);
      absent = absent >= a ? absent + 1 : absent;
      absent = absent >= (b | b_repeats) ? absent + 1 : absent;
      absent = absent >= (c | c_repeats) ? absent + 1 : absent;
      absent = absent >= (d | d_repeats) ? absent + 1 : absent;

      Bytes color = a;
      const Bytes next[] = {b, c, d, absent};
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) {
        const Levels chance{lookup(bath.high[k].data(), pattern),
                            lookup(bath.low[k].data(), pattern)};
        color = exceeds(level, chance, settled) ? next[k] : color;
      }
      store(own + i, color | Bytes(load(own + i) == hole));
      if (const BlockBits open = bits(settled == 0); open != 0) [[unlikely]] {
        settle_sites(plane, i, open, level.high, level.low, bath, rng);
      }
    }
  }
  shared_lanes = lanes;
}

DAAVM_KERNEL void gibbs(Color* cells, int sweeps, const HeatBath& bath, Checkerboard& board,
                        LaneRng& lanes, Rng& rng) {
  const Index begin = board.grid().begin();
  const std::array<Plane, 2> planes{board.plane(0), board.plane(1)};
  const Index count = planes[0].count;
  Color* const even = planes[0].own;
  Color* const odd = planes[1].own;

  for (Index i = 0; i < count; i += width / 2) {
    const auto pairs = Shorts(load(cells + begin + 2 * i));
    const HalfBytes low = __builtin_convertvector(pairs, HalfBytes);
    const HalfBytes high = __builtin_convertvector(pairs >> 8, HalfBytes);
    std::memcpy(even + i, &low, width / 2);
    std::memcpy(odd + i, &high, width / 2);
  }
  board.begin_sweeps();
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (const int parity : {0, 1}) {
      redraw_plane(planes[parity], bath, lanes, rng);
      board.mend(parity);
    }
    for (int part = 0; part < board.seam_parts(); ++part) {
      redraw_plane(board.gather_seam(part), bath, lanes, rng);
      board.scatter_seam(part);
    }
  }
  board.end_sweeps();
  for (Index i = 0; i < count; i += width / 2) {
    HalfBytes low, high;
    std::memcpy(&low, even + i, width / 2);
    std::memcpy(&high, odd + i, width / 2);
    store(cells + begin + 2 * i,
          Bytes(__builtin_convertvector(low, Shorts) | __builtin_convertvector(high, Shorts) << 8));
  }
}

// ---- Swendsen-Wang ----

/// A block of independent bits, each set with the chance `bond`.
DAAVM_KERNEL BlockBits random_bonds(Chance bond, LaneRng& lanes, Rng& rng) {
  const Levels chance{repeat(bond.high()), repeat(bond.low())};
  BlockBits broken = 0;
  BlockBits ties = 0;
#pragma GCC unroll 4
  for (Index offset = 0; offset < block; offset += width) {
    Bytes settled = repeat(255);
    broken |= bits(exceeds(random_levels(lanes, offset), chance, settled)) << offset;
    ties |= bits(settled == 0) << offset;
  }
  for (; ties != 0; ties &= ties - 1) {
    if (!bond.covers(Chance::complete(bond.high(), bond.low(), rng))) broken |= ties & -ties;
  }
  return ~broken;
}

DAAVM_KERNEL void find_clusters(const Color* cells, const Grid& grid, Chance bond,
                                Clusters& clusters, LaneRng& lanes, Rng& rng) {
  const Index stride = grid.stride();
  clusters.clear();
  for (Index first = grid.begin(), end = grid.end(); first < end; first += block) {
    BlockBits sites = 0, left = 0, up = 0;
#pragma GCC unroll 4
    for (Index offset = 0; offset < block; offset += width) {
      const Color* const here = cells + first + offset;
      sites |= bits(load(here) != hole) << offset;
      left |= bits(load(here) == load(here - 1)) << offset;
      up |= bits(load(here) == load(here - stride)) << offset;
    }
    left &= sites & random_bonds(bond, lanes, rng);
    up &= sites & random_bonds(bond, lanes, rng);
    clusters.add_block(first, sites, left, up);
  }
  for (const auto [first, second, step, count] : grid.wrapped_pairs()) {
    for (Index done = 0; done < count; done += block) {
      BlockBits equal = 0;
      for (Index k = 0; k < std::min(block, count - done); ++k) {
        const Color color = cells[first + (done + k) * step];
        equal |= (BlockBits{color == cells[second + (done + k) * step]} & BlockBits{color != hole})
                 << k;
      }
      for (equal &= random_bonds(bond, lanes, rng); equal != 0; equal &= equal - 1) {
        const Index along = (done + std::countr_zero(equal)) * step;
        clusters.join(clusters.run_at(first + along), clusters.run_at(second + along));
      }
    }
  }
}

DAAVM_KERNEL void swendsen_wang(Color* cells, const Grid& grid, int colors, Chance bond,
                                Clusters& clusters, LaneRng& shared_lanes, Rng& rng) {
  LaneRng lanes = shared_lanes;
  find_clusters(cells, grid, bond, clusters, lanes, rng);

  Color* const run_colors = clusters.colors();
  const Bytes surplus = repeat(surplus_levels(colors));
  for (Index first = 0, last = clusters.runs(); first <= last; first += block) {
#pragma GCC unroll 4
    for (Index offset = 0; offset < block; offset += width) {
      Color* const drawn = run_colors + first + offset;
      Bytes settled = repeat(255);
      store(drawn, uniform_bytes(repeat(colors), surplus, lanes, offset, settled));
      for (BlockBits open = bits(settled == 0); open != 0; open &= open - 1) {
        drawn[std::countr_zero(open)] = uniform_color(colors, rng);
      }
    }
  }
  shared_lanes = lanes;
  clusters.spread_colors();

  // Sixteen cells span at most sixteen runs, so one lookup paints them.
  for (Index cell = grid.begin(), end = grid.end(); cell < end; cell += 16) {
    const BlockBits starts = clusters.starts(cell) >> (cell & (block - 1));
    const std::uint64_t low = running_counts[starts & 0xfeU];
    const std::uint64_t high =
        running_counts[starts >> 8U & 0xffU] + (low >> 56U) * running_counts[1];
    Bytes16 own;
    std::memcpy(&own, cells + cell, 16);
    own = lookup(run_colors + clusters.run_at(cell), Bytes16(Words2{low, high})) |
          Bytes16(own == hole);
    std::memcpy(cells + cell, &own, 16);
  }
}

inline constexpr Kernels kernels{equal_pairs, gibbs, swendsen_wang};

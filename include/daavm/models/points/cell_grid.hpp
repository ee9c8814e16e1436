#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "daavm/models/points/potential.hpp"
#include "daavm/models/points/window.hpp"

namespace daavm::detail {

/// The sampler's copy of a pattern. Each cell has a block of 16 slots, which is one vector scan,
/// and a crowded cell chains further blocks. A point keeps its slot until it dies.
///
/// A coordinate is a whole number of ticks from its cell's corner. Single precision holds it and
/// every difference exactly, so a pair has the same distance from both ends, anywhere on the map.
class CellGrid {
 public:
  static constexpr std::uint32_t block_size = 16;
  static constexpr int tick_bits = 22;
  static constexpr float cell_ticks = 1 << tick_bits;
  /// The x of an empty slot, which is out of everybody's range.
  static constexpr float nowhere = 1e9F;

  using Slots = std::array<float, block_size>;

  struct alignas(64) Block {
    Slots x;
    Slots y;
    Slots sum;
  };

  struct Link {
    std::uint32_t next = 0;  ///< The cell's next block; 0 if there is none.
    std::uint16_t taken = 0;
  };

  /// A position as seen from the corner of one cell.
  struct Place {
    std::uint32_t cell;
    float x;
    float y;
  };

  /// Empties the grid and sizes it for about `points` points.
  void reset(const Window& window, double range, std::size_t points) {
    const Box& box = window.bounds();
    const auto count = static_cast<double>(points);
    const double reach = std::min(range, 2 * (box.width() + box.height())) * 1.0001;
    // Cells of twice the range cut the scan from nine cells to four, if they do not overflow.
    const bool sparse = 4 * reach * reach * count < 8 * window.area();
    const double side = box.side_for(count / 3, sparse ? 2 * reach : reach);
    span_ = side >= 2 * reach ? 2 : 3;
    ticks_per_unit_ = cell_ticks / side;
    origin_ = box.low;
    columns_ = static_cast<std::uint32_t>(box.width() / side) + 3;
    rows_ = static_cast<std::uint32_t>(box.height() / side) + 3;
    blocks_.assign(std::size_t{columns_} * rows_, empty_block());
    links_.assign(blocks_.size(), {});
  }

  [[nodiscard]] double ticks_per_unit() const { return ticks_per_unit_; }
  [[nodiscard]] std::uint32_t columns() const { return columns_; }
  /// A point's neighbours lie in a square of this many cells a side.
  [[nodiscard]] std::uint32_t span() const { return span_; }
  [[nodiscard]] std::size_t overflow_blocks() const {
    return blocks_.size() - std::size_t{columns_} * rows_;
  }
  [[nodiscard]] Block* blocks() { return blocks_.data(); }
  [[nodiscard]] const Block* blocks() const { return blocks_.data(); }
  [[nodiscard]] const Link* links() const { return links_.data(); }

  /// `p` as seen from the first cell of the square that holds its neighbours.
  [[nodiscard]] Place corner_of(Point p) const {
    return locate(p, std::int64_t{span_ - 1} << (tick_bits - 1));
  }

  /// Starts to fetch what a scan at `p` will read. GCC drops a call that does no more, unless it is
  /// inlined.
  [[gnu::always_inline]] void prefetch(Point p, bool with_sums) const {
    for (std::uint32_t row = 0, left = corner_of(p).cell; row < span_; ++row, left += columns_) {
      __builtin_prefetch(&links_[left]);
      for (std::uint32_t cell = left; cell < left + span_; ++cell) {
        __builtin_prefetch(&blocks_[cell].x);
        __builtin_prefetch(&blocks_[cell].y);
        if (with_sums) __builtin_prefetch(&blocks_[cell].sum);
      }
    }
  }

  /// Stores `p`, and returns its slot.
  std::uint32_t insert(Point p, float sum) {
    const Place place = locate(p, 0);
    std::uint32_t block = place.cell;
    while (links_[block].taken == UINT16_MAX) {
      if (links_[block].next == 0) extend(block);
      block = links_[block].next;
    }
    const auto lane = static_cast<std::uint32_t>(std::countr_one(links_[block].taken));
    links_[block].taken |= 1U << lane;
    blocks_[block].x[lane] = place.x;
    blocks_[block].y[lane] = place.y;
    blocks_[block].sum[lane] = sum;
    return block * block_size + lane;
  }

  void erase(std::uint32_t slot) {
    links_[slot / block_size].taken &= ~(1U << (slot % block_size));
    blocks_[slot / block_size].x[slot % block_size] = nowhere;
  }

  [[nodiscard]] float& sum(std::uint32_t slot) {
    return blocks_[slot / block_size].sum[slot % block_size];
  }

  [[nodiscard]] std::size_t bytes() const {
    return blocks_.capacity() * sizeof(Block) + links_.capacity() * sizeof(Link);
  }

 private:
  static Block empty_block() {
    Block block{};
    block.x.fill(nowhere);
    return block;
  }

  /// `p` as seen from the cell that lies `back` ticks below and to the left of it.
  [[nodiscard]] Place locate(Point p, std::int64_t back) const {
    constexpr std::int64_t margin = std::int64_t{1} << tick_bits;
    const auto ticks = [&](double offset, std::int64_t cells) {
      return margin + std::clamp(static_cast<std::int64_t>(offset * ticks_per_unit_),
                                 std::int64_t{0}, (cells - 2) * margin - 1);
    };
    const std::int64_t x = ticks(p.x - origin_.x, columns_);
    const std::int64_t y = ticks(p.y - origin_.y, rows_);
    const std::int64_t column = (x - back) >> tick_bits;
    const std::int64_t row = (y - back) >> tick_bits;
    return {static_cast<std::uint32_t>(row * columns_ + column),
            static_cast<float>(x - column * margin), static_cast<float>(y - row * margin)};
  }

  void extend(std::uint32_t block) {
    // Doubling would also double the room for the cells' own blocks, which never grow in number.
    if (blocks_.size() == blocks_.capacity()) blocks_.reserve(blocks_.size() * 5 / 4 + 1);
    links_[block].next = static_cast<std::uint32_t>(blocks_.size());
    blocks_.push_back(empty_block());
    links_.emplace_back();
  }

  std::vector<Block> blocks_;
  std::vector<Link> links_;
  Point origin_;
  double ticks_per_unit_ = 1;
  std::uint32_t columns_ = 0;
  std::uint32_t rows_ = 0;
  std::uint32_t span_ = 3;
};

}  // namespace daavm::detail

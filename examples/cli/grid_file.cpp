#include "cli/grid_file.hpp"

#include <boost/crc.hpp>
#include <memory>

#include "daavm/io/image.hpp"

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#include <stb/stb_image.h>

namespace daavm::cli {
namespace {

constexpr std::string_view png_signature = "\x89PNG\r\n\x1a\n";

[[noreturn]] void refuse_png(const std::string& file, const std::string& cause) {
  throw InputError(file + ": this PNG image is damaged: " + cause);
}

std::uint32_t big_endian_at(std::string_view bytes, std::size_t at) {
  std::uint32_t value = 0;
  for (const char byte : bytes.substr(at, 4))
    value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

/// stb checks no checksum, and would turn a damaged file into a wrong lattice.
void check_png_chunks(std::string_view bytes, const std::string& file) {
  constexpr std::size_t frame = 12;  // A chunk's length, type and checksum.
  bytes.remove_prefix(png_signature.size());
  while (true) {
    const std::size_t length = big_endian_at(bytes, 0);
    if (bytes.size() < frame + length) refuse_png(file, "it ends too soon");
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data() + 4, length + 4);
    if (crc.checksum() != big_endian_at(bytes, length + 8)) refuse_png(file, "a checksum is wrong");
    const std::string_view type = bytes.substr(4, 4);
    if (type == "IEND") return;
    if (type == "IHDR" && length >= 8) {
      detail::check_grid_size(big_endian_at(bytes, 12), big_endian_at(bytes, 8), file);
    }
    bytes.remove_prefix(frame + length);
  }
}

/// A grey pixel's level, or `#rrggbb`. stb widens 8 bits to 16 by repeating them.
void append_pixel(const stbi_us* pixel, int channels, bool is_deep, std::string& text) {
  if (channels % 2 == 0 && pixel[channels - 1] == 0) return;
  if (channels < 3 || (pixel[0] == pixel[1] && pixel[1] == pixel[2])) {
    text += std::to_string(is_deep ? pixel[0] : pixel[0] >> 8U);
    return;
  }
  text += '#';
  for (int channel = 0; channel < 3; ++channel) {
    for (int shift = 12; shift >= (is_deep ? 0 : 8); shift -= 4) {
      text += "0123456789abcdef"[(pixel[channel] >> shift) & 15];
    }
  }
}

detail::Table read_png(std::string_view bytes, const std::string& file) {
  check_png_chunks(bytes, file);
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto size = static_cast<int>(bytes.size());
  int columns = 0;
  int rows = 0;
  int channels = 0;
  const std::unique_ptr<stbi_us, void (*)(void*)> pixels{
      stbi_load_16_from_memory(data, size, &columns, &rows, &channels, 0), stbi_image_free};
  if (!pixels)
    refuse_png(file,
               stbi_failure_reason() != nullptr ? stbi_failure_reason() : "it cannot be decoded");
  const bool is_deep = stbi_is_16_bit_from_memory(data, size) != 0;
  return {detail::make_grid(file, rows, columns,
                            [&](std::size_t site, std::string& text) {
                              append_pixel(pixels.get() + site * channels, channels, is_deep, text);
                            }),
          {}};
}

}  // namespace

void declare_grid(Options& options, GridOptions& target) {
  options.choice("layout", target.layout,
                 {{"auto", LatticeLayout::automatic},
                  {"grid", LatticeLayout::grid},
                  {"sites", LatticeLayout::sites}},
                 "Whether a table's row is a row of the lattice, or one site's x, y and label");
  options.add("x_column", "NAME", target.x_column, "The column of the sites' x, by name or number");
  options.add("y_column", "NAME", target.y_column, "The column of their y");
  options.add("label_column", "NAME", target.label_column, "The column of their labels");
}

detail::PlacedGrid parse_any_grid(std::string_view bytes, const std::string& file,
                                  const TableOptions& table, const GridOptions& grid,
                                  const detail::TableShape& shape) {
  if (bytes.starts_with(png_signature)) return {read_png(bytes, file)};
  return detail::parse_placed_grid(bytes, file, table, grid, shape);
}

}  // namespace daavm::cli

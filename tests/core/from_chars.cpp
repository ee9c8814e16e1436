#include "daavm/core/from_chars.hpp"

#include <bit>
#include <clocale>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

#include "daavm/core/rng.hpp"
#include "daavm/core/text.hpp"
#include "support/catch.hpp"

namespace {

using daavm::detail::double_from_chars;
using daavm::detail::double_from_strtod;

constexpr double untouched = 42;

struct Reading {
  double value = untouched;
  std::ptrdiff_t length = 0;
  std::errc error{};

  bool operator==(const Reading& other) const {
    return (value == other.value || (std::isnan(value) && std::isnan(other.value))) &&
           std::signbit(value) == std::signbit(other.value) && length == other.length &&
           error == other.error;
  }
};

Reading read_with(decltype(double_from_chars)& reader, const std::string& text) {
  Reading reading;
  const auto [end, error] = reader(text.data(), text.data() + text.size(), reading.value);
  reading.length = end - text.data();
  reading.error = error;
  return reading;
}

void check_known_readings() {
  using Limits = std::numeric_limits<double>;
  const Reading invalid{untouched, 0, std::errc::invalid_argument};
  const std::pair<std::string, Reading> cases[] = {
      {"1.5", {1.5, 3}},
      {"1,5", {1, 1}},
      {"-0", {-0.0, 2}},
      {".5e1x", {5, 4}},
      {"5.", {5, 2}},
      {"1e", {1, 1}},
      {"1e+-2", {1, 1}},
      {"1E+2", {100, 4}},
      {"0x10", {0, 1}},
      {"0e99999999999999999999", {0, 22}},
      {"9007199254740993", {0x1p53, 16}},
      {"9007199254740993." + std::string(900, '0') + "1", {0x1p53 + 2, 918}},
      {"0." + std::string(999, '0') + "1e1000", {1, 1007}},
      {"1.7976931348623158e308", {Limits::max(), 22}},
      {"1.7976931348623159e308", {untouched, 22, std::errc::result_out_of_range}},
      {"2.5e-324", {Limits::denorm_min(), 8}},
      {"2.4e-324", {untouched, 8, std::errc::result_out_of_range}},
      {"-INFinit", {-Limits::infinity(), 4}},
      {"Infinity", {Limits::infinity(), 8}},
      {"nan(a_1)", {Limits::quiet_NaN(), 8}},
      {"NaN(a", {Limits::quiet_NaN(), 3}},
      {"", invalid},
      {"-", invalid},
      {".", invalid},
      {"+1", invalid},
      {" 1", invalid},
      {"e5", invalid}};
  for (const auto& [text, expected] : cases) {
    INFO(text);
    CHECK(read_with(double_from_chars, text) == expected);
    CHECK(read_with(double_from_strtod, text) == expected);
  }
}

}  // namespace

TEST_CASE("a double is read in the grammar of from_chars") { check_known_readings(); }

TEST_CASE("a double is read alike in a locale with a decimal comma") {
  if (std::setlocale(LC_NUMERIC, "de_DE.UTF-8") == nullptr) {
    WARN("SKIPPED: the locale de_DE.UTF-8 is not installed");
    return;
  }
  check_known_readings();
  CHECK(std::setlocale(LC_NUMERIC, "C") != nullptr);
}

TEST_CASE("the shortest text of any double reads back as that double") {
  daavm::Rng rng{1};
  for (int trial = 0; trial < 20'000; ++trial) {
    const auto value = std::bit_cast<double>(rng());
    if (!std::isfinite(value)) continue;
    const std::string text = daavm::detail::to_exact_text(value);
    INFO(text);
    REQUIRE(read_with(double_from_strtod, text) == Reading{value, std::ssize(text)});
  }
}

#ifdef __cpp_lib_to_chars
TEST_CASE("the stand-in for from_chars agrees with it on random text") {
  const std::string pieces[] = {"0", "1",   "5",     "9",   "00", "30", "32", "123456789",
                                ".", ".",   "e",     "E",   "e-", "-",  "+",  " ",
                                "x", "inf", "inity", "nan", "(",  ")",  ","};
  daavm::Rng rng{2};
  for (int trial = 0; trial < 100'000; ++trial) {
    std::string text;
    for (std::uint64_t left = rng() % 9; left > 0; --left)
      text += pieces[rng() % std::size(pieces)];
    INFO(text);
    REQUIRE(read_with(double_from_strtod, text) == read_with(double_from_chars, text));
  }
}
#endif

#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace daavm::detail {

inline void append_utf8(std::string& text, char32_t code) {
  const unsigned extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(lead[extra] | (code >> (6 * extra)));
  for (unsigned i = extra; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3fU));
}

struct CodePoint {
  char32_t code = 0;
  std::size_t length = 0;  ///< In bytes; 0 if they are not UTF-8.
};

inline CodePoint first_code_point(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return {};
  char32_t code = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    if (next >> 6U != 2) return {};
    code = (code << 6U) | (next & 0x3fU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return {};
  return {code, length};
}

/// The Latin letters with one combining accent, and the letter under each.
struct AccentFamily {
  char32_t accent;
  std::string_view bases;
  std::u32string_view letters;
};

inline constexpr std::array<AccentFamily, 13> accent_families{{
    {0x300, "AEIOUaeiou", U"ÀÈÌÒÙàèìòù"},
    {0x301, "AEIOUYaeiouyCcLlNnRrSsZz", U"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"},
    {0x302, "AEIOUaeiouCcGgHhJjSsWwYy", U"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"},
    {0x303, "ANOanoIiUu", U"ÃÑÕãñõĨĩŨũ"},
    {0x304, "AaEeIiOoUu", U"ĀāĒēĪīŌōŪū"},
    {0x306, "AaEeGgIiOoUu", U"ĂăĔĕĞğĬĭŎŏŬŭ"},
    {0x307, "CcEeGgIZz", U"ĊċĖėĠġİŻż"},
    {0x308, "AEIOUaeiouyY", U"ÄËÏÖÜäëïöüÿŸ"},
    {0x30a, "AaUu", U"ÅåŮů"},
    {0x30b, "OoUu", U"ŐőŰű"},
    {0x30c, "CcDdEeLlNnRrSsTtZz", U"ČčĎďĚěĽľŇňŘřŠšŤťŽž"},
    {0x327, "CcGgKkLlNnRrSsTt", U"ÇçĢģĶķĻļŅņŖŗŞşŢţ"},
    {0x328, "AaEeIiUu", U"ĄąĘęĮįŲų"},
}};

/// The Latin letter that `base` and a combining `accent` spell, as macOS stores it; 0 if none.
inline char32_t composed(char base, char32_t accent) {
  for (const AccentFamily& family : accent_families) {
    const std::size_t at =
        family.accent == accent ? family.bases.find(base) : std::string_view::npos;
    if (at != std::string_view::npos) return family.letters[at];
  }
  return 0;
}

/// Adds a letter so that text which looks the same is the same: look-alikes of ASCII become ASCII,
/// accents join their letters, and invisible marks go.
inline void append_plain(std::string& text, char32_t code) {
  if (code == 0xfeff || code == 0x200b) return;
  if (code == 0xa0 || code == 0x202f || code == 0x2009 || code == 0x3000) code = ' ';
  if (code == 0x2212) code = '-';
  if (code > 0xff00 && code < 0xff5f) {
    // A full-width comma or quote belongs to a cell's text, and must not split it.
    const auto narrow = static_cast<char>(code - 0xfee0);
    if (std::string_view(",;|\"#{").find(narrow) == std::string_view::npos) code -= 0xfee0;
  }
  if (const char32_t whole = text.empty() ? 0 : composed(text.back(), code)) {
    text.pop_back();
    code = whole;
  }
  append_utf8(text, code);
}

}  // namespace daavm::detail

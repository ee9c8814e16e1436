#pragma once

#include <bit>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/hash.hpp"
#include "daavm/services/archive.hpp"

namespace daavm::detail::services {

namespace stored {

inline constexpr std::string_view magic = "daavm problem\n";
inline constexpr std::size_t word_bytes = 8;

inline void put_word(std::string& bytes, std::uint64_t word) {
  for (std::size_t i = 0; i < word_bytes; ++i) bytes.push_back(static_cast<char>(word >> (8 * i)));
}

inline void put_text(std::string& bytes, std::string_view text) {
  put_word(bytes, text.size());
  bytes += text;
}

inline std::string_view take(std::string_view& bytes, std::uint64_t count) {
  if (count > bytes.size()) throw InputError("it ends too soon");
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

inline std::uint64_t take_word(std::string_view& bytes) {
  std::uint64_t word = 0;
  for (unsigned shift = 0; const char byte : take(bytes, word_bytes)) {
    word |= std::uint64_t{static_cast<unsigned char>(byte)} << shift;
    shift += 8;
  }
  return word;
}

inline std::string take_text(std::string_view& bytes) {
  const std::uint64_t length = take_word(bytes);
  return std::string(take(bytes, length));
}

}  // namespace stored

DAAVM_INLINE Archive Archive::decode(std::string_view bytes) {
  if (!bytes.starts_with(stored::magic))
    throw InputError("it does not begin as a stored problem does");
  std::string_view body = stored::take(bytes, bytes.size() - stored::word_bytes);
  if (stored::take_word(bytes) != Hash{}.add(body).value()) {
    throw InputError("its contents do not match their checksum");
  }
  stored::take(body, stored::magic.size());
  if (const std::uint64_t format = stored::take_word(body); format != version) {
    throw InputError("it has format " + std::to_string(format) + ", which needs a newer daavm");
  }
  Archive archive;
  archive.is_reading_ = true;
  while (!body.empty()) {
    const std::string name = stored::take_text(body);
    archive.fields_[name] = stored::take_text(body);
  }
  return archive;
}

DAAVM_INLINE std::string Archive::encode() const {
  std::string bytes{stored::magic};
  stored::put_word(bytes, version);
  for (const auto& [name, value] : fields_) {
    stored::put_text(bytes, name);
    stored::put_text(bytes, value);
  }
  stored::put_word(bytes, Hash{}.add(bytes).value());
  return bytes;
}

DAAVM_INLINE void Archive::field(const std::string& name, std::string& text) {
  if (!is_reading_) {
    fields_[name] = text;
  } else if (const auto found = fields_.find(name); found != fields_.end()) {
    text = found->second;
  }
}

DAAVM_INLINE void Archive::field(const std::string& name, std::vector<double>& values) {
  if (!is_reading_) {
    std::string& bytes = fields_[name];
    for (const double value : values) stored::put_word(bytes, std::bit_cast<std::uint64_t>(value));
  } else if (const auto found = fields_.find(name); found != fields_.end()) {
    values.clear();
    for (std::string_view bytes = found->second; !bytes.empty();) {
      values.push_back(std::bit_cast<double>(stored::take_word(bytes)));
    }
  }
}

DAAVM_INLINE void Archive::field(const std::string& name, std::vector<std::string>& texts) {
  if (!is_reading_) {
    std::string& bytes = fields_[name];
    for (const std::string& text : texts) stored::put_text(bytes, text);
  } else if (const auto found = fields_.find(name); found != fields_.end()) {
    texts.clear();
    for (std::string_view bytes = found->second; !bytes.empty();) {
      texts.push_back(stored::take_text(bytes));
    }
  }
}

}  // namespace daavm::detail::services

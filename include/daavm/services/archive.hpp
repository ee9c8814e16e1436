#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "daavm/core/errors.hpp"

namespace daavm::detail::services {

template <class T>
concept StoredScalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

/// Named lists of numbers and texts. A family lists its fields once, in calls that write them to
/// a new archive and read them from a decoded one. A field that is not there keeps its value, so
/// an option that is added later needs no new format. An enum is stored by number: append to it.
class Archive {
 public:
  static constexpr std::uint64_t version = 1;

  /// Throws an `InputError` that says what is wrong with the bytes.
  static Archive decode(std::string_view bytes);
  /// A magic line, the version, the fields, and a digest of all before it. Numbers and lengths
  /// are 64-bit and little-endian.
  [[nodiscard]] std::string encode() const;

  void field(const std::string& name, std::vector<double>& values);
  void field(const std::string& name, std::vector<std::string>& texts);
  void field(const std::string& name, std::string& text);

  template <StoredScalar T>
  void field(const std::string& name, std::optional<T>& value) {
    std::vector<double> list;
    if (value) list.push_back(static_cast<double>(*value));
    field(name, list);
    value = list.empty() ? std::nullopt : std::optional<T>{scalar<T>(list.front())};
  }

  template <StoredScalar T>
  void field(const std::string& name, T& value) {
    std::optional<T> held = value;
    field(name, held);
    value = held.value_or(value);
  }

  /// Writes a value that is made only to be stored.
  template <std::movable T>
  void put(const std::string& name, T value) {
    field(name, value);
  }

  template <std::default_initializable T>
  [[nodiscard]] T get(const std::string& name) {
    T value{};
    field(name, value);
    return value;
  }

  /// A stored number as a `T`, or an `InputError` if a `T` cannot hold it.
  template <StoredScalar T>
  static T scalar(double value) {
    if constexpr (std::is_enum_v<T>) {
      return static_cast<T>(scalar<std::underlying_type_t<T>>(value));
    } else {
      using Limits = std::numeric_limits<T>;
      if (std::integral<T> && !(value >= static_cast<double>(Limits::lowest()) &&
                                value < static_cast<double>(Limits::max()) + 1)) {
        throw InputError("a number is out of range");
      }
      return static_cast<T>(value);
    }
  }

 private:
  bool is_reading_ = false;
  std::map<std::string, std::string> fields_;
};

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/archive.ipp"
#endif

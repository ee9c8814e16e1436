#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <unordered_map>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/models/ergm/value.hpp"

namespace daavm::detail::ergm {

/// The positions in `labels` that R's `labels[choice]` picks, or that hold the chosen labels.
inline std::vector<int> chosen_levels(const std::vector<std::string>& labels, const Value& choice) {
  const auto size = static_cast<int>(labels.size());
  std::vector<int> chosen;
  std::vector<bool> marked(labels.size());
  const auto pick = [&](int position) {
    if (marked[position]) throw InputError(in_quotes(labels[position]) + " is chosen twice");
    marked[position] = true;
    chosen.push_back(position);
  };
  if (choice.size() > 0 && (choice.is_text() || choice.as_is)) {
    std::unordered_map<std::string, int> positions;
    for (int position = 0; position < size; ++position) positions[labels[position]] = position;
    for (std::size_t at = 0; at < choice.size(); ++at) {
      const auto found = positions.find(choice.label(at));
      if (found == positions.end()) {
        throw InputError("no node has the level " + in_quotes(choice.label(at)) +
                         suggest_name(choice.label(at), labels));
      }
      pick(found->second);
    }
  } else if (choice.type != Value::Type::number) {
    for (int position = 0; position < size; ++position) {
      if (choice.size() == 0 || choice.numbers[position % choice.size()] != 0) pick(position);
    }
  } else if (std::ranges::all_of(choice.numbers, [](double number) { return number <= 0; })) {
    for (const double number : choice.numbers) {
      if (number <= -1 && -number <= size) marked[static_cast<std::size_t>(-number) - 1] = true;
    }
    for (int position = 0; position < size; ++position) {
      if (!marked[position]) chosen.push_back(position);
    }
  } else {
    for (const double number : choice.numbers) {
      if (number < 0) throw InputError("positive and negative positions cannot be mixed");
      if (!(number >= 1 && number <= size)) {
        throw InputError("there is no level number " + to_text(number) + " among " +
                         list_names(labels) + "; numbers are positions, so write I(" +
                         to_text(number) + ") for the value");
      }
      pick(static_cast<int>(number) - 1);
    }
  }
  return chosen;
}

}  // namespace daavm::detail::ergm

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/parsed_table.hpp"

// A table whose rows a reader makes, from a file that is no table.

namespace daavm::detail {

inline ParsedTable start_table(const std::string& file, std::vector<std::string> header) {
  ParsedTable table;
  table.file = file;
  table.width = header.size();
  table.header = std::move(header);
  table.header_line = 1;
  return table;
}

/// `cells` has one for each column, and the table may grow to `most` rows of `what`.
inline void add_row(ParsedTable& table, std::size_t line,
                    const std::vector<std::string_view>& cells, std::size_t most,
                    const char* what) {
  Records& records = table.records;
  if (records.rows.size() == most) {
    fail_at(table.file, line,
            "more " + std::string(what) + " than the limit of " + std::to_string(most));
  }
  const auto width = static_cast<std::uint32_t>(cells.size());
  records.rows.push_back({static_cast<std::uint32_t>(records.bounds.size() - 1), width, width,
                          static_cast<std::uint32_t>(line)});
  for (const std::string_view cell : cells) {
    if (records.letters.size() + cell.size() > max_file_bytes ||
        records.bounds.size() > max_table_cells) {
      fail_at(table.file, line, "the " + std::string(what) + " have more values than a table may");
    }
    // These formats leave a missing value out, so an id that is spelt like one is an id.
    if (!cell.empty() && is_missing(cell)) {
      records.quoted_missing.push_back(static_cast<std::uint32_t>(records.bounds.size() - 1));
    }
    records.letters += cell;
    records.bounds.push_back(static_cast<std::uint32_t>(records.letters.size()));
  }
}

}  // namespace daavm::detail

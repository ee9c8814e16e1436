#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/io/decode.hpp"
#include "daavm/io/graph_file.hpp"
#include "daavm/models/ergm/network.hpp"
#include "daavm/models/ergm/node_ids.hpp"

namespace daavm::detail::ergm {

/// A row a node: its id and its attributes.
class NodeTable {
 public:
  /// From a table, or from the nodes of a Pajek or GraphML file. `edge_bytes` show whether a line
  /// such as `#tag,3` is a node or a comment.
  static NodeTable read(const std::string& path, const std::string& id_column,
                        const TableOptions& options, std::string_view edge_bytes) {
    const std::string bytes = read_bytes(path);
    if (auto whole = parse_graph_file(bytes, path))
      return of_graph(std::move(whole->nodes), id_column);
    TableShape shape{.names = id_names(), .option_prefix = "nodes_"};
    if (bytes.find('#') != std::string::npos) {
      try {
        shape.hash_labels = true;
        NodeTable tagged{Table{bytes, path, shape, options}, id_column};
        if (tagged.has_tags_as_ids(edge_bytes)) return tagged;
      } catch (const InputError&) {
        // Then those lines are no rows.
      }
    }
    shape.hash_labels = false;
    return {Table{bytes, path, shape, options}, id_column};
  }

  /// The `nodes` of a `GraphFile`, which go by their names if each has its own.
  static NodeTable of_graph(Table nodes, std::string id_column) {
    for (const char* name : {"name", "label"}) {
      const std::optional<int> column = id_column.empty() ? nodes.find_column(name) : std::nullopt;
      const Cells names = column ? column_cells(nodes, *column) : Cells{""};
      if (all_distinct(names) && std::ranges::count(names, "") == 0) id_column = name;
    }
    return {std::move(nodes), id_column.empty() ? "1" : id_column};
  }

  [[nodiscard]] const std::vector<Warning>& notices() const { return notices_; }

  [[nodiscard]] NodeIds ids() const { return ids(id_column_); }

  [[nodiscard]] NodeIds ids(int column) const {
    const auto refuse = [&](std::size_t row, const std::string& cause) {
      table_.fail(row, column, cause + "; if the ids are elsewhere, use option `id_column`");
    };
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      if (table_.text(row, column) == "NA" && !table_.quoted_missing(row, column)) {
        refuse(row, "is missing, and an id is needed; if it is one, put it in quotes");
      }
    }
    return {column_cells(table_, column), "in " + table_.describe(column) + " of " + table_.file(),
            refuse};
  }

  /// Which of `others` each row is, by its id, or failing that by its first column.
  [[nodiscard]] std::vector<Node> places_among(const NodeIds& others) const {
    std::optional<std::size_t> stranger;
    for (const int column : {id_column_, 0}) {
      std::vector<Node> places;
      std::vector<bool> taken(static_cast<std::size_t>(others.size()));
      for (const std::string_view id : column_cells(table_, column)) {
        const std::optional<Node> node = others.find(id);
        if (!node || taken[*node]) break;
        taken[*node] = true;
        places.push_back(*node);
      }
      if (places.size() == table_.rows()) return places;
      stranger = stranger.value_or(places.size());
    }
    const std::size_t row = stranger.value_or(0);
    table_.fail(row, id_column_, others.unknown(table_.text(row, id_column_)));
  }

  /// Row i is node `places[i]`, or else node i. Without a header the columns are V1, V2 and so on,
  /// as in R.
  void add_attributes(Network& network, std::vector<Node> places = {}) const {
    if (places.empty()) {
      places.resize(table_.rows());
      std::iota(places.begin(), places.end(), 0);
    }
    std::vector<std::size_t> lines(static_cast<std::size_t>(network.graph().nodes()));
    for (std::size_t row = 0; row < table_.rows(); ++row) lines[places[row]] = table_.line(row);
    for (int column = 0; column < table_.columns(); ++column) {
      const std::string name =
          table_.has_header() ? table_.names()[column] : "V" + std::to_string(column + 1);
      if (name.empty()) continue;
      // Finding a column by its name refuses a name that two of them have.
      const int named = table_.has_header() ? table_.find_column(name).value_or(column) : column;
      NetworkAccess::set(network, name, values(named, places, lines.size()));
    }
    NetworkAccess::set_source(network, table_.file(), std::move(lines));
  }

 private:
  NodeTable(Table table, const std::string& id_column)
      : table_(std::move(table)), notices_(table_.notices()), id_column_(find_ids(id_column)) {
    if (table_.rows() < 2) throw InputError(table_.file() + ": a network needs at least 2 nodes");
    notice_footer();
  }

  /// A last row such as `Mean` or `Source: a survey` would be one more isolate.
  void notice_footer() {
    Cells ids = column_cells(table_, id_column_);
    const std::string last = to_lower(ids.back());
    const bool heads_a_note = last == "total" || last == "mean" || last == "average" ||
                              last.starts_with("source:") || last.starts_with("note:");
    ids.pop_back();
    if (!heads_a_note && !(is_word(last) && std::ranges::all_of(ids, looks_like_number))) return;
    notices_.push_back({"lone_label", place(table_.file(), table_.line(ids.size())) + ": " +
                                          in_quotes(table_.text(ids.size(), id_column_)) +
                                          " is read as a node; if it is a note, remove it"});
  }

  static std::vector<std::string> id_names() {
    return {"id", "node id", "vertex id", "node", "vertex", "vertex names", "name", "label"};
  }

  int find_ids(const std::string& chosen) {
    if (table_.has_row_names() && chosen == "0") return Table::row_names;
    if (const auto named = table_.find_column({"id_column", chosen, id_names()})) return *named;
    if (table_.has_row_names()) {
      const Cells first = column_cells(table_, 0);
      if (!all_distinct(first) || !counts_up(column_cells(table_, Table::row_names), false)) {
        return Table::row_names;
      }
      if (!counts_up(first, false) && std::ranges::all_of(first, looks_like_number)) {
        table_.fail(0, "the ids may be the row names or " + table_.describe(0) +
                           "; use option `id_column` 0 or option `id_column` 1");
      }
    }
    if (table_.has_header() || table_.columns() > 1) {
      notices_.push_back(
          {"columns_assumed", table_.file() + ": no column is named as ids are, so " +
                                  table_.describe(0) +
                                  " is taken as the ids; option `id_column` names another"});
    }
    return 0;
  }

  /// Whether ids begin with a hash mark: too few others are left, or the edges have one too.
  [[nodiscard]] bool has_tags_as_ids(std::string_view edge_bytes) const {
    std::unordered_set<std::string_view> tags;
    for (const std::string_view id : column_cells(table_, id_column_)) {
      if (id.starts_with('#')) tags.insert(id);
    }
    if (tags.empty() || tags.size() + 2 > table_.rows()) return !tags.empty();
    std::vector<Warning> ignored;
    const std::string edges = decode_text(edge_bytes, "", ignored);
    for (std::size_t at = edges.find('#'); at != std::string::npos;) {
      const std::size_t end = edges.find_first_of(",;|\t\n \"", at);
      if (tags.contains(std::string_view(edges).substr(at, end - at))) return true;
      at = edges.find('#', end);
    }
    return false;
  }

  /// A node that has no row has no value.
  [[nodiscard]] Value values(int column, const std::vector<Node>& places, std::size_t nodes) const {
    Value numbers{.type = Value::Type::number, .numbers = std::vector<double>(nodes, std::nan(""))};
    Value texts{.type = Value::Type::text, .texts = std::vector<std::string>(nodes)};
    std::size_t truths = 0;
    std::size_t numerals = 0;
    std::size_t given = 0;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const bool missing = table_.missing(row, column);
      const std::optional<bool> truth = truth_value(table_.text(row, column));
      const std::optional<double> number = table_.try_number(row, column);
      if (!missing) texts.texts[places[row]] = table_.text(row, column);
      numbers.numbers[places[row]] = truth ? *truth : number.value_or(std::nan(""));
      truths += truth ? 1 : 0;
      numerals += number ? 1 : 0;
      given += missing ? 0 : 1;
    }
    if (truths == given) numbers.type = Value::Type::logical;
    return truths == given || numerals == given ? numbers : texts;
  }

  Table table_;
  std::vector<Warning> notices_;
  int id_column_;
};

}  // namespace daavm::detail::ergm

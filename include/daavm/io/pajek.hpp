#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/graph_tables.hpp"

namespace daavm::detail {

/// What blanks set apart. A word in double quotes may hold them.
inline std::vector<std::string_view> split_words(std::string_view line) {
  std::vector<std::string_view> words;
  for (line = trim(line); !line.empty(); line = trim(line)) {
    const std::size_t quote = line[0] == '"' ? 1 : 0;
    const std::size_t end = std::min(line.find_first_of(quote == 1 ? "\"" : " \t", 1), line.size());
    words.push_back(trim(line.substr(quote, end - quote)));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return words;
}

/// A Pajek network (.net), or a project (.paj) of one network, whose partitions and vectors become
/// attributes. What only serves a drawing is passed over.
class PajekReader {
 public:
  /// `text` must outlive this.
  PajekReader(std::string_view text, std::string file) : rest_(text), file_(std::move(file)) {}

  /// From the file's `opening_text`.
  static bool recognises(std::string_view opening) {
    const std::size_t at = opening.find("*vertices");
    return at != std::string_view::npos && (at == 0 || opening[at - 1] <= ' ');
  }

  GraphTables read() && {
    graph_.edges = start_table(file_, {"from", "to", "weight"});
    next_line();
    while (!words_.empty() && !at_section()) next_line();  // A title.
    while (!words_.empty()) read_section();
    if (labels_.empty()) fail("*Vertices is missing");
    write_nodes();
    return std::move(graph_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    fail_at(file_, line_, "in this Pajek file, " + cause);
  }

  /// Moves to the next line with content. `words_` is empty at the end.
  void next_line() {
    for (words_.clear(); words_.empty() && !rest_.empty();) {
      const std::string_view line = trim(rest_.substr(0, rest_.find('\n')));
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
      ++line_;
      if (line.find_first_of("%#") != 0) words_ = split_words(line);
    }
  }

  [[nodiscard]] bool at_section() const { return words_[0].starts_with('*'); }

  /// Whether there is one more row in this section.
  bool next_row() {
    next_line();
    return !words_.empty() && !at_section();
  }

  /// A whole number from 1 to `most`.
  [[nodiscard]] std::size_t number_at(std::size_t position, std::size_t most,
                                      const char* what) const {
    if (position >= words_.size()) fail(std::string("the line lacks ") + what);
    const double value = parse_number(words_[position]).value_or(0);
    if (value < 1 || value > static_cast<double>(most) || value != std::floor(value)) {
      fail(in_quotes(words_[position]) + " is not " + what + " from 1 to " + std::to_string(most));
    }
    return static_cast<std::size_t>(value);
  }

  [[nodiscard]] std::size_t vertex_at(std::size_t position) const {
    return number_at(position, labels_.size(), "a vertex");
  }

  void read_section() {
    const std::string name = to_lower(words_[0]);
    if (name == "*network" || name == "*vertices") {
      if (!labels_.empty()) fail("a second network starts; save the one to fit alone");
      if (name == "*vertices") return read_vertices();
      if (next_row()) fail("*Vertices should follow *Network");
      return;
    }
    if (labels_.empty()) fail(in_quotes(words_[0]) + " comes before *Vertices");
    if (name == "*partition" || name == "*vector") return read_attribute();
    if (words_.size() > 1 && words_[1].starts_with(':')) {
      if (relation_.value_or(words_[1]) != words_[1])
        fail("a second relation starts; save the one to fit alone");
      relation_ = words_[1];
    }
    if (name == "*matrix") return read_matrix();
    const bool arcs = name.starts_with("*arcs");
    if (name == "*arcslist" || name == "*edgeslist") {
      while (next_row()) {
        for (std::size_t i = 1; i < words_.size(); ++i)
          add_edge(vertex_at(0), vertex_at(i), "1", arcs);
      }
    } else if (name == "*arcs" || name == "*edges") {
      while (next_row()) {
        // A drawing's options may follow, and each starts with a letter.
        const bool weighted =
            words_.size() > 2 && (is_missing(words_[2]) || !is_letter(words_[2][0]));
        const std::size_t from = vertex_at(0);
        add_edge(from, vertex_at(1), weighted ? words_[2] : "1", arcs);
      }
    } else {
      fail(in_quotes(words_[0]) + " starts no section that can be read; remove it");
    }
  }

  void read_vertices() {
    labels_.resize(number_at(1, max_graph_file_nodes, "a number of vertices"));
    lines_.assign(labels_.size(), line_);
    if (words_.size() > 2 && parse_number(words_[2]) > 0) {
      first_mode_ = number_at(2, labels_.size() - 1, "a size of the first mode");
    }
    for (const std::size_t heading = line_; next_row();) {
      const std::size_t vertex = vertex_at(0) - 1;
      if (lines_[vertex] != heading) {
        fail("vertex " + std::to_string(vertex + 1) + " is on line " +
             std::to_string(lines_[vertex]) + " too; ties need a line *Edges or *Arcs above them");
      }
      lines_[vertex] = line_;
      if (words_.size() > 1) labels_[vertex] = words_[1];
    }
  }

  void read_attribute() {
    std::string name(words_.size() > 1 ? words_[1] : words_[0].substr(1));
    for (std::size_t i = 2; i < words_.size(); ++i) name += " " + std::string(words_[i]);
    if (name.ends_with(".clu") || name.ends_with(".vec")) name.resize(name.size() - 4);
    if (attributes_.size() == max_graph_file_attributes) {
      fail("there are more partitions and vectors than the limit of " +
           std::to_string(attributes_.size()));
    }
    next_line();
    if (words_.empty() || to_lower(words_[0]) != "*vertices")
      fail("*Vertices should follow " + in_quotes(name));
    std::vector<std::string_view> values;
    while (next_row()) values.insert(values.end(), words_.begin(), words_.end());
    if (values.size() != labels_.size()) {
      fail(in_quotes(name) + " has " + std::to_string(values.size()) + " values for " +
           std::to_string(labels_.size()) + " vertices");
    }
    attributes_.emplace_back(std::move(name), std::move(values));
  }

  /// A symmetric one is undirected. That of two modes has the first down its side.
  void read_matrix() {
    const std::size_t columns = labels_.size() - first_mode_;
    const std::size_t rows = first_mode_ > 0 ? first_mode_ : columns;
    const std::string size = std::to_string(rows) + " rows of " + std::to_string(columns);
    std::vector<std::pair<std::string_view, std::size_t>> cells;  // With their lines.
    while (next_row()) {
      if (cells.size() + words_.size() > rows * columns) fail("the matrix has more than " + size);
      for (const std::string_view word : words_) cells.emplace_back(word, line_);
    }
    if (cells.size() < rows * columns) fail("the matrix ends before its " + size);
    bool symmetric = first_mode_ == 0;
    for (std::size_t i = 0; i < cells.size() && symmetric; ++i) {
      symmetric = cells[i].first == cells[i % columns * columns + i / columns].first;
    }
    const std::size_t after = line_;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (parse_number(cells[i].first, '.') == 0 || (symmetric && i % columns < i / columns))
        continue;
      line_ = cells[i].second;
      add_edge(i / columns + 1, first_mode_ + i % columns + 1, cells[i].first,
               !symmetric && first_mode_ == 0);
    }
    line_ = after;
  }

  void add_edge(std::size_t from, std::size_t to, std::string_view weight, bool is_arc) {
    add_row(graph_.edges, line_, {std::to_string(from), std::to_string(to), weight},
            max_graph_file_edges, "edges");
    graph_.arcs.push_back(is_arc);
  }

  void write_nodes() {
    std::vector<std::string> header{"id", "label"};
    if (first_mode_ > 0) header.emplace_back("mode");
    for (const auto& attribute : attributes_) header.push_back(attribute.first);
    graph_.nodes = start_table(file_, std::move(header));
    if (first_mode_ > 0) {
      graph_.nodes.notices.push_back(two_modes_notice(file_));
    }
    std::vector<std::string_view> cells;
    for (std::size_t vertex = 0; vertex < labels_.size(); ++vertex) {
      const std::string id = std::to_string(vertex + 1);
      cells = {id, labels_[vertex].empty() ? std::string_view(id) : labels_[vertex]};
      if (first_mode_ > 0) cells.emplace_back(vertex < first_mode_ ? "1" : "2");
      for (const auto& attribute : attributes_) cells.push_back(attribute.second[vertex]);
      add_row(graph_.nodes, lines_[vertex], cells, max_graph_file_nodes, "nodes");
    }
  }

  std::string_view rest_;
  std::string file_;
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;  ///< Of that line.
  std::vector<std::string_view> labels_;
  std::vector<std::size_t> lines_;  ///< Where each vertex is given.
  std::size_t first_mode_ = 0;      ///< Its vertices; 0 if there is one mode.
  std::optional<std::string_view> relation_;
  std::vector<std::pair<std::string, std::vector<std::string_view>>> attributes_;
  GraphTables graph_;
};

}  // namespace daavm::detail

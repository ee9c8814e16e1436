#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "daavm/io/names.hpp"
#include "daavm/models/compartments/model_file.hpp"

namespace daavm::detail::compartments {

/// What a name in an expression stands for.
struct Meaning {
  enum class Kind { compartment, parameter, definition };

  Kind kind = Kind::compartment;
  std::size_t index = 0;                 ///< Among the compartments, or among the parameters.
  const Statement* statement = nullptr;  ///< That first gave the name.
  const Statement* start = nullptr;      ///< Of a compartment, if it has one.
};

/// The names that a file gives. The file must outlive this.
class Scope {
 public:
  /// A law gives a parameter, unless it is among `observed`.
  Scope(const ModelFile& file, const std::vector<const Statement*>& observed) : file_(file) {
    for (const Statement& statement : file.statements()) {
      if (statement.kind == Statement::Kind::arrow) add_arrow(statement);
    }
    for (const Statement& statement : file.statements()) {
      if (statement.defines()) add(statement, statement.name, Meaning::Kind::definition, 0);
      if (statement.kind == Statement::Kind::start) add_start(statement);
      if (statement.kind == Statement::Kind::law && std::ranges::count(observed, &statement) == 0) {
        add(statement, statement.name, Meaning::Kind::parameter, priors_.size());
        priors_.push_back(&statement);
      }
    }
  }

  [[nodiscard]] const ModelFile& file() const { return file_; }
  [[nodiscard]] const std::vector<std::string>& compartments() const { return compartments_; }
  [[nodiscard]] const std::vector<const Statement*>& arrows() const { return arrows_; }
  [[nodiscard]] const std::vector<const Statement*>& priors() const { return priors_; }

  /// Null if the file does not give the name.
  [[nodiscard]] const Meaning* find(const std::string& name) const {
    const auto found = meanings_.find(name);
    return found == meanings_.end() ? nullptr : &found->second;
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> all;
    all.reserve(meanings_.size());
    for (const auto& entry : meanings_) all.push_back(entry.first);
    return all;
  }

  [[nodiscard]] std::string place(const Statement& statement, std::size_t offset) const {
    return place_in(file_.options().name, statement, offset);
  }

  [[noreturn]] void fail(const Statement& statement, std::size_t offset,
                         const std::string& cause) const {
    fail_in(file_.options().name, statement, offset, cause);
  }

 private:
  static std::string on_line(const Statement* other) {
    return " on line " + std::to_string(other->line);
  }

  void add(const Statement& statement, const Word& name, Meaning::Kind kind, std::size_t index) {
    if (name.text == "t") fail(statement, name.offset, "'t' is the time; choose another name");
    if (const Meaning* other = find(name.text)) {
      const char* use = other->kind == Meaning::Kind::compartment ? " is already a compartment"
                        : other->kind == Meaning::Kind::parameter ? " already has a prior"
                                                                  : " is already defined";
      const bool meant_start = other->kind == Meaning::Kind::compartment && statement.defines();
      fail(statement, name.offset,
           in_quotes(name.text) + use + on_line(other->statement) +
               (meant_start ? "; to set its first value, put 'start' before it" : ""));
    }
    meanings_[name.text] = {kind, index, &statement};
  }

  void add_arrow(const Statement& statement) {
    const Arrow& arrow = statement.arrow;
    for (const Statement* other : arrows_) {
      if (other->arrow.from.text != arrow.from.text || other->arrow.to.text != arrow.to.text)
        continue;
      fail(statement, arrow.from.offset,
           "this arrow is also" + on_line(other) + "; write it once, with the sum of its rates");
    }
    arrows_.push_back(&statement);
    for (const Word* end : {&arrow.from, &arrow.to}) {
      if (end->text.empty() || find(end->text) != nullptr) continue;
      add(statement, *end, Meaning::Kind::compartment, compartments_.size());
      compartments_.push_back(end->text);
    }
  }

  void add_start(const Statement& statement) {
    const Word& name = statement.name;
    if (std::ranges::count(compartments_, name.text) == 0) {
      fail(statement, name.offset,
           "no arrow has the compartment " + in_quotes(name.text) +
               suggest_name(name.text, compartments_));
    }
    const Statement*& start = meanings_[name.text].start;
    if (start != nullptr) {
      fail(statement, name.offset, in_quotes(name.text) + " already has a start" + on_line(start));
    }
    start = &statement;
  }

  const ModelFile& file_;
  std::map<std::string, Meaning> meanings_;
  std::vector<std::string> compartments_;
  std::vector<const Statement*> arrows_;
  std::vector<const Statement*> priors_;
};

}  // namespace daavm::detail::compartments

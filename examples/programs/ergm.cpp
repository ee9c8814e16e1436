#include "daavm/services/ergm.hpp"

#include <filesystem>
#include <utility>

#include "cli/arguments.hpp"
#include "cli/program.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/models/ergm/files.hpp"
#include "daavm/services/table_settings.hpp"
#include "programs/programs.hpp"

namespace daavm::cli {
namespace {

class ErgmProgram final : public Program {
 public:
  [[nodiscard]] About about() const override {
    const std::string model = " --nodes 60 --formula 'edges + gwesp(0.25, fixed=TRUE)'";
    return {.name = "daavm-ergm",
            .summary = "Exponential random graph models, from a formula in statnet's syntax.",
            .simulate = "daavm-ergm simulate" + model + " --theta=-4,0.8 --draws 5 --save ties.csv",
            .fit = "daavm-ergm fit ties.csv" + model,
            .inspect = "daavm-ergm inspect ties.csv" + model};
  }

  void declare(Options& options, Verb verb) override {
    options
        .add("EDGES", "FILE", files_.edges.path,
             "An edge list, an adjacency matrix, or a Pajek or GraphML file")
        .is_required = verb != Verb::simulate;
    options.custom("nodes", "FILE|COUNT",
                   "A table of ids and attributes, or the number of nodes, whose ids are then 1 to "
                   "COUNT, or as the edges show. Only an edge list needs either",
                   [this](const std::string& text) { set_nodes(text); });
    options.flag("directed", files_.directed, "An edge runs from its first node to its second");
    options
        .custom("edgecov", "NAME=FILE",
                "The covariate of edgecov(\"NAME\"): a matrix, or rows of from, to and value",
                [this](const std::string& text) { add_covariate(text); })
        .repeatable();
    settings_.declare(options, verb);
    options.move_before("formula", "directed");
    declare_files(options);
  }

  [[nodiscard]] std::string options_for_saved() const override { return for_saved_; }

 private:
  Loaded read(Verb verb, Simd simd) override {
    settings_.check();
    for (auto& [name, file] : files_.dyad_attributes) file.table = covariate_options_;
    files_.unknown_ties = settings_.missing == services::MissingTies::unknown;
    std::vector<Warning> notices;
    Network network = read_network(files_, notices);
    note_what_a_list_lacks(network);
    return {services::ergm_problem(std::move(network), settings_, verb, simd), std::move(notices)};
  }

  /// A saved edge list has no isolates, attributes or direction, which the file may have given.
  void note_what_a_list_lacks(const Network& network) {
    const auto& attributes = detail::ergm::NetworkAccess::attributes(network);
    const bool is_konect = attributes.contains(detail::ergm::konect_attribute);
    if (network.first_mode() > 0 || (is_konect && !settings_.bipartite.empty())) return;
    std::vector<std::string> words;
    if (files_.node_table.empty() && !files_.node_count) {
      words = {"--nodes", attributes.empty() || is_konect ? std::to_string(network.graph().nodes())
                                                          : files_.edges.path};
    }
    if (network.graph().directed() && !files_.directed) words.emplace_back("--directed");
    for_saved_ = shell_line(words);
  }

  void declare_files(Options& options) {
    DyadFile& edges = files_.edges;
    options.choice("format", edges.format,
                   {{"auto", NetworkFormat::automatic},
                    {"edges", NetworkFormat::edge_list},
                    {"matrix", NetworkFormat::matrix},
                    {"incidence", NetworkFormat::incidence}},
                   "What EDGES holds");
    options.add("from_column", "NAME", edges.from_column, "The column of each edge's first node");
    options.add("to_column", "NAME", edges.to_column, "The column of its second node");
    options.add("weight_column", "NAME|none", edges.weight_column,
                "The column that is 1 for an edge and 0 for no edge");
    options.add("id_column", "NAME", files_.id_column,
                "The node table's column of ids; 0 is its row names");
    services::declare_table(options, edges.table);
    services::declare_table(options, files_.node_options, "nodes");
    services::declare_table(options, covariate_options_, "edgecov");
  }

  void set_nodes(const std::string& text) {
    if (detail::parse_number(text)) {
      files_.node_count = services::whole_value(text, 2, Graph::max_nodes);
    } else {
      files_.node_table = text;
    }
  }

  /// A file alone goes by its name without the extension.
  void add_covariate(const std::string& text) {
    const std::size_t equals = text.find('=');
    const bool named = equals != std::string::npos;
    const std::string name =
        named ? text.substr(0, equals) : std::filesystem::path(text).stem().string();
    const DyadFile file{named ? text.substr(equals + 1) : text};
    if (!files_.dyad_attributes.emplace(name, file).second) {
      throw InputError(detail::in_quotes(name) + " is given twice");
    }
  }

  NetworkFiles files_;
  TableOptions covariate_options_;
  services::ErgmSettings settings_;
  std::string for_saved_;
};

}  // namespace

std::unique_ptr<Program> ergm_program() { return std::make_unique<ErgmProgram>(); }

}  // namespace daavm::cli

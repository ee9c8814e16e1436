#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "daavm/io/table_options.hpp"

// Where a network's data are, and how to read them.

namespace daavm {

enum class NetworkFormat { automatic, edge_list, matrix, incidence };

/// A file with a value for some dyads: a list of them, a square matrix with a row a sender, or an
/// incidence matrix with a row for each node of the first mode.
struct DyadFile {
  std::string path{};
  NetworkFormat format = NetworkFormat::automatic;
  std::string from_column{};  ///< A name, or a number from 1. Each is found if it is empty.
  std::string to_column{};
  std::string weight_column{};  ///< `none` if every row is an edge.
  TableOptions table{};
};

/// An edge list needs `node_table` or `node_count`, unless KONECT's or SNAP's comments give the
/// count. An adjacency matrix, a Pajek file and a GraphML file need neither.
struct NetworkFiles {
  DyadFile edges{};  ///< With no path, the network has no edges.
  std::string node_table{};
  /// The ids are 1 to this, unless the edges show that they start at 0 or are names.
  std::optional<std::int64_t> node_count{};
  bool directed = false;    ///< A Pajek or GraphML file may say so itself.
  std::string id_column{};  ///< A name, a number from 1, or 0 for the row names.
  TableOptions node_options{};
  std::map<std::string, DyadFile> dyad_attributes{};  ///< For `edgecov`, by name.
  bool unknown_ties = false;                          ///< An NA dyad is one of those, and no error.
};

namespace detail::ergm {

/// The nodes' modes, under a name that tells which form of file gave them.
inline constexpr const char* incidence_attribute = ".mode";
inline constexpr const char* konect_attribute = ".konect";

}  // namespace detail::ergm
}  // namespace daavm

#include "cli/window_file.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "daavm/io/decode.hpp"

namespace daavm::cli {
namespace {

using GeoJson = nlohmann::json;
using Polygons = std::vector<std::vector<PointPattern>>;

void check_depth(std::string_view text, const std::string& file) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') in_string = !in_string;
    if (in_string) {
      at += letter == '\\' ? 1 : 0;
    } else if (letter == ']' || letter == '}') {
      --depth;
    } else if ((letter == '[' || letter == '{') && ++depth > max_geojson_depth) {
      throw InputError(file + ": this GeoJSON nests deeper than the limit of " +
                       std::to_string(max_geojson_depth));
    }
  }
}

const GeoJson& list_of(const GeoJson& value, const std::string& what) {
  if (!value.is_array()) throw InputError(what + " must be a list");
  return value;
}

const GeoJson& member(const GeoJson& object, const std::string& name) {
  const auto found = object.find(name);
  if (found == object.end()) throw InputError("an object lacks its " + detail::in_quotes(name));
  return *found;
}

void add_polygon(const GeoJson& rings, Polygons& polygons) {
  polygons.emplace_back();
  for (const GeoJson& ring : list_of(rings, "a polygon")) {
    PointPattern& vertices = polygons.back().emplace_back();
    for (const GeoJson& position : list_of(ring, "a ring")) {
      if (!position.is_array() || position.size() < 2 || !position[0].is_number() ||
          !position[1].is_number()) {
        throw InputError("a ring's position must be two numbers, such as [1.5, 2]");
      }
      vertices.push_back({position[0].get<double>(), position[1].get<double>()});
    }
  }
}

void collect(const GeoJson& object, Polygons& polygons) {
  if (object.is_null()) return;  // A feature with no place.
  const GeoJson& name = member(object, "type");
  const std::string written = name.is_string() ? name.get<std::string>() : "";
  const std::string type = detail::to_lower(written);
  if (type == "featurecollection" || type == "geometrycollection") {
    const std::string parts = type[0] == 'f' ? "features" : "geometries";
    for (const GeoJson& part : list_of(member(object, parts), parts)) collect(part, polygons);
  } else if (type == "feature") {
    collect(member(object, "geometry"), polygons);
  } else if (type == "polygon") {
    add_polygon(member(object, "coordinates"), polygons);
  } else if (type == "multipolygon") {
    for (const GeoJson& part : list_of(member(object, "coordinates"), "coordinates"))
      add_polygon(part, polygons);
  } else {
    throw InputError("the type " + detail::in_quotes(written) +
                     " is no window; only Polygon and MultiPolygon are");
  }
}

}  // namespace

Window parse_geojson(std::string_view bytes, const std::string& file,
                     std::vector<Warning>& notices) {
  if (bytes.size() > max_geojson_bytes) {
    throw InputError(file + ": larger than the limit of " +
                     std::to_string(max_geojson_bytes >> 20U) + " MiB for GeoJSON");
  }
  const std::string text = detail::decode_text(bytes, file, notices);
  check_depth(text, file);
  Polygons polygons;
  try {
    collect(GeoJson::parse(text), polygons);
  } catch (const GeoJson::exception& error) {
    const std::string_view cause = error.what();
    throw InputError(
        file + ": this GeoJSON is damaged:" + std::string(cause.substr(cause.find(']') + 1, 200)));
  } catch (const InputError& error) {
    throw InputError(file + ": in this GeoJSON, " + error.what());
  }
  return detail::window_of(polygons, file);
}

Window read_any_window(std::string_view text, const PointFileOptions& options,
                       std::vector<Warning>& notices) {
  const std::string path = detail::window_path(text);
  if (path.empty()) return read_window(text, options, notices);
  const std::string bytes = detail::read_bytes(path);
  return detail::is_geojson(detail::opening_text(bytes))
             ? parse_geojson(bytes, path, notices)
             : detail::parse_window_file(bytes, path, options, notices);
}

}  // namespace daavm::cli

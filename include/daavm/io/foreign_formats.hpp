#pragma once

#include <array>
#include <string>
#include <string_view>

#include "daavm/core/errors.hpp"
#include "daavm/io/names.hpp"

// Names the files that people mistake for a table, and says how to make one of each.

namespace daavm::detail {

struct ForeignFormat {
  std::string_view signature;  ///< What the file starts with.
  std::string_view advice;
  std::string_view extension{};  ///< Where formats share a signature.
};

inline void refuse_foreign_bytes(std::string_view bytes, const std::string& file) {
  using namespace std::string_view_literals;
  constexpr std::string_view r_data =
      "an R data file; load it in R, and save the table with write.csv";
  constexpr std::string_view workbook = "a workbook; save the sheet as CSV";
  constexpr std::string_view zip = "PK\x03\x04";
  constexpr std::string_view tiff =
      "a TIFF image; export it with gdal_translate -of AAIGrid, or as PNG";
  static constexpr auto formats = std::to_array<ForeignFormat>({
      {zip, workbook, ".xlsx"},
      {zip, workbook, ".ods"},
      {zip, "a workbook or a zip archive; unpack it, or save it as CSV"},
      {"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"},
      {"\x1f\x8b", r_data, ".rds"},
      {"\x1f\x8b", "compressed or an R data file; unpack it, or use write.csv"},
      {"\xfd\x37zXZ", "compressed with xz, or an R data file; unpack it, or use write.csv"},
      {"BZh91AY", "compressed with bzip2, or an R data file; unpack it, or use write.csv"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it"},
      {"X\n\0\0\0"sv, r_data},
      {"RDX2\n", r_data},
      {"RDX3\n", r_data},
      {"\0\0\x27\x0a"sv,
       "a shapefile; export a window as GeoJSON or WKT, and points as CSV, with ogr2ogr or "
       "sf::st_write"},
      {"\x03", "a shapefile's dBASE table; export it as CSV with ogr2ogr", ".dbf"},
      {"SQLite format 3", "a GeoPackage or an SQLite database; export it as CSV or GeoJSON"},
      {"II*\0"sv, tiff},
      {"MM\0*"sv, tiff},
      {"\x89PNG", "a PNG image, not a table"},
      {"\xff\xd8\xff", "a JPEG image, not a table"},
      {"%PDF-", "a PDF document; copy the table into a CSV file"},
      {"\x93NUMPY", "a NumPy array; use numpy.savetxt"},
      {"\x89HDF", "an HDF5 or NetCDF file; export the table as CSV"},
      {"CDF\x01", "a NetCDF file; export it with gdal_translate -of AAIGrid"},
      {"PAR1\x15", "a Parquet file; export it as CSV"},
      {"ARROW1\0"sv, "an Arrow or Feather file; export it as CSV"},
      {"MATLAB 5.0 MAT", "a MATLAB file; use writematrix"},
      {"<stata_dta>", "a Stata file; use export delimited"},
      {"$FL2", "an SPSS file; save it as CSV"},
      {"", "a GAL file of neighbours; export its pairs as CSV, with spdep::listw2sn", ".gal"},
  });
  for (const auto& [signature, advice, extension] : formats) {
    if (bytes.starts_with(signature) && to_lower(file).ends_with(extension)) {
      throw InputError(file + ": this is " + std::string(advice));
    }
  }
}

/// For a reader of tables. `opening` is the file's `opening_text`.
inline void refuse_foreign_text(std::string opening, const std::string& file) {
  constexpr std::string_view json = "JSON, not a table; export it as CSV";
  constexpr std::string_view gml = "a GML network; export it as GraphML or Pajek";
  constexpr std::string_view dl = "a UCINET DL network; export it as Pajek";
  static constexpr auto formats = std::to_array<ForeignFormat>({
      {"{\"", json},
      {"[{\"", json},
      {"[[", json},
      {"<?xml", "XML, not a table; export it as CSV, or a network as GraphML"},
      {"<gexf", "a GEXF network; export it as GraphML"},
      {"<!doctype", "a web page, not a table; download the data as CSV"},
      {"<html", "a web page, not a table; download the data as CSV"},
      {"graph[", gml},
      {"creator\"", gml, ".gml"},
      {"*vertices", "a Pajek network, not a table"},
      {"dln=", dl},
      {"graph{", "a Graphviz network; export it as GraphML"},
      {"digraph{", "a Graphviz network; export it as GraphML"},
      {"%%matrixmarket", "a Matrix Market file; export it as an edge list in CSV"},
      {"north:", "a GRASS raster; export it as an ESRI ASCII grid"},
  });
  std::erase_if(opening, [](char letter) { return letter <= ' '; });
  for (const auto& [signature, advice, extension] : formats) {
    if (opening.starts_with(signature) && to_lower(file).ends_with(extension)) {
      throw InputError(file + ": this is " + std::string(advice));
    }
  }
}

}  // namespace daavm::detail

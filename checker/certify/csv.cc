#include "checker/certify/csv.h"

#include <csv.h>

namespace xnfkit::certify {

std::optional<Cells> ParseCsvRow(std::string_view row, char separator) {
  const auto add_cell = [](void* bytes, size_t count, void* cells) {
    static_cast<Cells*>(cells)->emplace_back(std::string_view(static_cast<char*>(bytes), count));
  };
  csv_parser parser{};
  csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
  csv_set_delim(&parser, static_cast<unsigned char>(separator));
  Cells cells;
  const bool parsed =
      csv_parse(&parser, row.data(), row.size(), add_cell, nullptr, &cells) == row.size() &&
      csv_fini(&parser, add_cell, nullptr, &cells) == 0;
  csv_free(&parser);
  if (!parsed) return std::nullopt;
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

}  // namespace xnfkit::certify

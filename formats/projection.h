// The comments "c ind" and "c p show", which name the variables that models are told apart by.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "formats/text_scanner.h"

namespace xnfkit {

class ProjectionReader {
 public:
  // Hears of a flaw that real files have. Returns false to refuse the file.
  using FlawHandler = std::function<bool(const Position&, std::string_view cause)>;

  ProjectionReader(TextScanner& scanner, FlawHandler on_flaw)
      : scanner_(scanner), on_flaw_(std::move(on_flaw)) {}

  // Passes the comment at the cursor, whatever kind it is.
  bool ReadComment();
  // Once the formula is read.
  bool CheckRange(Variable header_count);
  // Sorted, and without those above `variable_count`, which no clause and no model mentions.
  std::optional<std::vector<Variable>> Variables(Variable variable_count) const;
  // Whether one of the lists was a "c p show".
  bool saw_show() const { return saw_show_; }

 private:
  struct Mention {
    Variable variable = 0;
    Position position;
  };

  void Parse(std::string_view comment, const Position& start);

  TextScanner& scanner_;
  FlawHandler on_flaw_;
  std::optional<FlatHashSet<Variable>> variables_;
  Mention largest_;
  bool saw_show_ = false;
};

}  // namespace xnfkit

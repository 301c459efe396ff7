#include "formats/model_list.h"

#include <optional>
#include <vector>

#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

class ModelListParser {
 public:
  ModelListParser(Input& input, const ModelVisitor& visit) : scanner_(input), visit_(visit) {}

  absl::Status Parse() {
    while (scanner_.SkipToToken() != Scanner::kEnd) {
      if (scanner_.SkipWord("v")) {
        XNF_RETURN_IF_ERROR(ReadLiterals());
      } else if (scanner_.SkipWord("s") || scanner_.SkipWord("f")) {
        // What the solver claims does not matter.
        if (!scanner_.SkipRestOfLine()) break;
      } else {
        scanner_.FailExpected("a line of a list of models, starting with 'c', 's' or 'v'");
        break;
      }
    }
    if (scanner_.EndedCleanly() && start_) {
      scanner_.FailCutOff("the list is cut off: its last model does not end with 0");
    }
    return scanner_.status();
  }

 private:
  absl::Status ReadLiterals() {
    while (!scanner_.AtLineEnd()) {
      const Position position = scanner_.position();
      SignedNumber literal;
      if (!scanner_.ReadWholeNumber("a literal", literal) ||
          !scanner_.CheckVariable(literal, position)) {
        break;
      }
      if (!start_) start_ = position;
      if (const auto variable = static_cast<int32_t>(literal.magnitude); variable != 0) {
        literals_.push_back(literal.negative ? -variable : variable);
        continue;
      }
      XNF_RETURN_IF_ERROR(visit_(literals_, *start_));
      literals_.clear();
      start_.reset();
    }
    return scanner_.status();
  }

  TextScanner scanner_;
  const ModelVisitor& visit_;
  // Of the model that is being read.
  std::vector<int32_t> literals_;
  std::optional<Position> start_;
};

}  // namespace

absl::Status StreamModels(Input& input, const ModelVisitor& visit) {
  return ModelListParser(input, visit).Parse();
}

}  // namespace xnfkit

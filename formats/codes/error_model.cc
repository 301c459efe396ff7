// Stim's detector error models. Each error is a column, and each detector or observable a row.
#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "common/text.h"
#include "formats/codes/code_text.h"
#include "formats/codes/readers.h"
#include "formats/limits.h"

namespace xnfkit {
namespace {

struct ModelInstruction {
  // An error of probability 0 only declares its targets.
  enum class Kind : uint8_t { kError, kDeclare, kShift, kRepeat };

  Kind kind = Kind::kDeclare;
  uint64_t line = 0;
  std::vector<uint32_t> detectors = {};
  std::vector<uint32_t> observables = {};
  // The shift, or the number of rounds.
  uint64_t count = 0;
  std::vector<ModelInstruction> body = {};
};

struct ModelBlock {
  std::vector<ModelInstruction> instructions;
  // The instructions and targets that it unrolls to, and 1. At most kMaxMatrixOnes.
  uint64_t size = 1;
};

class ErrorModelParser {
 public:
  ErrorModelParser(std::string_view name, std::string_view content)
      : name_(name), text_(name, content, '#') {}

  // The whole file if `depth` is 0, and otherwise up to the closing brace.
  absl::StatusOr<ModelBlock> ReadBlock(size_t depth) {
    if (depth > kMaxBracketDepth) return text_.TooLarge("the nesting", kMaxBracketDepth);
    ModelBlock block;
    const uint64_t first_line = text_.line_number();
    while (text_.FindWord()) {
      if (text_.Skip("}")) {
        if (depth == 0) return text_.Error("this brace closes no repeat block");
        XNF_RETURN_IF_ERROR(text_.ExpectLineEnd());
        return block;
      }
      XNF_ASSIGN_OR_RETURN(ModelInstruction instruction, ReadInstruction());
      XNF_RETURN_IF_ERROR(text_.ExpectLineEnd());
      block.size += 1 + instruction.detectors.size() + instruction.observables.size();
      if (instruction.kind == ModelInstruction::Kind::kRepeat) {
        XNF_ASSIGN_OR_RETURN(ModelBlock body, ReadBlock(depth + 1));
        block.size += std::min(instruction.count, kMaxMatrixOnes) * body.size;
        instruction.body = std::move(body.instructions);
      }
      if (block.size > kMaxMatrixOnes) {
        return LimitError(Locate(name_, {instruction.line, 1}),
                          Concat("unrolled, the model exceeds the limit of ", kMaxMatrixOnes,
                                 " instructions and targets; use fewer rounds"));
      }
      block.instructions.push_back(std::move(instruction));
    }
    if (depth == 0) return block;
    return CutOffError(Locate(name_, {first_line, 1}), "this repeat block is not closed");
  }

 private:
  absl::StatusOr<ModelInstruction> ReadInstruction() {
    using Kind = ModelInstruction::Kind;
    const std::string_view word = text_.Word("[(");
    const std::string name = absl::AsciiStrToLower(ToAbsl(word));
    if (name != "error" && name != "detector" && name != "logical_observable" &&
        name != "shift_detectors" && name != "repeat") {
      return text_.Error(Concat(QuoteWord(word.empty() ? text_.rest() : word),
                                " is no instruction of a detector error model; if this is a Stim "
                                "circuit, ",
                                kConvertStimCircuit));
    }
    ModelInstruction instruction{.line = text_.line_number()};
    XNF_RETURN_IF_ERROR(SkipTag());
    XNF_ASSIGN_OR_RETURN(const std::vector<double> arguments, ReadArguments());
    if (name == "error") {
      if (arguments.size() != 1 || !(arguments[0] >= 0 && arguments[0] <= 1)) {
        return text_.Error("an error takes one probability from 0 to 1, in brackets");
      }
      if (arguments[0] != 0) instruction.kind = Kind::kError;
      XNF_RETURN_IF_ERROR(ReadTargets("DL^", "a target such as D0, L0 or ^", instruction));
    } else if (name == "detector") {
      XNF_RETURN_IF_ERROR(ReadTargets("D", "a detector such as D0", instruction));
    } else if (name == "logical_observable") {
      XNF_RETURN_IF_ERROR(ReadTargets("L", "an observable such as L0", instruction));
    } else if (name == "shift_detectors") {
      instruction.kind = Kind::kShift;
      XNF_ASSIGN_OR_RETURN(instruction.count, text_.ReadCount("a shift", kMaxMatrixDimension));
    } else {
      instruction.kind = Kind::kRepeat;
      XNF_ASSIGN_OR_RETURN(instruction.count,
                           text_.ParseCount(text_.Word("{"), "a number of rounds", UINT64_MAX));
      if (!text_.Skip("{")) return text_.Expected("'{'", text_.Word());
    }
    return instruction;
  }

  // A tag may hold '#'.
  absl::Status SkipTag() {
    if (!text_.rest().starts_with('[')) return absl::OkStatus();
    const size_t end = text_.rest().find(']');
    if (end == std::string_view::npos) return text_.Error("the tag lacks its ']'");
    text_.Advance(end + 1);
    return absl::OkStatus();
  }

  absl::StatusOr<std::vector<double>> ReadArguments() {
    std::vector<double> arguments;
    if (!text_.Skip("(") || text_.Skip(")")) return arguments;
    do {
      const std::string_view word = text_.Word(",)");
      if (!absl::SimpleAtod(ToAbsl(word), &arguments.emplace_back())) {
        return text_.Expected("a number", word);
      }
    } while (text_.Skip(","));
    if (!text_.Skip(")")) return text_.Expected("',' or ')'", text_.Word());
    return arguments;
  }

  // `initials` are the first characters of the targets that are allowed.
  absl::Status ReadTargets(std::string_view initials, std::string_view what,
                           ModelInstruction& instruction) {
    for (bool follows_target = false; !text_.AtLineEnd();) {
      const std::string_view word = text_.Word();
      const char initial = absl::ascii_toupper(static_cast<unsigned char>(word[0]));
      const bool is_separator = word == "^";
      const bool has_number = word.size() > 1 && initial != '^' &&
                              word.find_first_not_of("0123456789", 1) == std::string_view::npos;
      if (initials.find(initial) == std::string_view::npos || !(is_separator || has_number)) {
        return text_.Expected(what, word);
      }
      if (!is_separator) {
        XNF_ASSIGN_OR_RETURN(const uint64_t number,
                             text_.ParseCount(word.substr(1), "a target", kMaxMatrixDimension - 1));
        (initial == 'D' ? instruction.detectors : instruction.observables)
            .push_back(static_cast<uint32_t>(number));
      } else if (!follows_target || text_.AtLineEnd()) {
        return text_.Error("'^' must stand between two targets");
      }
      follows_target = !is_separator;
    }
    return absl::OkStatus();
  }

  std::string_view name_;
  CodeText text_;
};

class ErrorModelUnroller {
 public:
  explicit ErrorModelUnroller(std::string_view name)
      : code_{.kind = CodeKind::kObservables,
              .files = {{std::string(name), CodeFormat::kErrorModel}}} {}

  absl::Status Run(std::span<const ModelInstruction> block) {
    for (const ModelInstruction& instruction : block) {
      switch (instruction.kind) {
        case ModelInstruction::Kind::kError:
        case ModelInstruction::Kind::kDeclare:
          XNF_RETURN_IF_ERROR(Apply(instruction));
          break;
        case ModelInstruction::Kind::kShift:
          shift_ += instruction.count;
          break;
        case ModelInstruction::Kind::kRepeat:
          for (uint64_t round = 0; round < instruction.count; ++round) {
            XNF_RETURN_IF_ERROR(Run(instruction.body));
          }
          break;
      }
    }
    return absl::OkStatus();
  }

  Code Finish() && {
    code_.checks.columns = code_.observables.columns = next_column();
    return std::move(code_);
  }

 private:
  uint32_t next_column() const { return static_cast<uint32_t>(code_.error_lines.size()); }

  absl::Status Apply(const ModelInstruction& instruction) {
    const bool is_error = instruction.kind == ModelInstruction::Kind::kError;
    const auto too_many = [&](std::string_view what) {
      return LimitError(
          Locate(code_.files[0].name, {instruction.line, 1}),
          Concat("the number of ", what, " exceeds the limit of ", kMaxMatrixDimension));
    };
    const auto touch = [&](SparseMatrix& matrix, uint64_t index) {
      if (index >= matrix.rows.size()) matrix.rows.resize(index + 1);
      if (!is_error) return;
      SparseRow& row = matrix.rows[index];
      // A repeated target cancels.
      if (!row.empty() && row.back() == next_column()) return row.pop_back();
      row.push_back(next_column());
    };
    if (is_error && next_column() == kMaxMatrixDimension) return too_many("errors");
    for (const uint32_t detector : instruction.detectors) {
      if (shift_ + detector >= kMaxMatrixDimension) return too_many("detectors");
      touch(code_.checks, shift_ + detector);
    }
    for (const uint32_t observable : instruction.observables) touch(code_.observables, observable);
    if (is_error) code_.error_lines.push_back(instruction.line);
    return absl::OkStatus();
  }

  Code code_;
  // The limits on a shift and on the unrolled size keep it below 2^48.
  uint64_t shift_ = 0;
};

}  // namespace

absl::StatusOr<Code> ReadErrorModel(std::string_view name, std::string_view content) {
  XNF_ASSIGN_OR_RETURN(const ModelBlock model, ErrorModelParser(name, content).ReadBlock(0));
  ErrorModelUnroller unroller(name);
  XNF_RETURN_IF_ERROR(unroller.Run(model.instructions));
  return std::move(unroller).Finish();
}

}  // namespace xnfkit

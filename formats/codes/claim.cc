#include "formats/codes/claim.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/text.h"
#include "formats/codes/code_text.h"

namespace xnfkit {
namespace {

class ClaimReader {
 public:
  // A claim has no comments, and no line holds a line feed.
  ClaimReader(std::string_view name, std::string_view content, const CodeSide& side)
      : text_(name, content, '\n'), side_(side) {}

  absl::StatusOr<Claim> Read() {
    Claim claim;
    XNF_RETURN_IF_ERROR(BeginLine("xnfkit-distance"));
    if (text_.rest() != " 1") return text_.Expected("the version 1", text_.Word());
    XNF_RETURN_IF_ERROR(BeginLine("lower"));
    XNF_ASSIGN_OR_RETURN(claim.lower, ReadNumber("a lower bound", 1));
    XNF_RETURN_IF_ERROR(EndLine());
    if (claim.lower > 1) {
      XNF_ASSIGN_OR_RETURN(claim.proof, ReadProofName());
    }
    if (side_.pairs_columns) {
      XNF_ASSIGN_OR_RETURN(claim.encoding, ReadEncoding());
    }
    XNF_ASSIGN_OR_RETURN(claim.witness, ReadColumns("witness"));
    if (side_.stabilizers) {
      XNF_ASSIGN_OR_RETURN(claim.evidence, ReadEvidence());
    }
    if (text_.NextLine()) return text_.Expected("the end of the claim", text_.Word());
    return claim;
  }

 private:
  absl::Status BeginLine(std::string_view word) {
    const std::string what = Concat("a line '", word, "'");
    if (!text_.NextLine()) {
      return CutOffError(text_.Where(), Concat("the claim is cut off: expected ", what));
    }
    const std::string_view found = text_.rest().substr(0, text_.rest().find(' '));
    if (found != word) return text_.Expected(what, found);
    text_.Advance(word.size());
    return absl::OkStatus();
  }

  absl::Status EndLine() {
    if (text_.rest().empty()) return absl::OkStatus();
    return text_.Expected("the end of the line", text_.rest());
  }

  // With the one space before it.
  absl::StatusOr<std::string_view> ReadValue(std::string_view what) {
    const std::string_view line = text_.rest();
    const std::string_view value = text_.Word();
    if (value.empty()) return text_.Expected(what, value);
    if (line[0] != ' ' || line[1] != value[0])
      return text_.Error("a value has one space before it");
    return value;
  }

  // From `least` to the number of columns.
  absl::StatusOr<uint32_t> ReadNumber(std::string_view what, uint32_t least) {
    XNF_ASSIGN_OR_RETURN(const std::string_view word, ReadValue(what));
    XNF_ASSIGN_OR_RETURN(const uint64_t number, text_.ParseCount(word, what, UINT64_MAX));
    if (number >= least && number <= side_.columns()) return static_cast<uint32_t>(number);
    return text_.Expected(Concat(what, " from ", least, " to ", side_.columns()), word);
  }

  absl::StatusOr<std::string> ReadProofName() {
    XNF_RETURN_IF_ERROR(BeginLine("proof"));
    XNF_ASSIGN_OR_RETURN(const std::string_view name, ReadValue("a file's name"));
    const auto is_allowed = [](unsigned char byte) {
      return absl::ascii_isalnum(byte) || byte == '.' || byte == '-' || byte == '_';
    };
    if (!std::ranges::all_of(name, is_allowed) || name == "." || name == "..") {
      return text_.Expected("the name of a file in this folder", name);
    }
    XNF_RETURN_IF_ERROR(EndLine());
    return std::string(name);
  }

  absl::StatusOr<QubitEncoding> ReadEncoding() {
    XNF_RETURN_IF_ERROR(BeginLine("encoding"));
    if (text_.rest() == " letters") return QubitEncoding::kLetters;
    if (text_.rest() == " sums") return QubitEncoding::kSums;
    return text_.Expected("'letters' or 'sums'", text_.Word());
  }

  absl::StatusOr<SparseRow> ReadColumns(std::string_view word) {
    XNF_RETURN_IF_ERROR(BeginLine(word));
    SparseRow row;
    for (uint32_t last = 0; !text_.rest().empty(); row.push_back(last - 1)) {
      XNF_ASSIGN_OR_RETURN(last, ReadNumber("a column", last + 1));
    }
    return row;
  }

  absl::StatusOr<SparseRow> ReadBits(size_t bits) {
    constexpr std::string_view kDigits = "0123456789abcdef";
    SparseRow row;
    if (bits == 0) return row;
    XNF_ASSIGN_OR_RETURN(const std::string_view digits, ReadValue("a row of bits"));
    if (digits.size() != (bits + 3) / 4) {
      return text_.Error(
          Concat("a row of ", bits, " bits has ", (bits + 3) / 4, " digits, not ", digits.size()));
    }
    for (uint32_t place = 0; place < digits.size(); ++place) {
      const size_t value = kDigits.find(digits[place]);
      if (value == std::string_view::npos) {
        return text_.Expected("a lower-case hexadecimal digit", digits.substr(place, 1));
      }
      for (uint32_t bit = 0; bit < 4; ++bit) {
        if ((value & 8U >> bit) != 0) row.push_back(4 * place + bit);
      }
    }
    if (!row.empty() && row.back() >= bits) return text_.Error("zeros must fill the last digit");
    return row;
  }

  absl::StatusOr<SparseMatrix> ReadMatrix(std::string_view word, size_t rows, size_t columns) {
    SparseMatrix matrix{static_cast<uint32_t>(columns)};
    while (matrix.rows.size() < rows) {
      XNF_RETURN_IF_ERROR(BeginLine(word));
      XNF_ASSIGN_OR_RETURN(matrix.rows.emplace_back(), ReadBits(columns));
      XNF_RETURN_IF_ERROR(EndLine());
    }
    return matrix;
  }

  absl::StatusOr<ClaimEvidence> ReadEvidence() {
    ClaimEvidence evidence;
    XNF_ASSIGN_OR_RETURN(evidence.separator, ReadColumns("separator"));
    const size_t n = side_.columns();
    size_t k = 0;
    for (CodeText ahead = text_; ahead.NextLine() && ahead.Word() == "L";) ++k;
    XNF_ASSIGN_OR_RETURN(evidence.observables, ReadMatrix("L", k, n));
    XNF_ASSIGN_OR_RETURN(evidence.a, ReadMatrix("A", n, side_.checks.rows.size()));
    XNF_ASSIGN_OR_RETURN(evidence.b, ReadMatrix("B", n, k));
    XNF_ASSIGN_OR_RETURN(evidence.c, ReadMatrix("C", side_.stabilizers->rows.size(), n));
    return evidence;
  }

  CodeText text_;
  const CodeSide& side_;
};

}  // namespace

absl::StatusOr<Claim> ReadClaim(Input& input, const CodeSide& side) {
  XNF_ASSIGN_OR_RETURN(const std::string content, ReadWholeInput(input));
  if (!content.ends_with('\n')) {
    return CutOffError(input.name(), "the claim is cut off: it does not end in a line feed");
  }
  if (content.find('\r') != std::string::npos) {
    return MalformedError(input.name(), "the lines of a claim end in LF, but this one has a CR");
  }
  return ClaimReader(input.name(), content, side).Read();
}

}  // namespace xnfkit

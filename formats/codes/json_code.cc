// {"n": 4, "checks": {"X": [[0, 1, 2, 3]], "Z": [[0, 1], [2, 3]]}}, among keys that are not read.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "common/log.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/codes/code_text.h"
#include "formats/codes/readers.h"
#include "formats/limits.h"

namespace xnfkit {
namespace {

// Such a qubit makes the distance 1, which is seldom what was meant.
void WarnOfIdleQubits(std::string_view name, const SparseMatrix& x, const SparseMatrix& z) {
  constexpr size_t kMostNamed = 8;
  std::vector<bool> is_checked(x.columns);
  for (const SparseMatrix* matrix : {&x, &z}) {
    for (const SparseRow& row : matrix->rows) {
      for (const uint32_t qubit : row) is_checked[qubit] = true;
    }
  }
  std::vector<uint32_t> named;
  size_t count = 0;
  for (uint32_t qubit = 0; qubit < x.columns; ++qubit) {
    if (!is_checked[qubit] && ++count <= kMostNamed) named.push_back(qubit);
  }
  if (count == 0) return;
  LogWarning(Concat(name, ": \"n\" is ", x.columns, " and qubits count from 0, but no check has ",
                    count == 1 ? "qubit " : "qubits ", absl::StrJoin(named, ", "),
                    count > kMostNamed ? Concat(" and ", count - kMostNamed, " more") : ""));
}

// It hears of each value as it is parsed, since a document would hide a repeated key.
class JsonCodeReader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  JsonCodeReader(std::string_view name, std::string_view content)
      : name_(name), content_(content), stream_(std::string(content)) {}

  absl::StatusOr<Code> Read() {
    if (!nlohmann::json::sax_parse(stream_, this)) return error_;
    if (!qubits_ || !x_ || !z_) {
      return MalformedError(name_, R"(a code in JSON needs "n", and "checks" with "X" and "Z")");
    }
    // "n" may come after the checks.
    if (qubits_used_ > *qubits_) return MalformedError(name_, OutOfRange(qubits_used_ - 1));
    x_->columns = z_->columns = *qubits_;
    WarnOfIdleQubits(name_, *x_, *z_);
    return Code{.kind = CodeKind::kCss,
                .checks = *std::move(x_),
                .z_checks = *std::move(z_),
                .files = {{std::string(name_), CodeFormat::kJson}}};
  }

  bool null() override { return Ignore(); }
  bool boolean(bool) override { return Ignore(); }
  bool number_integer(int64_t) override { return Ignore(); }
  bool number_float(double, const std::string&) override { return Ignore(); }
  bool binary(binary_t&) override { return Ignore(); }
  bool string(std::string& text) override {
    return (NextRole() == Role::kType && text == "CSS") || Ignore();
  }

  bool number_unsigned(uint64_t number) override {
    if (NextRole() == Role::kSize) {
      if (number > kMaxMatrixDimension) return FailLimit("\"n\"", kMaxMatrixDimension);
      qubits_ = static_cast<uint32_t>(number);
      return true;
    }
    if (NextRole() != Role::kQubit) return Ignore();
    if (number >= kMaxMatrixDimension) return FailLimit("a qubit", kMaxMatrixDimension - 1);
    if (qubits_ && number >= *qubits_) return Fail(OutOfRange(number));
    matrix_->rows.back().push_back(static_cast<uint32_t>(number));
    qubits_used_ = std::max(qubits_used_, static_cast<uint32_t>(number + 1));
    return ++ones_ <= kMaxMatrixOnes || FailLimit("the number of ones", kMaxMatrixOnes);
  }

  bool start_object(size_t) override {
    const Role role = NextRole();
    return (role == Role::kCode || role == Role::kChecks || Ignore()) && Enter(role);
  }

  bool key(std::string& key) override {
    Level& level = levels_.back();
    if (!level.keys.insert(key).second)
      return Fail(Concat("the key ", QuoteKey(key), " is repeated"));
    level.key = key;
    return level.role != Role::kChecks || key == "X" || key == "Z" ||
           Fail(Concat(R"("checks" has only "X" and "Z", not )", QuoteKey(key)));
  }

  bool end_object() override {
    levels_.pop_back();
    return true;
  }

  bool start_array(size_t) override {
    const Role role = NextRole();
    if (role == Role::kMatrix) {
      matrix_ = &(levels_.back().key == "X" ? x_ : z_).emplace(SparseMatrix{});
    } else if (role == Role::kRow) {
      if (matrix_->rows.size() == kMaxMatrixDimension) {
        return FailLimit("the number of rows", kMaxMatrixDimension);
      }
      matrix_->rows.emplace_back();
    } else if (!Ignore()) {
      return false;
    }
    return Enter(role);
  }

  bool end_array() override {
    const Role role = levels_.back().role;
    levels_.pop_back();
    if (role != Role::kRow) return true;
    SparseRow& row = matrix_->rows.back();
    std::ranges::sort(row);
    const auto twice = std::ranges::adjacent_find(row);
    return twice == row.end() || Fail(Concat("this check lists qubit ", *twice, " twice"));
  }

  bool parse_error(size_t, const std::string&, const nlohmann::json::exception& error) override {
    // The library's own position comes before the first colon, and the text that it read last.
    std::string_view cause = error.what();
    if (const size_t colon = cause.find(": "); colon != std::string_view::npos) {
      cause.remove_prefix(colon + 2);
    }
    return Fail(Concat("bad JSON: ", Printable(cause.substr(0, cause.find("; last read")))));
  }

 private:
  enum class Role : uint8_t { kCode, kType, kSize, kChecks, kMatrix, kRow, kQubit, kUnread };

  // An object or array that is open.
  struct Level {
    Role role;
    std::string key = {};
    std::set<std::string> keys = {};
  };

  static std::string QuoteKey(const std::string& key) {
    return key.empty() ? "''" : QuoteWord(key);
  }

  std::string OutOfRange(uint64_t qubit) const {
    return Concat("qubit ", qubit, " is out of range: qubits count from 0, and \"n\" is ",
                  qubits_.value());
  }

  // That of the value that is reported next.
  Role NextRole() const {
    if (levels_.empty()) return Role::kCode;
    const Level& level = levels_.back();
    if (level.role == Role::kChecks) return Role::kMatrix;
    if (level.role == Role::kMatrix) return Role::kRow;
    if (level.role == Role::kRow) return Role::kQubit;
    if (level.role != Role::kCode) return Role::kUnread;
    if (level.key == "code_type") return Role::kType;
    if (level.key == "n") return Role::kSize;
    return level.key == "checks" ? Role::kChecks : Role::kUnread;
  }

  // Fails if the value is one that matters.
  bool Ignore() {
    switch (NextRole()) {
      case Role::kCode:
      case Role::kChecks:
        return Fail("expected an object");
      case Role::kType:
        return Fail(R"("code_type" must be "CSS")");
      case Role::kSize:
        return Fail(R"("n" must be a number of qubits)");
      case Role::kMatrix:
      case Role::kRow:
        return Fail("expected a list of checks, each a list of qubits");
      case Role::kQubit:
        return Fail("expected a qubit, which is a whole number from 0");
      case Role::kUnread:
        break;
    }
    return true;
  }

  bool Enter(Role role) {
    levels_.push_back({role});
    return levels_.size() <= kMaxBracketDepth || FailLimit("the nesting", kMaxBracketDepth);
  }

  // The last byte that the parser took.
  std::string Where() {
    const std::streamoff taken = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    const std::string_view before =
        content_.substr(0, static_cast<size_t>(std::max<std::streamoff>(taken, 1) - 1));
    const auto line = static_cast<uint64_t>(std::ranges::count(before, '\n')) + 1;
    return Locate(name_, {line, before.size() - (before.rfind('\n') + 1) + 1});
  }

  bool Fail(std::string_view cause) {
    error_ = MalformedError(Where(), cause);
    return false;
  }

  bool FailLimit(std::string_view what, uint64_t limit) {
    error_ = LimitError(Where(), Concat(what, " exceeds the limit of ", limit));
    return false;
  }

  std::string_view name_;
  std::string_view content_;
  std::istringstream stream_;
  absl::Status error_;
  std::vector<Level> levels_;
  std::optional<uint32_t> qubits_;
  std::optional<SparseMatrix> x_;
  std::optional<SparseMatrix> z_;
  // The one of those that is being read.
  SparseMatrix* matrix_ = nullptr;
  uint32_t qubits_used_ = 0;
  uint64_t ones_ = 0;
};

}  // namespace

absl::StatusOr<Code> ReadJsonCode(std::string_view name, std::string_view content) {
  return JsonCodeReader(name, content).Read();
}

}  // namespace xnfkit

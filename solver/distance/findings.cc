#include "solver/distance/findings.h"

#include <algorithm>
#include <cassert>

#include "absl/strings/str_join.h"
#include "common/command_line.h"
#include "common/log.h"
#include "common/text.h"
#include "solver/distance/algebra.h"
#include "solver/distance/arguments.h"

namespace xnfkit::distance {
namespace {

const Finding& Lightest(const std::vector<Finding>& findings) {
  return *std::ranges::min_element(findings, {},
                                   [](const Finding& one) { return one.bounds.upper; });
}

// Columns from 1, which for a quantum code are qubits after their Pauli letters.
std::vector<std::string> WitnessWords(const Finding& finding) {
  const CodeSide& side = *finding.side;
  std::vector<std::string> words;
  if (!side.pairs_columns) {
    const char* letter = side.name == "code" ? "" : side.name == "x" ? "X" : "Z";
    for (const uint32_t column : finding.witness) words.push_back(Concat(letter, column + 1));
    return words;
  }
  const uint32_t qubits = side.columns() / 2;
  const BitRow bits = ToBits(finding.witness, side.columns());
  for (uint32_t qubit = 0; qubit < qubits; ++qubit) {
    const bool has_z = bits[qubits + qubit];
    if (!bits[qubit] && !has_z) continue;
    words.push_back(Concat(!has_z ? "X" : bits[qubit] ? "Y" : "Z", qubit + 1));
  }
  return words;
}

// The errors of a model, as its file has them.
void LogErrors(const SparseRow& witness, const Code& code) {
  const SparseMatrix detectors = Transpose(code.checks);
  const SparseMatrix observables = Transpose(code.observables);
  for (const uint32_t column : witness) {
    std::string targets;
    for (const uint32_t row : detectors.rows[column]) targets += Concat(" D", row);
    for (const uint32_t row : observables.rows[column]) targets += Concat(" L", row);
    LogInfo("  error {}, on line {}:{}", column + 1, code.error_lines[column], targets);
  }
}

void LogWitness(const Finding& finding, const Code& code) {
  const uint32_t weight = finding.bounds.upper;
  if (finding.side->stabilizers) {
    LogInfo("a logical operator of weight {}, with the qubits counted from 1:", weight);
  } else if (code.kind == CodeKind::kClassical) {
    LogInfo("a codeword of weight {}, with the columns counted from 1:", weight);
  } else if (code.error_lines.empty()) {
    LogInfo(
        "an undetected error of weight {} that flips an observable, with the columns counted "
        "from 1:",
        weight);
  } else {
    LogInfo("{} errors that flip an observable and no detector, counted from 1:", weight);
    LogErrors(finding.witness, code);
  }
}

Json ColumnsJson(const SparseRow& row) {
  Json columns = Json::Array();
  for (const uint32_t column : row) columns.Append(column + 1);
  return columns;
}

const char* KindName(CodeKind kind) {
  switch (kind) {
    case CodeKind::kClassical:
      return "classical";
    case CodeKind::kObservables:
      return "observables";
    case CodeKind::kCss:
      return "css";
    case CodeKind::kStabilizer:
      break;
  }
  return "stabilizer";
}

}  // namespace

Bounds BoundsOf(const std::vector<Finding>& findings) {
  assert(!findings.empty());
  Bounds bounds;
  for (const Finding& finding : findings) bounds.AddSide(finding.bounds);
  return bounds;
}

void PrintFindings(const std::vector<Finding>& findings, const Code& code, const Judge& judge) {
  if (judge.is_verified()) {
    LogInfo("confirmed by xnf-verify, whose theorem is about {}", judge.theorem_subject());
  } else {
    LogInfo("confirmed by xnf-check");
  }
  for (const auto& [side, bounds, witness] : findings) {
    if (code.kind != CodeKind::kCss) break;
    LogInfo("side {}: at least {}, and at most {}", side->name, bounds.lower, bounds.upper);
  }
  LogWitness(Lightest(findings), code);
  PrintResult(Concat("v ", absl::StrJoin(WitnessWords(Lightest(findings)), " ")));
}

Json ToJson(const Finding& finding, const Judge& judge) {
  Json json = Json::Object();
  json.Set("lower", finding.bounds.lower)
      .Set("upper", finding.bounds.upper)
      .Set("witness", ColumnsJson(finding.witness))
      .Set("checker", judge.checker());
  if (judge.is_verified()) json.Set("theorem_about", judge.theorem_subject());
  return json;
}

Json HeadingJson(const CodeFiles& files) {
  return Json::Object()
      .Set("program", kProgram)
      .Set("version", Version())
      .Set("kind", KindName(files.code().kind))
      .Set("files", files.ToJson());
}

Json StatisticsJson(const std::vector<Finding>& findings, const CodeFiles& files,
                    const Judge& judge) {
  const Bounds bounds = BoundsOf(findings);
  Json sides = Json::Object();
  for (const Finding& finding : findings) sides.Set(finding.side->name, ToJson(finding, judge));
  return HeadingJson(files)
      .Set("lower", bounds.lower)
      .Set("upper", bounds.upper)
      .Set("side", Lightest(findings).side->name)
      .Set("witness", ColumnsJson(Lightest(findings).witness))
      .Set("sides", sides);
}

}  // namespace xnfkit::distance

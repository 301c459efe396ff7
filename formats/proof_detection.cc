#include "formats/proof_detection.h"

#include <algorithm>
#include <string>
#include <tuple>

#include "common/hash_map.h"
#include "common/text.h"
#include "formats/solver_log.h"
#include "formats/standard_readers.h"
#include "formats/text_scanner.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

constexpr size_t kSampleSize = size_t{1} << 15;
constexpr size_t kSampleSteps = 32;

bool IsBinary(ProofFormat format) {
  return format == ProofFormat::kLrupBinary || format == ProofFormat::kLratBinary;
}

// How well a sample reads in one binary format.
struct Fit {
  bool well_formed = true;
  size_t additions = 0;
  // Those that take a free id, cite only known clauses, and have a pivot if they are RAT.
  size_t plausible_additions = 0;
  // Deleting an unknown clause is allowed, and so counts for little.
  bool deletes_only_known = true;
  ClauseId first_id = 0;

  bool flawless() const { return well_formed && plausible_additions == additions; }
};

Fit TryFormat(std::string_view sample, ProofFormat format, uint64_t input_clause_count) {
  const auto copy = Input::FromBytes("", std::string(sample));
  const auto reader = MakeBinaryProofReader(*copy, format);
  Fit fit;
  FlatHashSet<ClauseId> added;
  FlatHashSet<ClauseId> deleted;
  // Without the formula, its clauses are taken to be those below the first lemma.
  const auto is_known = [&](ClauseId id) {
    if (input_clause_count == 0 && (fit.first_id == 0 || id < fit.first_id)) return true;
    return id <= input_clause_count || added.contains(id);
  };
  for (ProofStep step; fit.additions < kSampleSteps;) {
    const absl::StatusOr<bool> more = reader->Next(step);
    if (more.ok() && !*more) break;
    const bool adds = step.kind == ProofStep::Kind::kAdd;
    if (adds && fit.additions == 0) fit.first_id = step.id;
    const bool cites_known = std::ranges::all_of(step.ids, is_known);
    if (!adds) fit.deletes_only_known &= cites_known;
    if (!more.ok()) {
      // The sample may end anywhere.
      fit.well_formed = IsCutOff(more.status()) && (!adds || cites_known);
      break;
    }
    if (adds) {
      const bool is_free =
          deleted.erase(step.id) > 0 || (step.id > input_clause_count && !added.contains(step.id));
      added.insert(step.id);
      ++fit.additions;
      fit.plausible_additions +=
          is_free && cites_known && (!step.clause.empty() || step.candidates.empty());
    } else {
      deleted.insert(step.ids.begin(), step.ids.end());
    }
  }
  return fit;
}

std::string_view WithoutLogLines(std::string_view sample) {
  while (const size_t length = LogLineLength(sample)) sample.remove_prefix(length);
  return sample;
}

// Every zero byte ends a step, and either several steps or the empty clause are there.
bool LooksLikeBinaryDrat(std::string_view sample) {
  size_t steps = 0;
  for (; !sample.empty() && steps < kSampleSteps; ++steps) {
    if (sample[0] != 'a' && sample[0] != 'd') return false;
    const size_t end = sample.find('\0');
    if (end == std::string_view::npos) break;
    const bool is_empty_clause = end == 1 && sample[0] == 'a';
    sample = WithoutLogLines(sample.substr(end + 1));
    if (is_empty_clause && sample.empty()) return true;
  }
  return steps >= 2;
}

// Binary deletions may fill the whole sample, but not with the characters of text DRAT alone.
bool StartsWithBinaryStep(std::string_view sample) {
  const bool is_text_line =
      sample.substr(0, sample.find_first_of("\r\n")).find_first_not_of("d-0123456789 \t") ==
      std::string_view::npos;
  const bool has_zero = sample.find('\0') != std::string_view::npos;
  return sample.starts_with('a') || (sample.starts_with('d') && (has_zero || !is_text_line));
}

ProofFormat DetectBinary(std::string_view sample, uint64_t input_clause_count) {
  const Fit lrup = TryFormat(sample, ProofFormat::kLrupBinary, input_clause_count);
  const Fit lrat = TryFormat(sample, ProofFormat::kLratBinary, input_clause_count);
  const auto convinces = [](const Fit& fit) { return fit.flawless() && fit.additions > 0; };
  const bool only_deletions = lrup.flawless() && lrup.deletes_only_known && lrup.first_id == 0;
  if (!convinces(lrup) && !convinces(lrat) && !only_deletions && LooksLikeBinaryDrat(sample)) {
    return ProofFormat::kDratBinary;
  }
  const auto rank = [&](const Fit& fit) {
    return std::tuple(fit.plausible_additions, fit.first_id == input_clause_count + 1,
                      fit.well_formed, fit.flawless(), fit.deletes_only_known);
  };
  // A tie means that every id is even, as in LRAT, which doubles them.
  const bool is_lrup = rank(lrup) > rank(lrat) || (rank(lrup) == rank(lrat) && !lrat.flawless());
  return is_lrup ? ProofFormat::kLrupBinary : ProofFormat::kLratBinary;
}

// DRAT has no hints, so no line goes on after a 0; and some of its lines cannot be deletions.
bool LooksLikeTextDrat(TextScanner& scanner) {
  bool has_drat_line = false;
  for (int byte = SkipToTextStep(scanner); byte != Scanner::kEnd; byte = SkipToTextStep(scanner)) {
    if (scanner.SkipWord("d")) return true;
    if (!TextScanner::IsDigit(byte) && byte != '-') return false;
    bool is_deletion = byte != '0';
    SignedNumber number;
    while (!scanner.AtLineEnd()) {
      if (!scanner.ReadWholeNumber("", number)) return has_drat_line && IsCutOff(scanner.status());
      if (number.magnitude == 0 && !scanner.AtLineEnd()) return false;
      is_deletion &= !number.negative;
    }
    // The sample may end anywhere, so only a finished line counts.
    has_drat_line |= !is_deletion && number.magnitude == 0 && scanner.Peek() != Scanner::kEnd;
  }
  return has_drat_line;
}

absl::Status DratError(std::string_view where, std::string_view kind) {
  return MalformedError(where, Concat("this looks like ", kind, "DRAT, which has no ids or hints; ",
                                      "convert it to LRAT, for example with drat-trim -L"));
}

// Refuses text that is not a proof with hints.
absl::Status CheckText(Input& input) {
  const bool is_formula = LooksLikeFormula(input);
  const auto copy =
      Input::FromBytes(input.name(), std::string(input.Peek(kSampleSize).substr(0, kSampleSize)));
  TextScanner scanner(*copy);
  scanner.SkipToToken();
  const std::string where = scanner.Locate(scanner.position());
  if (is_formula)
    return MalformedError(where, "this is a formula, not a proof; are the arguments swapped?");
  // A lone "s UNSATISFIABLE" is the empty proof of a formula that holds the empty clause.
  SkipToTextStep(scanner);
  const std::string word = scanner.PeekWord();
  if (word == "v" || word == "sat" || word == "satisfiable" || word == "unsat") {
    return MalformedError(where,
                          "this is a solver's output, not a proof; check a model with --model");
  }
  if (word == "o") return MalformedError(where, "this looks like FRAT; convert it to LRAT first");
  return LooksLikeTextDrat(scanner) ? DratError(where, "") : absl::OkStatus();
}

}  // namespace

absl::StatusOr<ProofFormat> DetectProofFormat(Input& input, const ProofReaderOptions& options) {
  const std::string_view sample = input.Peek(kSampleSize).substr(0, kSampleSize);
  const std::string where = Locate(input.name(), {});
  const std::optional<ProofFormat> asked = options.format;
  const auto mismatch = [&](std::string_view found) {
    return MalformedError(where, Concat("this is ", found, ", not the format ", NameOf(*asked)));
  };
  if (sample.starts_with(kTraceMagic)) {
    if (asked && asked != ProofFormat::kTrace) return mismatch("a trace");
    return ProofFormat::kTrace;
  }
  if (!sample.empty() && kTraceMagic.starts_with(sample) && input.status().ok()) {
    return CutOffError(where, "the trace is cut off");
  }
  if (const std::string_view steps = WithoutLogLines(sample); StartsWithBinaryStep(steps)) {
    if (asked)
      return IsBinary(*asked) ? absl::StatusOr<ProofFormat>(*asked) : mismatch("a binary proof");
    const ProofFormat format = DetectBinary(steps, options.input_clause_count);
    if (format == ProofFormat::kDratBinary) return DratError(where, "binary ");
    return format;
  }
  if (asked && IsBinary(*asked) && WithoutLogLines(sample).empty()) return *asked;
  // An empty or unreadable file has no format; the reader reports what is wrong with it.
  if (sample.empty()) return asked && asked != ProofFormat::kTrace ? *asked : ProofFormat::kLrup;
  XNF_RETURN_IF_ERROR(CheckText(input));
  if (asked && asked != ProofFormat::kLrup && asked != ProofFormat::kLrat) return mismatch("text");
  return asked.value_or(ProofFormat::kLrup);
}

}  // namespace xnfkit

// Tells the proof formats apart by a sample of their start. A wrong guess can only make a right
// proof fail, because every step is checked as it was read.
#include "formats/proof_reader.h"

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "common/text.h"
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
  // Nothing spoke against the format.
  bool flawless = true;
  // Those before the first flaw.
  size_t additions = 0;
  ClauseId first_id = 0;
};

Fit TryFormat(std::string_view sample, ProofFormat format, uint64_t input_clause_count) {
  const auto copy = Input::FromBytes("", std::string(sample));
  const auto reader = MakeBinaryProofReader(*copy, format);
  Fit fit;
  std::vector<ClauseId> added;
  const auto is_known = [&](ClauseId id) {
    if (input_clause_count == 0) return added.empty() || id <= added.back();
    return id <= input_clause_count || std::ranges::binary_search(added, id);
  };
  for (ProofStep step; added.size() < kSampleSteps;) {
    const absl::StatusOr<bool> more = reader->Next(step);
    if (more.ok() && !*more) break;
    const bool adds = step.kind == ProofStep::Kind::kAdd;
    if (adds && added.empty()) fit.first_id = step.id;
    const bool rises = step.id > (added.empty() ? input_clause_count : added.back());
    const bool readable = more.ok() || IsCutOff(more.status());
    fit.flawless =
        readable && (!adds || rises || !more.ok()) && std::ranges::all_of(step.ids, is_known);
    if (!fit.flawless || !more.ok()) break;
    if (adds) added.push_back(step.id);
  }
  fit.additions = added.size();
  return fit;
}

// Every zero byte ends a step, and either several steps or the empty clause are there.
bool LooksLikeBinaryDrat(std::string_view sample) {
  size_t steps = 0;
  for (; !sample.empty() && steps < kSampleSteps; ++steps) {
    if (sample[0] != 'a' && sample[0] != 'd') return false;
    const size_t end = sample.find('\0');
    if (end == std::string_view::npos) break;
    if (sample.size() == 2 && sample[0] == 'a') return true;
    sample.remove_prefix(end + 1);
  }
  return steps >= 2;
}

ProofFormat DetectBinary(std::string_view sample, uint64_t input_clause_count) {
  const Fit lrup = TryFormat(sample, ProofFormat::kLrupBinary, input_clause_count);
  const Fit lrat = TryFormat(sample, ProofFormat::kLratBinary, input_clause_count);
  const auto convinces = [](const Fit& fit) { return fit.flawless && fit.additions > 0; };
  const bool only_deletions = lrup.flawless && lrup.first_id == 0;
  if (!convinces(lrup) && !convinces(lrat) && !only_deletions && LooksLikeBinaryDrat(sample)) {
    return ProofFormat::kDratBinary;
  }
  const auto rank = [&](const Fit& fit) {
    return std::tuple(fit.additions, fit.first_id == input_clause_count + 1, fit.flawless);
  };
  // A tie means that every id is even, as in LRAT, which doubles them.
  const bool is_lrup = rank(lrup) > rank(lrat) || (rank(lrup) == rank(lrat) && !lrat.flawless);
  return is_lrup ? ProofFormat::kLrupBinary : ProofFormat::kLratBinary;
}

// DRAT has no hints, so no line goes on after a 0; and some of its lines cannot be deletions.
bool LooksLikeTextDrat(TextScanner& scanner) {
  bool has_drat_line = false;
  for (int byte = scanner.SkipToToken(); byte != Scanner::kEnd; byte = scanner.SkipToToken()) {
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
  const std::string word = scanner.PeekWord();
  if (word == "s" || word == "v" || word == "sat" || word == "unsat") {
    return MalformedError(where,
                          "this is a solver's output, not a proof; check a model with --model");
  }
  if (word == "o") return MalformedError(where, "this looks like FRAT; convert it to LRAT first");
  return LooksLikeTextDrat(scanner) ? DratError(where, "") : absl::OkStatus();
}

absl::StatusOr<ProofFormat> ChooseFormat(Input& input, const ProofReaderOptions& options) {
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
  // Binary deletions may fill the whole sample, but not with the characters of text DRAT alone.
  const bool is_text_line =
      sample.substr(0, sample.find_first_of("\r\n")).find_first_not_of("d-0123456789 \t") ==
      std::string_view::npos;
  const bool has_zero = sample.find('\0') != std::string_view::npos;
  if (sample.starts_with('a') || (sample.starts_with('d') && (has_zero || !is_text_line))) {
    if (asked)
      return IsBinary(*asked) ? absl::StatusOr<ProofFormat>(*asked) : mismatch("a binary proof");
    const ProofFormat format = DetectBinary(sample, options.input_clause_count);
    if (format == ProofFormat::kDratBinary) return DratError(where, "binary ");
    return format;
  }
  // An empty or unreadable file has no format; the reader reports what is wrong with it.
  if (sample.empty()) return asked && asked != ProofFormat::kTrace ? *asked : ProofFormat::kLrup;
  XNF_RETURN_IF_ERROR(CheckText(input));
  if (asked && asked != ProofFormat::kLrup && asked != ProofFormat::kLrat) return mismatch("text");
  return asked.value_or(ProofFormat::kLrup);
}

}  // namespace

absl::StatusOr<std::unique_ptr<ProofReader>> OpenProof(Input& input,
                                                       const ProofReaderOptions& options) {
  const absl::StatusOr<ProofFormat> format = ChooseFormat(input, options);
  if (!format.ok()) return input.status().ok() ? format.status() : input.status();
  if (*format == ProofFormat::kTrace) return OpenTrace(input, options.keep_packed);
  if (IsBinary(*format)) return MakeBinaryProofReader(input, *format);
  return MakeTextProofReader(input, *format);
}

}  // namespace xnfkit

#include "formats/proof_detection.h"

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>

#include "absl/strings/ascii.h"
#include "common/hash_map.h"
#include "common/text.h"
#include "formats/drat_detection.h"
#include "formats/solver_log.h"
#include "formats/standard_readers.h"
#include "formats/text_scanner.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

// The sample grows only while it tells too little: a proof may start with any number of deletions.
constexpr size_t kFirstSampleSize = size_t{1} << 15;
constexpr size_t kLastSampleSize = size_t{1} << 27;
constexpr size_t kSampleSteps = 32;

struct Sample {
  std::string_view bytes;
  bool is_whole_file;
  // There will be no larger one.
  bool is_last;
};

// Absent if a larger sample is needed.
using Guess = std::optional<ProofFormat>;

bool IsBinary(ProofFormat format) {
  return format == ProofFormat::kLrupBinary || format == ProofFormat::kLratBinary ||
         format == ProofFormat::kDratBinary;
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
    const bool adds = step.kind != ProofStep::Kind::kDelete;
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

// Binary deletions may fill the whole sample, but not with the characters of text DRAT alone.
bool StartsWithBinaryStep(std::string_view steps) {
  if (steps.starts_with('x')) return steps.size() > 1 && IsExtendedRule(steps[1]);
  if (!steps.starts_with('d')) return steps.starts_with('a');
  if (steps.find('\0') != std::string_view::npos) return true;
  const std::string_view line = steps.substr(0, steps.find_first_of("\r\n"));
  const size_t end = line.find_first_not_of("d-0123456789 \t\f\v");
  if (end == std::string_view::npos) return false;
  // A text deletion may have a comment after it, or in a short file a flaw for the reader to name.
  const bool is_text = TextScanner::IsBlank(line[1]) && absl::ascii_isprint(line[end]) &&
                       (line.substr(0, end).find(" 0") != std::string_view::npos ||
                        steps.size() < kFirstSampleSize / 2);
  return !is_text;
}

bool IsBinaryDrat(const BinaryDratShape& drat, const Fit& lrup, const Fit& lrat) {
  const auto convinces = [](const Fit& fit) { return fit.flawless() && fit.additions > 0; };
  const bool only_deletions = lrup.flawless() && lrup.deletes_only_known && lrup.first_id == 0;
  if (convinces(lrup) || convinces(lrat) || only_deletions) return false;
  if (!drat.is_broken) return drat.steps >= 2 || drat.last_addition_is_empty;
  // The DRAT reader says best what is wrong with damaged DRAT.
  return drat.additions >= kSampleSteps ||
         (drat.additions >= 2 && lrup.plausible_additions + lrat.plausible_additions == 0);
}

Guess GuessBinary(std::string_view steps, const Sample& sample, const ProofReaderOptions& options) {
  // An addition with hints takes two zeros, and so as much as two steps of DRAT.
  constexpr size_t kDratAdditions = 2 * kSampleSteps;
  const BinaryDratShape drat = ReadBinaryDratShape(steps, kDratAdditions);
  if (!drat.is_broken && drat.additions < kDratAdditions && !sample.is_last) return std::nullopt;
  // A short proof may read well both ways. With hints it would end with a step whose only hint is
  // the byte 'a', and that refutes nothing unless a clause was empty before.
  if (options.plain_cnf && sample.is_whole_file && drat.is_exhausted &&
      drat.last_addition_is_empty) {
    return ProofFormat::kDratBinary;
  }
  const Fit lrup = TryFormat(steps, ProofFormat::kLrupBinary, options.input_clause_count);
  const Fit lrat = TryFormat(steps, ProofFormat::kLratBinary, options.input_clause_count);
  // One lemma may be a whole proof in DRAT. With hints it would be cut off, after the next free id.
  const ClauseId next_id = options.input_clause_count + 1;
  if (options.plain_cnf && sample.is_whole_file && drat.is_exhausted && drat.steps == 1 &&
      drat.additions == 1 && lrup.first_id != next_id && lrat.first_id != next_id) {
    return ProofFormat::kDratBinary;
  }
  if (IsBinaryDrat(drat, lrup, lrat)) return ProofFormat::kDratBinary;
  const auto rank = [&](const Fit& fit) {
    return std::tuple(fit.plausible_additions, fit.first_id == next_id, fit.well_formed,
                      fit.flawless(), fit.deletes_only_known);
  };
  // A tie means that every id is even, as in LRAT, which doubles them.
  const bool is_lrup = rank(lrup) > rank(lrat) || (rank(lrup) == rank(lrat) && !lrat.flawless());
  return is_lrup ? ProofFormat::kLrupBinary : ProofFormat::kLratBinary;
}

// Why a file whose first word is `word` is no proof that we read, if we know its kind. In binary,
// a tag and the bytes of numbers run together as one word.
std::optional<std::string_view> RefusalOf(std::string_view word, bool has_zero_byte) {
  const auto is_tag = [&](char tag) {
    return word.starts_with(tag) && (word.size() == 1 || has_zero_byte);
  };
  if (word == "v" || word == "sat" || word == "satisfiable" || word == "unsat") {
    return "this is a solver's output, not a proof; check a model with --model";
  }
  if (word == "pseudo-boolean") {
    return "this is a VeriPB proof, which is not supported; have the solver write DRAT or LRAT";
  }
  if (is_tag('o')) return "this looks like FRAT; convert it to LRAT first, or have DRAT written";
  if (is_tag('i'))
    return "this looks like IDRUP, which is not supported; have DRAT or LRAT written";
  return std::nullopt;
}

// For text that adds no clause if it is read with hints. As DRAT it may be a whole proof, since
// unit propagation may refute what is left.
ProofFormat GuessWithoutHints(bool has_steps, const ProofReaderOptions& options) {
  const bool is_drat = !options.format && options.plain_cnf && (has_steps || !options.needs_steps);
  return is_drat ? ProofFormat::kDrat : ProofFormat::kLrup;
}

// kLrup stands for all text with hints. Refuses the files that are no proofs.
absl::StatusOr<Guess> GuessText(const std::string& name, const Sample& sample,
                                const ProofReaderOptions& options) {
  const auto copy = Input::FromBytes(name, std::string(sample.bytes));
  const bool is_formula = LooksLikeFormula(*copy);
  TextScanner scanner(*copy);
  scanner.SkipToToken();
  const std::string where = scanner.Locate(scanner.position());
  if (is_formula) {
    return MalformedError(where, "this is a formula, not a proof; are the arguments swapped?");
  }
  // A lone "s UNSATISFIABLE" is the empty proof of a formula that holds the empty clause.
  const bool has_steps = SkipToTextStep(scanner) != Scanner::kEnd;
  if (!sample.is_last && scanner.status().ok() &&
      scanner.position().offset > sample.bytes.size() / 2) {
    return Guess();
  }
  const bool has_zero_byte = sample.bytes.find('\0') != std::string_view::npos;
  if (const auto refusal = RefusalOf(scanner.PeekWord(), has_zero_byte)) {
    return MalformedError(where, *refusal);
  }
  const TextShape shape = ReadTextShape(scanner, sample.is_whole_file);
  if (shape == TextShape::kUndecided && !sample.is_last) return Guess();
  if (shape == TextShape::kUndecided && sample.is_whole_file) {
    return Guess(GuessWithoutHints(has_steps, options));
  }
  return Guess(shape == TextShape::kDrat ? ProofFormat::kDrat : ProofFormat::kLrup);
}

absl::StatusOr<Guess> GuessFormat(const std::string& name, const Sample& sample,
                                  const ProofReaderOptions& options) {
  const std::string where = Locate(name, {});
  const Guess asked = options.format;
  const auto mismatch = [&](std::string_view found) {
    return MalformedError(where, Concat("this is ", found, ", not the format ", NameOf(*asked)));
  };
  if (sample.bytes.starts_with(kTraceMagic)) {
    if (asked && asked != ProofFormat::kTrace) return mismatch("a trace");
    return Guess(ProofFormat::kTrace);
  }
  // An empty or unreadable file has no format; the reader reports what is wrong with it.
  if (sample.bytes.empty()) {
    return asked && asked != ProofFormat::kTrace ? asked : GuessWithoutHints(false, options);
  }
  if (kTraceMagic.starts_with(sample.bytes)) return CutOffError(where, "the trace is cut off");
  const std::string_view steps = WithoutLogLines(sample.bytes);
  if (!sample.is_last && steps.size() < kFirstSampleSize / 2) return Guess();
  if (StartsWithBinaryStep(steps)) {
    if (!asked) return GuessBinary(steps, sample, options);
    if (IsBinary(*asked)) return asked;
    return mismatch("a binary proof");
  }
  if (asked && IsBinary(*asked) && steps.empty()) return asked;
  XNF_ASSIGN_OR_RETURN(const Guess text, GuessText(name, sample, options));
  if (!asked || !text) return text;
  if (asked == ProofFormat::kTrace || IsBinary(*asked)) return mismatch("text");
  if (text == ProofFormat::kDrat && asked != text) return mismatch("DRAT");
  return asked;
}

}  // namespace

absl::StatusOr<ProofFormat> DetectProofFormat(Input& input, const ProofReaderOptions& options) {
  for (size_t size = kFirstSampleSize;; size *= 4) {
    const std::string_view bytes = input.Peek(size).substr(0, size);
    const bool is_whole_file = bytes.size() < size;
    const Sample sample{bytes, is_whole_file, is_whole_file || size >= kLastSampleSize};
    const absl::StatusOr<Guess> guess = GuessFormat(input.name(), sample, options);
    // A failed input, not its content, is to blame for whatever goes wrong near its end.
    if (!guess.ok()) return input.status().ok() ? guess.status() : input.status();
    if (*guess) return **guess;
  }
}

}  // namespace xnfkit

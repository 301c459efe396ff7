#include "solver/cli/foreign_flags.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/log.h"
#include "common/text.h"
#include "common/utf8.h"
#include "solver/cli/tuning_flags.h"

namespace xnfkit::solver {
namespace {

enum class Meaning {
  kLrat,
  kBinary,
  kTimeLimit,
  kConflictLimit,
  kDecisionLimit,
  kSolutions,
  kSeed,
  // CryptoMiniSat's seed, or a model against which CaDiCaL tests itself.
  kSeedOrHint,
  kVerbosity,
  kPrintModel,
  kPartialModel,
  kProjectedModel,
  kResultLines,
  kResultDump,
  kZeroExitCode,
  kStatusLine,
  kRelaxed,
  kForce,
  kTechnique,
  // Changes how the other solver searches or looks, and no result.
  kHint,
  // Would change the problem or the output in a way that we cannot follow.
  kRefused,
};

struct ForeignRow {
  // Separated by spaces.
  std::string_view names;
  // Empty for a switch, which also has the forms --NAME=VALUE and --no-NAME.
  std::string_view placeholder;
  Meaning meaning;
  // Empty for a row that --help-all leaves out.
  std::string_view help;
  // Our switch for a technique, or the reason for a refusal.
  std::string_view detail = {};
};

constexpr ForeignRow kForeignRows[] = {
    {"--lrat", "", Meaning::kLrat, "Binary LRAT without RAT steps or new variables, as Lean needs"},
    {"--binary", "", Meaning::kBinary,
     "Binary or, as --no-binary, text; DRAT unless a format is named"},
    {"-t --time --maxtime", "SECONDS", Meaning::kTimeLimit, "--time-limit"},
    {"-c --conflicts --maxconfl", "N", Meaning::kConflictLimit, "--conflict-limit"},
    {"-d --decisions", "N", Meaning::kDecisionLimit, "Give up soon after N decisions"},
    {"--maxsol", "N", Meaning::kSolutions,
     "--solutions with an s line for each model, and s UNSATISFIABLE once none is left"},
    {"--random", "N", Meaning::kSeed, "--seed"},
    {"-r", "N", Meaning::kSeedOrHint, "--seed"},
    {"--verb", "N", Meaning::kVerbosity, "-q for 0, and -v from 2 on"},
    {"--printsol", "0|1", Meaning::kPrintModel, "-n for 0; also written -s 0"},
    {"--witness", "", Meaning::kPrintModel, "-n, as --no-witness"},
    {"--partial", "", Meaning::kPartialModel, "--partial-model"},
    {"--onlysampling", "", Meaning::kProjectedModel, "--projected-model"},
    {"-w", "FILE", Meaning::kResultLines, "Also write the s and v lines to FILE"},
    {"--dumpresult", "FILE", Meaning::kResultDump, "Also write the answer to FILE as MiniSat does"},
    {"--zero-exit-status", "", Meaning::kZeroExitCode, "Exit with 0 after any verdict"},
    {"--status", "", Meaning::kStatusLine, ""},
    {"--relaxed", "", Meaning::kRelaxed, "The default: a wrong header draws a warning"},
    {"-f", "", Meaning::kForce, "--force"},
    {"--vivify", "", Meaning::kTechnique, "--boolean-vivify", "boolean-vivify"},
    {"--congruence", "", Meaning::kTechnique, "--merge-gates", "merge-gates"},
    {"--elim --eliminate", "", Meaning::kTechnique, "--boolean-eliminate", "boolean-eliminate"},
    {"--rephase", "", Meaning::kTechnique, "--boolean-rephase", "boolean-rephase"},
    {"--walk", "", Meaning::kTechnique, "--boolean-walk", "boolean-walk"},
    {"-l -s --clid --embedded --restart --statistics --transred --no-phase --no-quiet --no-seed "
     "--no-verbose",
     "", Meaning::kHint, ""},
    {"-O -P -L -m --nonstop", "VALUE", Meaning::kHint, ""},
    {"--frat --idrup --lidrup --veripb", "", Meaning::kRefused, "",
     "asks for a proof format that we do not write; the nearest option is --lrat"},
    {"-o -e", "FILE", Meaning::kRefused, "",
     "asks for the simplified formula or its extension stack, which we do not write"},
    {"--sql --sqlitedb --sqlitedboverwrite", "VALUE", Meaning::kRefused, "",
     "asks for a database; the nearest option is --stats-json"},
    {"--assump", "FILE", Meaning::kRefused, "",
     "names a file of assumptions; the nearest option is --assume"},
    {"--sampling", "LIST", Meaning::kRefused, "",
     "names a projection, which we read from the formula's 'c ind' lines"},
    {"--debuglib", "NAME", Meaning::kRefused, "",
     "asks to run commands in the formula's comments, which we do not"},
    {"--nobansol", "", Meaning::kRefused, "",
     "asks for a list that repeats models, which we do not write"},
    {"--banner --build --compiler --copyright --id --range", "", Meaning::kRefused, "",
     "asks about another solver; the nearest options are --version and --list-options"},
};

std::vector<std::string> NamesOf(const ForeignRow& row) {
  return absl::StrSplit(ToAbsl(row.names), ' ');
}

// The form --no-NAME, or nothing.
std::string NegatedName(const ForeignRow& row, const std::string& name) {
  const bool has_one =
      row.placeholder.empty() && name.starts_with("--") && !name.starts_with("--no-");
  return has_one ? "--no-" + name.substr(2) : "";
}

// Only tuning flags have no row.
const ForeignRow& RowOf(const std::string& flag) {
  static constexpr ForeignRow kTuningRow = {"", "", Meaning::kHint, ""};
  for (const ForeignRow& row : kForeignRows) {
    for (const std::string& name : NamesOf(row)) {
      if (flag == name || flag == NegatedName(row, name)) return row;
    }
  }
  return kTuningRow;
}

// What the flags ask for, where several of them decide together.
struct ProofWishes {
  bool lrat = false;
  std::optional<bool> binary;
};

ProofFormat InEncoding(ProofFormat format, bool binary) {
  std::string name(NameOf(format).substr(0, NameOf(format).find('-')));
  return *ProofFormatNamed(binary ? name + "-binary" : name);
}

absl::Status ChooseProofFormat(const ProofWishes& wishes, bool is_named, Arguments& arguments) {
  ProofFormat& format = arguments.proof_format;
  if (!wishes.lrat && !wishes.binary) return absl::OkStatus();
  if (!is_named) format = wishes.lrat ? ProofFormat::kLratBinary : ProofFormat::kDratBinary;
  const bool contradicts = wishes.lrat ? !NameOf(format).starts_with("lrat")
                                       : format == ProofFormat::kTrace && !*wishes.binary;
  if (contradicts) {
    return absl::InvalidArgumentError(Concat(wishes.lrat ? "--lrat" : "--no-binary",
                                             " contradicts --proof-format ", NameOf(format)));
  }
  if (wishes.binary && format != ProofFormat::kTrace) format = InEncoding(format, *wishes.binary);
  if (!wishes.lrat || arguments.proof.empty()) return absl::OkStatus();

  // A parity can be written in LRAT only with new variables, so none may arise.
  Options& options = arguments.options;
  if (options.engine == EngineChoice::kParity) {
    return absl::InvalidArgumentError(
        "--lrat rules out the parity engine; --proof-format lrat allows it");
  }
  // Beside --lrat, --plain is CaDiCaL's: search without simplification.
  if (std::exchange(options.plain, false)) {
    options.boolean_eliminate = options.boolean_vivify = options.boolean_walk = false;
    options.merge_gates = options.enumerate_inputs = false;
  }
  options.engine = EngineChoice::kBoolean;
  options.recover_xors = options.recover_exactly_one = options.merge_gates = false;
  return absl::OkStatus();
}

// One use of a flag. The first bad value sticks.
class FlagValue {
 public:
  FlagValue(const std::string& name, const std::string& text) : name_(name), text_(text) {}

  bool AsSwitch() {
    const std::optional<bool> truth = ParseSwitch(text_);
    if (!truth) Refuse("true or false");
    return truth.value_or(false) != name_.starts_with("--no-");
  }
  double AsSeconds() {
    double number = 0;
    if (!absl::SimpleAtod(text_, &number) || !std::isfinite(number) || number < 0) {
      Refuse("a number that is not negative");
    }
    return number;
  }
  // CaDiCaL and Kissat also write 1e6.
  uint64_t AsCount() {
    uint64_t count = 0;
    if (absl::SimpleAtoi(text_, &count)) return count;
    double number = 0;
    const bool is_count = absl::SimpleAtod(text_, &number) && number >= 0 &&
                          number < static_cast<double>(kUnlimited) && number == std::floor(number);
    if (!is_count) Refuse("a whole number that is not negative");
    return is_count ? static_cast<uint64_t>(number) : 0;
  }
  // Kissat's default for a limit is -1.
  uint64_t AsLimit() { return text_ == "-1" ? kUnlimited : AsCount(); }
  std::string AsPath() {
    if (text_.empty()) Refuse("a file");
    return text_ == "/dev/stdout" || text_ == "/dev/fd/1" ? "-" : text_;
  }
  bool IsNumber() const { return std::ranges::all_of(text_, absl::ascii_isdigit); }

  void Refuse(std::string_view expected) {
    Fail(Concat(name_, ": expected ", expected, ", not '", Printable(text_), "'"));
  }
  void RefuseFlag(std::string_view reason) { Fail(Concat(name_, " ", reason)); }
  const absl::Status& status() const { return status_; }

 private:
  void Fail(const std::string& message) { status_.Update(absl::InvalidArgumentError(message)); }

  const std::string& name_;
  const std::string& text_;
  absl::Status status_;
};

void ApplyVerbosity(uint64_t level) {
  SetVerbosity(level == 0   ? Verbosity::kQuiet
               : level == 1 ? Verbosity::kNormal
                            : Verbosity::kVerbose);
}

void ApplyMaxSolutions(FlagValue& value, const CommandLine& line, Arguments& arguments) {
  if (value.AsCount() == 0) value.Refuse("a positive number");
  // One solution is an ordinary run, which may write any proof.
  if (value.AsCount() <= 1 || line.WasGiven("--solutions")) return;
  arguments.solutions = value.AsCount();
  arguments.verdict_per_model = arguments.projected_model = true;
}

absl::Status ApplyTechnique(std::string_view name, bool is_on, const CommandLine& line,
                            Options& options) {
  if (line.WasGiven(Concat("--", name)) || line.WasGiven(Concat("--no-", name)))
    return absl::OkStatus();
  return SetOption(options, name, is_on ? "true" : "false");
}

absl::Status ApplyRow(const ForeignRow& row, FlagValue& value, const CommandLine& line,
                      Arguments& arguments, ProofWishes& wishes) {
  const auto set_unless_given = [&line](const char* own_flag, auto& target, auto wanted) {
    if (!line.WasGiven(own_flag)) target = wanted;
  };
  switch (row.meaning) {
    case Meaning::kLrat:
      wishes.lrat = value.AsSwitch();
      break;
    case Meaning::kBinary:
      wishes.binary = value.AsSwitch();
      break;
    case Meaning::kTimeLimit:
      set_unless_given("--time-limit", arguments.time_limit, value.AsSeconds());
      break;
    case Meaning::kConflictLimit:
      set_unless_given("--conflict-limit", arguments.conflict_limit, value.AsLimit());
      break;
    case Meaning::kDecisionLimit:
      arguments.decision_limit = value.AsLimit();
      break;
    case Meaning::kSolutions:
      ApplyMaxSolutions(value, line, arguments);
      break;
    case Meaning::kSeed:
    case Meaning::kSeedOrHint:
      set_unless_given("--seed", arguments.options.seed, value.AsCount());
      break;
    case Meaning::kVerbosity:
      if (const uint64_t level = value.AsCount(); !line.WasGiven("-q") && !line.WasGiven("-v")) {
        ApplyVerbosity(level);
      }
      break;
    case Meaning::kPrintModel:
      set_unless_given("-n", arguments.no_model, !value.AsSwitch());
      break;
    case Meaning::kPartialModel:
      set_unless_given("--partial-model", arguments.partial_model, value.AsSwitch());
      break;
    case Meaning::kProjectedModel:
      arguments.projected_model |= value.AsSwitch();
      break;
    case Meaning::kResultLines:
      // Those lines go to standard output anyway.
      if (value.AsPath() != "-") arguments.result_lines = value.AsPath();
      break;
    case Meaning::kResultDump:
      arguments.result_dump = value.AsPath();
      break;
    case Meaning::kZeroExitCode:
      arguments.zero_exit_code = value.AsSwitch();
      break;
    case Meaning::kStatusLine:
      if (!value.AsSwitch()) value.RefuseFlag("asks for no s line, which we always print");
      break;
    case Meaning::kRelaxed:
      set_unless_given("--strict", arguments.strict, !value.AsSwitch());
      break;
    case Meaning::kForce:
      set_unless_given("--force", arguments.force, value.AsSwitch());
      break;
    case Meaning::kTechnique:
      XNF_RETURN_IF_ERROR(ApplyTechnique(row.detail, value.AsSwitch(), line, arguments.options));
      break;
    case Meaning::kRefused:
      if (!row.placeholder.empty() || value.AsSwitch()) value.RefuseFlag(row.detail);
      break;
    case Meaning::kHint:
      break;
  }
  return value.status();
}

}  // namespace

ForeignFlags::ForeignFlags(CommandLine& line, const SiftedWords& sifted)
    : line_(line), uses_(sifted.uses) {
  constexpr const char* kHeading =
      "As in Kissat, CaDiCaL and CryptoMiniSat (their tuning flags are ignored)";
  for (const ForeignRow& row : kForeignRows) {
    for (const std::string& name : NamesOf(row)) {
      line.BeginGroup(kHeading, row.help.empty() ? CommandLine::Listing::kNowhere
                                                 : CommandLine::Listing::kHelpAll);
      Declare(name, row.placeholder, row.help);
      line.BeginGroup(kHeading, CommandLine::Listing::kNowhere);
      if (const std::string negated = NegatedName(row, name); !negated.empty())
        Declare(negated, "", "");
    }
  }
  // There are hundreds of tuning flags, so only those that occur are declared.
  std::set<std::string> declared;
  for (const std::string_view word : sifted.words) {
    const std::string name(word.substr(0, word.find('=')));
    const std::optional<TuningForm> form = TuningFormOf(name);
    if (form && declared.insert(name).second)
      Declare(name, form == TuningForm::kTakesValue ? "VALUE" : "", "");
  }
}

void ForeignFlags::Declare(const std::string& name, std::string_view placeholder,
                           std::string_view help) {
  const auto note = [this, name](const std::string& value) {
    uses_.push_back({name, value});
    return true;
  };
  line_.AddCallback(name, std::string(placeholder), "a value", note, std::string(help));
}

absl::Status ForeignFlags::ApplyTo(Arguments& arguments) const {
  ProofWishes wishes;
  std::string hints;
  for (const FlagUse& use : uses_) {
    const ForeignRow& row = RowOf(use.name);
    FlagValue value(use.name, use.value);
    if (row.meaning == Meaning::kHint ||
        (row.meaning == Meaning::kSeedOrHint && !value.IsNumber())) {
      hints += " " + use.name;
    } else {
      XNF_RETURN_IF_ERROR(ApplyRow(row, value, line_, arguments, wishes));
    }
  }
  if (!hints.empty()) LogInfo("ignoring other solvers' tuning flags:{}", hints);
  return ChooseProofFormat(wishes, line_.WasGiven("--proof-format"), arguments);
}

}  // namespace xnfkit::solver

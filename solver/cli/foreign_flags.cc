#include "solver/cli/foreign_flags.h"

#include <array>
#include <cmath>
#include <optional>
#include <string_view>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/log.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::solver {
namespace {

enum class Meaning {
  kLrat,
  kBinary,
  kTimeLimit,
  kConflictLimit,
  kSolutions,
  kSeed,
  kVerbosity,
  kPrintModel,
  kPartialModel,
  kRelaxed,
  kForce,
  // Changes how the other solver searches or looks, and no result.
  kHint,
  kOtherProofFormat,
};

struct ForeignRow {
  // Separated by spaces.
  std::string_view names;
  // Empty for a switch, which also has the forms --NAME=VALUE and --no-NAME.
  std::string_view placeholder;
  Meaning meaning;
  // Empty for a row that --help-all leaves out.
  std::string_view help;
};

constexpr std::array<ForeignRow, 15> kForeignRows = {{
    {"--lrat", "", Meaning::kLrat, "Binary LRAT without RAT steps or new variables, as Lean needs"},
    {"--binary", "", Meaning::kBinary,
     "Binary or, as --no-binary, text; DRAT unless a format is named"},
    {"-t --time --maxtime", "SECONDS", Meaning::kTimeLimit, "--time-limit"},
    {"-c --conflicts --maxconfl", "N", Meaning::kConflictLimit, "--conflict-limit"},
    {"--maxsol", "N", Meaning::kSolutions, "--solutions"},
    {"--random", "N", Meaning::kSeed, "--seed"},
    {"--verb", "N", Meaning::kVerbosity, "-q for 0, and -v from 2 on"},
    {"--printsol", "0|1", Meaning::kPrintModel, "-n for 0"},
    {"--witness", "", Meaning::kPrintModel, "-n, as --no-witness"},
    {"--partial", "", Meaning::kPartialModel, "--partial-model"},
    {"--relaxed", "", Meaning::kRelaxed, "The default: a wrong header draws a warning"},
    {"-f", "", Meaning::kForce, "--force"},
    {"--sat --unsat --default --basic --chrono --color --colors --congruence "
     "--elim --eliminate --factor --inprocessing --lucky --preprocess --probe --rephase --report "
     "--restart --restartint --shrink --simplify --stabilize --stabilizeonly --stable --statistics "
     "--subsume --sweep --target --ternary --vivify --walk",
     "", Meaning::kHint, ""},
    {"-O -P -L --autodisablegauss --breakid --maxmatrixcols --maxmatrixrows --maxnummatrices "
     "--maxxorsize --minmatrixrows --polar --presimp --sls",
     "VALUE", Meaning::kHint, ""},
    {"--frat --idrup --lidrup --veripb", "", Meaning::kOtherProofFormat, ""},
}};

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
  if (options.plain || options.engine == EngineChoice::kParity) {
    return absl::InvalidArgumentError(
        "--lrat rules out the parity engine; --proof-format lrat allows it");
  }
  options.engine = EngineChoice::kBoolean;
  options.recover_xors = options.recover_exactly_one = false;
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
  bool IsNoLimit() const { return text_ == "-1"; }

  void Refuse(std::string_view expected) {
    status_.Update(absl::InvalidArgumentError(
        Concat(name_, ": expected ", expected, ", not '", Printable(text_), "'")));
  }
  const absl::Status& status() const { return status_; }

 private:
  const std::string& name_;
  const std::string& text_;
  absl::Status status_;
};

void ApplyVerbosity(uint64_t level) {
  SetVerbosity(level == 0   ? Verbosity::kQuiet
               : level == 1 ? Verbosity::kNormal
                            : Verbosity::kVerbose);
}

void ApplyMeaning(Meaning meaning, FlagValue& value, const CommandLine& line, Arguments& arguments,
                  ProofWishes& wishes) {
  const auto set_unless_given = [&line](const char* own_flag, auto& target, auto wanted) {
    if (!line.WasGiven(own_flag)) target = wanted;
  };
  switch (meaning) {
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
      set_unless_given("--conflict-limit", arguments.conflict_limit,
                       value.IsNoLimit() ? kUnlimited : value.AsCount());
      break;
    case Meaning::kSolutions:
      if (value.AsCount() == 0) value.Refuse("a positive number");
      // One solution is an ordinary run, which may write a proof.
      if (value.AsCount() > 1) arguments.solutions = value.AsCount();
      break;
    case Meaning::kSeed:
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
    case Meaning::kRelaxed:
      set_unless_given("--strict", arguments.strict, !value.AsSwitch());
      break;
    case Meaning::kForce:
      set_unless_given("--force", arguments.force, value.AsSwitch());
      break;
    case Meaning::kHint:
    case Meaning::kOtherProofFormat:
      break;
  }
}

}  // namespace

ForeignFlags::ForeignFlags(CommandLine& line) : line_(line) {
  constexpr const char* kHeading =
      "As in Kissat, CaDiCaL and CryptoMiniSat (their tuning flags are passed over)";
  for (size_t row = 0; row < kForeignRows.size(); ++row) {
    const ForeignRow& flag = kForeignRows[row];
    for (const absl::string_view word : absl::StrSplit(ToAbsl(flag.names), ' ')) {
      const std::string name(word);
      line.BeginGroup(kHeading, flag.help.empty() ? CommandLine::Listing::kNowhere
                                                  : CommandLine::Listing::kHelpAll);
      Declare(row, name);
      line.BeginGroup(kHeading, CommandLine::Listing::kNowhere);
      if (flag.placeholder.empty() && name.starts_with("--"))
        Declare(row, "--no-" + name.substr(2));
    }
  }
}

void ForeignFlags::Declare(size_t row, const std::string& name) {
  const auto note = [this, row, name](const std::string& value) {
    uses_.push_back({row, name, value});
    return true;
  };
  line_.AddCallback(name, std::string(kForeignRows[row].placeholder), "a value", note,
                    std::string(kForeignRows[row].help));
}

absl::Status ForeignFlags::ApplyTo(Arguments& arguments) const {
  ProofWishes wishes;
  std::string hints;
  for (const Use& use : uses_) {
    const Meaning meaning = kForeignRows[use.row].meaning;
    FlagValue value(use.name, use.value);
    if (meaning == Meaning::kHint) hints += " " + use.name;
    if (meaning == Meaning::kOtherProofFormat && value.AsSwitch()) {
      return absl::InvalidArgumentError(Concat(
          use.name, " asks for a proof format that we do not write; the nearest option is --lrat"));
    }
    ApplyMeaning(meaning, value, line_, arguments, wishes);
    XNF_RETURN_IF_ERROR(value.status());
  }
  if (!hints.empty()) LogInfo("passing over other solvers' tuning flags:{}", hints);
  return ChooseProofFormat(wishes, line_.WasGiven("--proof-format"), arguments);
}

}  // namespace xnfkit::solver

// xnf-fuzz generate FAMILY [OUTPUT]
#include <map>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/command_line.h"
#include "common/json.h"
#include "common/log.h"
#include "formats/formula_writer.h"
#include "fuzz/commands.h"
#include "fuzz/generators/families.h"

namespace xnfkit::fuzz {
namespace {

struct GenerateRequest {
  const Family* family = nullptr;
  Arguments arguments;
  uint64_t seed = 1;
  std::string output_path = "-";
  std::string stats_path;
};

int ExplainFamilies(int argc, const char* const* argv) {
  std::string summary = "Writes a formula: xnf-fuzz generate FAMILY [OUTPUT]\n\nFamilies:\n";
  for (const Family& family : Families()) {
    absl::StrAppendFormat(&summary, "  %-11s %s\n", family.name, family.summary);
  }
  CommandLine command_line(
      "xnf-fuzz generate", summary,
      "  xnf-fuzz generate tseitin --help\n"
      "  xnf-fuzz generate tseitin --vertices 1000 --degree 4 --seed 7 tseitin.cnf\n"
      "  xnf-fuzz generate dense --variables 20 --width 3 | xnf-solve");
  if (const auto exit_code = command_line.Parse(argc, argv, kExitError)) return *exit_code;
  LogError("name a family; 'xnf-fuzz generate --help' lists them");
  return kExitError;
}

std::optional<int> ParseRequest(int argc, const char* const* argv, GenerateRequest& request) {
  const Family& family = *request.family;
  const std::string program = "xnf-fuzz generate " + family.name;
  CommandLine command_line(program, family.summary + ".", "  " + program + " --seed 7 formula.xnf");
  command_line.AddOption(
      "OUTPUT", "FILE", &request.output_path,
      "Where to write (default: standard output); .gz, .xz, .bz2 and .zst compress");
  command_line.AddOption("--seed", "N", &request.seed, "Chooses the formula (default 1)");
  std::map<std::string, bool> switches;
  for (const Parameter& parameter : family.parameters) {
    if (parameter.IsSwitch()) {
      command_line.AddFlag("--" + parameter.name, &switches[parameter.name], parameter.help);
      continue;
    }
    request.arguments[parameter.name] = parameter.default_value;
    command_line.AddOption(
        "--" + parameter.name, "N", &request.arguments[parameter.name],
        absl::StrCat(parameter.help, " (default ", parameter.default_value, ")"));
  }
  const std::optional<int> exit_code = command_line.Parse(argc, argv, kExitError);
  for (const auto& [name, on] : switches) request.arguments[name] = on ? 1 : 0;
  request.stats_path = command_line.stats_json_path();
  return exit_code;
}

absl::Status Fulfil(const GenerateRequest& request) {
  XNF_RETURN_IF_ERROR(CheckDistinctFiles({}, {request.output_path, request.stats_path}));
  if (request.output_path == "-") ReserveStandardOutput();
  XNF_ASSIGN_OR_RETURN(const Instance instance,
                       Generate(request.family->name, request.arguments, request.seed));
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Output> output,
                       Output::Open(request.output_path, {.atomic = true}));
  WriteComment(*output,
               "xnf-fuzz generate " + Recipe(*request.family, request.arguments, request.seed));
  WriteInstance(instance, *output);
  XNF_RETURN_IF_ERROR(output->Close());
  if (request.stats_path.empty()) return absl::OkStatus();
  return Json::Object()
      .Set("variables", instance.variable_count)
      .Set("clauses", instance.clauses.size())
      .Set("answer", VerdictLine(instance.answer).substr(2))
      .WriteFile(request.stats_path);
}

}  // namespace

int GenerateCommand(int argc, const char* const* argv) {
  if (argc < 2 || argv[1][0] == '-') return ExplainFamilies(argc, argv);
  const absl::StatusOr<const Family*> family = FindFamily(argv[1]);
  if (!family.ok()) return Fail(family.status());
  GenerateRequest request;
  request.family = *family;
  if (const auto exit_code = ParseRequest(argc - 1, argv + 1, request)) return *exit_code;
  const absl::Status status = Fulfil(request);
  return status.ok() ? kExitClean : Fail(status);
}

}  // namespace xnfkit::fuzz

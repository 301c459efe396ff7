#include <string_view>

#include "common/command_line.h"
#include "fuzz/commands.h"

int main(int argc, char** argv) {
  namespace fuzz = xnfkit::fuzz;
  return xnfkit::RunProgram(fuzz::kExitError, [&] {
    const std::string_view subcommand = argc > 1 ? argv[1] : "";
    if (subcommand == "generate") return fuzz::GenerateCommand(argc - 1, argv + 1);
    if (subcommand == "replay") return fuzz::ReplayCommand(argc - 1, argv + 1);
    if (subcommand == "shrink") return fuzz::ShrinkCommand(argc - 1, argv + 1);
    return fuzz::CampaignCommand(argc, argv);
  });
}

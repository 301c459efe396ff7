#include "checker/trim/command.h"
#include "common/command_line.h"

int main(int argc, char** argv) {
  return xnfkit::RunProgram(xnfkit::trim::kExitError,
                            [&] { return xnfkit::trim::RunCommand(argc, argv); });
}

// How a code is named on a command line, and how it is read. See docs/code-formats.md.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "common/command_line.h"
#include "common/input.h"
#include "formats/codes/code.h"

namespace xnfkit {

struct CodeArguments {
  // One, or HX and HZ. The program fills these in from its positional arguments.
  std::vector<std::string> files = {};
  // The file of L, or empty.
  std::string observables = {};
  // The one matrix is (SX | SZ).
  bool symplectic = false;
  // For SidesOf: "x", "z" or empty.
  std::string side = {};
};

// --observables, --symplectic and --side.
void AddCodeFlags(CommandLine& line, CodeArguments& arguments);

using FileOpener = std::function<absl::StatusOr<std::unique_ptr<Input>>(const std::string& path)>;

// Reads each file once, from start to end, in the order of the arguments.
absl::StatusOr<Code> ReadCode(const CodeArguments& arguments, const FileOpener& open = Input::Open);

// One file, whose content tells its format. A lone matrix is a classical code, and may have no
// column.
absl::StatusOr<Code> ReadCodeFile(Input& input);

}  // namespace xnfkit

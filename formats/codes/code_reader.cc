#include "formats/codes/code_reader.h"

#include <utility>

#include "common/log.h"
#include "common/text.h"
#include "formats/codes/code_text.h"
#include "formats/codes/detection.h"
#include "formats/codes/readers.h"

namespace xnfkit {
namespace {

absl::StatusOr<Code> ReadCodeAt(const std::string& path, const FileOpener& open) {
  XNF_ASSIGN_OR_RETURN(const auto input, open(path));
  absl::StatusOr<Code> code = ReadCodeFile(*input);
  if (IsMalformed(input->status()) && path.ends_with(".npz")) {
    return MalformedError(input->name(),
                          "this is NumPy's binary format; write each matrix with numpy.savetxt or "
                          "scipy.io.mmwrite");
  }
  if (!code.ok() || code->checks.columns > 0) return code;
  return MalformedError(input->name(), code->files[0].format == CodeFormat::kErrorModel
                                           ? "the model has no error that can happen"
                                           : "the code has no columns");
}

absl::Status RequireLoneMatrix(const Code& code, std::string_view refused) {
  if (code.kind == CodeKind::kClassical) return absl::OkStatus();
  return MalformedError(code.files[0].name,
                        Concat("this holds a whole code, as ", NameOf(code.files[0].format),
                               ", and does not go with ", refused));
}

absl::StatusOr<Code> WithSecondMatrix(Code code, CodeKind kind, const std::string& path,
                                      const FileOpener& open) {
  XNF_RETURN_IF_ERROR(RequireLoneMatrix(code, "another file"));
  XNF_ASSIGN_OR_RETURN(Code second, ReadCodeAt(path, open));
  XNF_RETURN_IF_ERROR(RequireLoneMatrix(second, "another file"));
  if (second.checks.columns != code.checks.columns) {
    return MalformedError(
        second.files[0].name,
        Concat("the widths differ: this has ", second.checks.columns, " columns, but ",
               code.files[0].name, " has ", code.checks.columns));
  }
  code.kind = kind;
  (kind == CodeKind::kCss ? code.z_checks : code.observables) = std::move(second.checks);
  code.files.push_back(second.files[0]);
  return code;
}

absl::StatusOr<Code> AsStabilizerCode(Code code) {
  if (code.kind == CodeKind::kStabilizer) return code;
  XNF_RETURN_IF_ERROR(RequireLoneMatrix(code, "--symplectic"));
  if (code.checks.columns % 2 != 0) {
    return MalformedError(code.files[0].name,
                          Concat("--symplectic needs two columns for each qubit, but there are ",
                                 code.checks.columns));
  }
  code.kind = CodeKind::kStabilizer;
  return code;
}

}  // namespace

void AddCodeFlags(CommandLine& line, CodeArguments& arguments) {
  line.AddOption("--observables", "FILE", &arguments.observables,
                 "A matrix L: the logical operators are the vectors that pass the checks and flip "
                 "a row of L");
  line.AddFlag("--symplectic", &arguments.symplectic,
               "The matrix is a stabiliser code: all X columns, then all Z columns");
  line.AddChoice("--side", {"x", "z"}, &arguments.side,
                 "Of a CSS code, only the logical operators of this type");
}

absl::StatusOr<Code> ReadCode(const CodeArguments& arguments, const FileOpener& open) {
  const std::vector<std::string>& files = arguments.files;
  const bool has_observables = !arguments.observables.empty();
  if (files.empty() || files.size() + has_observables + arguments.symplectic > 2) {
    return absl::InvalidArgumentError(
        "name a code as FILE, as HX HZ, as H --observables L, or as S --symplectic; see --help");
  }
  XNF_ASSIGN_OR_RETURN(Code code, ReadCodeAt(files[0], open));
  if (files.size() == 2) return WithSecondMatrix(std::move(code), CodeKind::kCss, files[1], open);
  if (has_observables) {
    return WithSecondMatrix(std::move(code), CodeKind::kObservables, arguments.observables, open);
  }
  if (arguments.symplectic) return AsStabilizerCode(std::move(code));
  if (code.files[0].has_halves) {
    LogWarning(Concat(code.files[0].name,
                      ": this is read as a classical code; if the bar parts X from Z columns, say "
                      "--symplectic"));
  }
  return code;
}

absl::StatusOr<Code> ReadCodeFile(Input& input) {
  const std::string& name = input.name();
  XNF_ASSIGN_OR_RETURN(std::string content, ReadWholeInput(input));
  XNF_RETURN_IF_ERROR(RefuseBinaryFile(name, content));
  if (StartsJsonObject(content)) return ReadJsonCode(name, content);
  XNF_RETURN_IF_ERROR(NormalizeLineEnds(name, content));
  XNF_ASSIGN_OR_RETURN(const CodeReader read, ChooseLineReader(name, content));
  return read(name, content);
}

}  // namespace xnfkit

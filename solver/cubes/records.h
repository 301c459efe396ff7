// Has xnf-check write and judge the records of cubes. Nothing in the solver reads or writes one.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "common/command_line.h"
#include "common/output.h"
#include "common/process.h"
#include "formats/proof_writer.h"
#include "solver/cubes/pieces.h"

namespace xnfkit::solver {

// What settles a cube: a piece that can be merged, a record of xnf-check, or one of xnf-verify.
enum class Checking { kMerged, kPieces, kVerified };

// --check and --verified.
class CheckingFlags {
 public:
  explicit CheckingFlags(CommandLine& line);

  // After parsing. `program` is for messages.
  absl::StatusOr<Checking> ToChecking(const std::string& program) const;
  bool verified() const { return verified_; }
  // Both flags were given. ToChecking refuses that, since only xnf-cluster checks a merged trace.
  bool verifies_merged_trace() const { return verified_ && check_ == "merged"; }

 private:
  std::string check_;
  bool verified_ = false;
};

// Records know no costs. `name` is that of the WCNF, or of its folder.
absl::Status CheckSuitsObjective(Checking checking, const std::string& name);

// The command that verifies the records and their cover against the file `formula`.
absl::StatusOr<std::vector<std::string>> RecordCheckCommand(const CubeFolder& folder,
                                                            const std::string& formula,
                                                            Checking checking);

// The cubes without a good record, and what is wrong with it.
absl::StatusOr<std::map<CubeNumber, PieceState>> FindUnrecordedCubes(const CubeFolder& folder,
                                                                     Checking checking);

// A checker that reads one trace from a pipe, and leaves a record for each cube that it refutes.
class RecordingChecker {
 public:
  // For at most kMaxListedCubes cubes, whose older records are removed.
  static absl::StatusOr<std::unique_ptr<RecordingChecker>> Start(
      const CubeFolder& folder, std::span<const CubeNumber> numbers, Checking checking);

  ProofWriter& proof() { return *proof_; }
  Output& pipe() { return *pipe_; }
  // Ends the trace. Fails, in the checker's words, unless each of `refuted` has got its record.
  absl::Status Finish(std::span<const CubeNumber> refuted);

 private:
  explicit RecordingChecker(const CubeFolder& folder) : folder_(folder) {}

  const CubeFolder& folder_;
  std::unique_ptr<Process> process_;
  std::unique_ptr<Output> pipe_;
  std::unique_ptr<ProofWriter> proof_;
};

bool HasRecordFile(const CubeFolder& folder, CubeNumber number);

}  // namespace xnfkit::solver

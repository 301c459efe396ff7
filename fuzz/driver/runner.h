// One job's scratch folder, and the processes that it runs there.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/process.h"
#include "common/temporary.h"
#include "fuzz/driver/records.h"

namespace xnfkit::fuzz {

class Runner {
 public:
  static absl::StatusOr<Runner> Create(const Setup& setup);

  const Setup& setup() const { return *setup_; }

  // No file has this path afterwards, so a stale one is never taken for a process's output.
  std::string FreshPath(const std::string& name) const;
  absl::StatusOr<std::string> Save(const std::string& name, const std::string& content) const;

  // A process that runs out of time is started again, once its `outputs` are removed, because a
  // busy machine must not pass for a hang. Fails with StoppedError when a stop is requested.
  absl::StatusOr<ProcessResult> Run(const std::vector<std::string>& arguments, Tally& tally,
                                    const std::vector<std::string>& outputs = {}) const;
  // For shrinking a hang that has been confirmed.
  void TrustTimeouts() { repeats_timeouts_ = false; }

  // How a process ended and the first thing that it complained of, without scratch paths.
  std::string Describe(const ProcessResult& result) const;

 private:
  Runner(const Setup& setup, std::unique_ptr<TemporaryFolder> folder)
      : setup_(&setup), folder_(std::move(folder)) {}

  const Setup* setup_;
  std::unique_ptr<TemporaryFolder> folder_;
  bool repeats_timeouts_ = true;
};

std::string TextOf(const Instance& instance);
// ".cnf", ".xnf", ".knf", ".wcnf" or ".anf", according to what TextOf writes.
std::string ExtensionOf(const Instance& instance);
absl::Status WriteFile(const std::string& path, const std::string& content);

}  // namespace xnfkit::fuzz

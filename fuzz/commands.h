// The subcommands of xnf-fuzz. Each takes its own name as argv[0] and returns the exit code.
#pragma once

#include "common/log.h"
#include "common/status.h"

namespace xnfkit::fuzz {

inline constexpr int kExitClean = 0;
inline constexpr int kExitFound = 1;
inline constexpr int kExitError = 2;

inline int Fail(const absl::Status& status) {
  LogError(MessageOf(status));
  return kExitError;
}

int CampaignCommand(int argc, const char* const* argv);
int GenerateCommand(int argc, const char* const* argv);
int ReplayCommand(int argc, const char* const* argv);
int ShrinkCommand(int argc, const char* const* argv);

}  // namespace xnfkit::fuzz

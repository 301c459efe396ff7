#include "checker/certify/check_statistics.h"

#include <utility>

#include "checker/certify/proof_pipe.h"
#include "common/json.h"
#include "common/text.h"

namespace xnfkit::certify {
namespace {

CheckStatistics ReadStatistics(const std::string& path) {
  const Json json = Json::ReadFile(path);
  CheckStatistics statistics = {json.StringAt("outcome").value_or(""),
                                static_cast<Variable>(json.CountAt("variables").value_or(0)),
                                SpellingNamed(json.StringAt("spelling").value_or(""))};
  // It says "dimacs" until it knows better.
  if (statistics.outcome == "stopped" && statistics.spelling == Spelling::kDimacs)
    statistics.spelling.reset();
  return statistics;
}

}  // namespace

absl::StatusOr<std::unique_ptr<StatisticsPipe>> StatisticsPipe::Open() {
  auto pipe = std::make_unique<StatisticsPipe>();
  XNF_RETURN_IF_ERROR(MakePipe(pipe->reading_, pipe->writing_));
  pipe->statistics_ =
      std::async(std::launch::async, ReadStatistics, Concat("/dev/fd/", pipe->reading_.number()));
  return pipe;
}

std::string StatisticsPipe::path() const { return Concat("/dev/fd/", writing_.number()); }

const CheckStatistics& StatisticsPipe::Read() {
  writing_.Close();
  return statistics_.get();
}

}  // namespace xnfkit::certify

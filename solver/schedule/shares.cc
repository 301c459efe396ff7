#include "solver/schedule/shares.h"

#include <algorithm>

namespace xnfkit::solver {
namespace {

double HopeOf(const Outlook& open_ended, double spent) {
  return std::clamp(open_ended.least, spent, kHorizon * spent);
}

}  // namespace

// A hope counts only against those who know their price. Between hopes the priors decide, since the
// pace of a search with restarts says too little.
std::vector<double> DivideWork(std::span<const Outlook> outlooks, double spent) {
  double promise = Outlook::kCannotKnow;
  double hope = Outlook::kCannotKnow;
  for (const Outlook& outlook : outlooks) {
    if (outlook.prior == 0) continue;
    promise = std::min(promise, outlook.likely);
    if (outlook.is_open_ended() && outlook.setup == 0)
      hope = std::min(hope, HopeOf(outlook, spent));
  }
  const bool counters_lose = std::ranges::any_of(outlooks, &Outlook::outdoes_counters);
  std::vector<double> shares;
  double total = 0;
  for (const Outlook& outlook : outlooks) {
    const double rival =
        outlook.is_open_ended() ? promise : std::min({promise, hope, kHorizon * spent});
    const double own = outlook.is_open_ended() ? HopeOf(outlook, spent) : outlook.least;
    const double floor = outlook.is_sure() ? 0 : kLeastWeight;
    const bool is_outdone = counters_lose && !outlook.knows_limits && !outlook.is_sure();
    const double prior = outlook.prior * (is_outdone ? kLeastWeight : 1);
    shares.push_back(prior * (own <= rival ? 1 : std::max(rival / own, floor)));
    total += shares.back();
  }
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

}  // namespace xnfkit::solver

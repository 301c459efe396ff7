#include "fuzz/driver/assumptions.h"

namespace xnfkit::fuzz {

void PerhapsAssume(Instance& instance, Random& random) {
  if (!(instance.has_weights() || instance.has_counter) || !random.OneIn(5)) return;
  for (uint64_t left = random.Between(1, 3); left > 0; --left) {
    const auto terms = random.Pick<uint64_t>({1, 1, 1, 2, 3});
    instance.assumptions.push_back(RandomSparseLineral(terms, instance.variable_count, random));
  }
  if (instance.answer == Verdict::kSatisfiable) instance.answer = Verdict::kUnknown;
}

std::vector<std::string> WithAssumptions(std::vector<std::string> arguments,
                                         const Instance& instance) {
  if (!instance.assumptions.empty()) {
    arguments.push_back("--assume=" + ToText(ClauseOf(instance.assumptions)));
  }
  return arguments;
}

}  // namespace xnfkit::fuzz

#include "formats/name_lookup.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "common/hash_map.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/systems/words.h"

namespace xnfkit {
namespace {

bool IsSeparator(char byte) {
  return absl::ascii_isspace(byte) || byte == '+' || byte == '-' || byte == ',';
}

bool IsName(std::string_view word) {
  return !IsSeparator(word[0]) && !absl::ascii_isdigit(word[0]);
}

// Removes a word, or one separator, from the start of `list`.
std::string_view TakeListPiece(std::string_view& list) {
  size_t length = 0;
  for (int depth = 0; length < list.size() && (depth > 0 || !IsSeparator(list[length])); ++length) {
    if (std::string_view("([{").find(list[length]) != list.npos) ++depth;
    if (std::string_view(")]}").find(list[length]) != list.npos) --depth;
  }
  const std::string_view piece = list.substr(0, std::max<size_t>(length, 1));
  list.remove_prefix(piece.size());
  return piece;
}

class NameLookup {
 public:
  explicit NameLookup(const VariableNames& names) : names_(names) {
    Variable variable = names.indexed;
    for (const std::string& name : names.listed) listed_.emplace(CanonicalName(name), ++variable);
  }

  std::optional<Variable> Find(std::string_view name) const {
    const auto found = listed_.find(CanonicalName(name));
    return found != listed_.end() ? found->second : IndexedVariable(names_, name);
  }

 private:
  const VariableNames& names_;
  FlatHashMap<std::string, Variable> listed_;
};

}  // namespace

std::optional<Variable> IndexedVariable(const VariableNames& names, std::string_view name) {
  const std::optional<uint64_t> index = IndexInName(name, /*loosely=*/false);
  if (!index || *index < names.first_index || *index - names.first_index >= names.indexed)
    return std::nullopt;
  return static_cast<Variable>(*index - names.first_index + 1);
}

bool HasNames(std::string_view list) {
  while (!list.empty()) {
    if (IsName(TakeListPiece(list))) return true;
  }
  return false;
}

absl::StatusOr<std::string> WithNumbersForNames(std::string_view option, std::string_view list,
                                                const VariableNames& names) {
  const NameLookup lookup(names);
  std::string numbered;
  while (!list.empty()) {
    const std::string_view piece = TakeListPiece(list);
    if (!IsName(piece)) {
      numbered += piece;
    } else if (const std::optional<Variable> variable = lookup.Find(piece)) {
      numbered += Concat(*variable);
    } else {
      return absl::InvalidArgumentError(
          Concat(option, ": the system has no variable called '", Printable(piece), "'"));
    }
  }
  return numbered;
}

}  // namespace xnfkit

// Guesses at what a file is that we do not read. They only word a refusal, or choose the reader
// that words it.
#pragma once

#include <optional>
#include <string_view>

namespace xnfkit {

inline constexpr std::string_view kLooksLikePolynomials = "ANF (polynomials)";

// By the text that stands where a formula's header should, of which this much is wanted.
inline constexpr size_t kForeignStartLength = 512;
std::optional<std::string_view> GuessFromStart(std::string_view text);
// By text that starts a line: whether a whole h line comes before any line that WCNF cannot have.
// Absent if the text ends before either. No more than this much of a file is ever looked at.
inline constexpr size_t kLongestFormulaSample = size_t{1} << 24;
std::optional<bool> GuessHeaderlessWcnf(std::string_view text);
// By the word after "p", in lower case.
std::optional<std::string_view> GuessFromHeader(std::string_view word);
// By a word that stands where a literal should, in lower case.
std::optional<std::string_view> GuessFromClause(std::string_view word);

// What the character at the start of `text` is, if it looks like another or like nothing.
std::optional<std::string_view> DescribeLookalike(std::string_view text);

}  // namespace xnfkit

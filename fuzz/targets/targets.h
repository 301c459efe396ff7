// The bodies of the libFuzzer targets. Each aborts when a property fails. They build with any
// compiler, so that the tests can run the seed corpus and kept failures through them.
#pragma once

#include <string>

namespace xnfkit::fuzz {

// Decompression, and the readers of formulas and of solver output. What is read must read the same
// once it is written out.
void FuzzFormulaReader(const std::string& bytes);

// The readers of polynomial systems, as detected and in each spelling, with the same property. A
// small system is also encoded, and the encoding judged by truth tables.
void FuzzSystemReader(const std::string& bytes);

// The readers of every proof format, with the same property.
void FuzzProofReader(const std::string& bytes);

// The readers of codes and of claims about their distance, with the same property.
void FuzzCodeReader(const std::string& bytes);

// A formula, a line "=", and a proof or model. The checker must accept no refutation of a
// satisfiable formula, no lemma that does not follow, and no false model.
void FuzzChecker(const std::string& bytes);

}  // namespace xnfkit::fuzz

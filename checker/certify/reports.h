// Records as a table and as JSON.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "checker/certify/record.h"

namespace xnfkit::certify {

// What one solver made of all formulas.
struct Report {
  // As the user gave it, or empty.
  std::string command;
  // From 1 if there are several solvers, and otherwise 0.
  size_t number = 0;
  Tools tools;
  std::vector<Record> records;
  // Files in the folders that were not taken for formulas.
  size_t passed_over = 0;
  // All verdicts are under these.
  std::vector<std::string> assumptions;
};

struct Totals {
  size_t certified = 0;
  size_t unknown = 0;
  size_t failed = 0;
  // Among the failed.
  size_t errors = 0;
  // Among all.
  size_t with_warnings = 0;
  double seconds = 0;

  explicit Totals(std::span<const Report> reports);
  explicit Totals(const Report& report) : Totals(std::span(&report, 1)) {}
};

const char* NameOf(Outcome outcome);
// "decompressed", "tidied", both or neither.
std::vector<std::string> Preparations(const Record& record);
// "verified by xnf-verify 0.1.0, after the formula was decompressed".
std::string VerifiedBy(const Record& record, const Tools& tools);
// "least cost 7" or "least cost from 5 to 7".
std::string Describe(const CostRange& cost);

// "solver 2: kissat --unsat", for one of several.
std::string Label(const Report& report);

std::string TableHeader(bool has_several_solvers);
// For the last record.
std::string TableRow(const Report& report);
// Lines, which end with one for each solver like "3 formulas: 2 certified, 1 unknown, 0 failed".
std::vector<std::string> Summary(std::span<const Report> reports);

std::string ToJson(std::span<const Report> reports);

}  // namespace xnfkit::certify

// Records as a table and as JSON.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "checker/certify/record.h"

namespace xnfkit::certify {

struct Report {
  Tools tools;
  std::vector<Record> records;
  // Files in the folders that were not taken for formulas.
  size_t passed_over = 0;
  // All verdicts are under these.
  std::vector<Lineral> assumptions;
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

  explicit Totals(const Report& report);
};

const char* NameOf(Outcome outcome);
// "decompressed", "tidied", both or neither.
std::vector<std::string> Preparations(const Record& record);
// "verified by xnf-verify 0.1.0, after the formula was decompressed".
std::string VerifiedBy(const Record& record, const Tools& tools);

std::string TableHeader();
std::string TableRow(const Record& record);
// Lines, of which the last is like "3 formulas: 2 certified, 1 unknown, 0 failed".
std::vector<std::string> Summary(const Report& report);

std::string ToJson(const Report& report);

}  // namespace xnfkit::certify

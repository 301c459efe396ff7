// Records as a table, as JSON and as JUnit XML.
#pragma once

#include <span>
#include <string>

#include "checker/certify/record.h"

namespace xnfkit::certify {

std::string TableHeader();
std::string TableRow(const Record& record);
// "3 formulas: 2 certified, 1 unknown, 0 failed".
std::string Summary(std::span<const Record> records);

std::string ToJson(std::span<const Record> records, const Tools& tools);
std::string ToJunit(std::span<const Record> records, const Tools& tools);

}  // namespace xnfkit::certify

// Records as JUnit XML.
#pragma once

#include <span>
#include <string>

#include "checker/certify/reports.h"

namespace xnfkit::certify {

// The format has no standard. This keeps to junit-10.xsd of Jenkins's xUnit plugin, which allows no
// properties in a test case, and gives each cause as text too, since GitLab shows no attribute.
// A test suite for each solver.
std::string ToJunit(std::span<const Report> reports);

}  // namespace xnfkit::certify

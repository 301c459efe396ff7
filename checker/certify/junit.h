// Records as JUnit XML.
#pragma once

#include <string>

#include "checker/certify/reports.h"

namespace xnfkit::certify {

// The format has no standard. This keeps to junit-10.xsd of Jenkins's xUnit plugin, which allows no
// properties in a test case, and gives each cause as text too, since GitLab shows no attribute.
std::string ToJunit(const Report& report);

}  // namespace xnfkit::certify

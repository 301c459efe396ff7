// Runs each solver on each formula.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "checker/certify/certifier.h"
#include "checker/certify/reports.h"

namespace xnfkit::certify {

// A solver with its own copy of the jobs, which differ only in where the proofs are kept.
struct Entrant {
  // As the user gave it, or empty.
  std::string command;
  Certifier certifier;
  std::vector<Job> jobs;
};

// Returns a report for each entrant. Logs warnings and failures, and the table if it is wanted.
std::vector<Report> CertifyAll(std::span<Entrant> entrants, size_t passed_over, bool as_table);

}  // namespace xnfkit::certify

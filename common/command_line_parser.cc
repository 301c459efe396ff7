#include "common/command_line_parser.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace xnfkit {
namespace {

void Declare(CLI::App& app, const OptionDeclaration& declaration) {
  const auto store_all = [&declaration](const CLI::results_t& values) {
    for (const std::string& value : values) {
      if (declaration.store(value)) continue;
      throw CLI::ValidationError(declaration.names,
                                 "expected " + declaration.expected + ", not '" + value + "'");
    }
    return true;
  };
  CLI::Option* option = app.add_option(declaration.names, store_all);
  if (declaration.is_positional()) {
    if (declaration.repeats) option->expected(1, -1)->allow_extra_args()->take_all();
    return;
  }
  if (declaration.placeholder.empty()) option->expected(0);
  option->multi_option_policy(declaration.repeats ? CLI::MultiOptionPolicy::TakeAll
                                                  : CLI::MultiOptionPolicy::TakeLast);
}

}  // namespace

std::optional<ParseFailure> ParseWords(std::span<const OptionDeclaration* const> declarations,
                                       int argc, const char* const* argv) {
  CLI::App app;
  app.set_help_flag();
  for (const OptionDeclaration* declaration : declarations) Declare(app, *declaration);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ExtrasError& error) {
    return ParseFailure{error.what(), app.remaining()};
  } catch (const CLI::ParseError& error) {
    return ParseFailure{error.what(), {}};
  }
  return std::nullopt;
}

}  // namespace xnfkit

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cstdio>
#include <sstream>

#include "app/cli/command.h"
#include "app/cli/console.h"

#include "app/cli/manual.h"
#include "core/system/heap.h"
#include "core/system/terminal.h"

namespace wavematch::cli {
namespace {

constexpr int kFailed = 1;
constexpr int kBadUsage = 2;

void addArgument(CLI::App& parser, const Argument& argument) {
  if (argument.names.starts_with('-') && argument.valueName.empty()) {
    parser.add_flag_callback(argument.names, [&argument] { argument.take(""); }, argument.help);
    return;
  }
  const auto takeAll = [&argument](const CLI::results_t& values) {
    try {
      std::ranges::for_each(values, argument.take);
    } catch (const UsageError& error) {
      throw UsageError(argument.names + ": " + error.what());
    }
    return true;
  };
  CLI::Option* option = parser.add_option(argument.names, CLI::callback_t(takeAll), argument.help);
  option->type_name(argument.valueName)->required(argument.required);
  if (argument.many && option->nonpositional()) {
    option->take_all();
  } else if (argument.many) {
    option->expected(1, -1)->allow_extra_args();
  }
}

int run(const std::vector<std::string>& arguments) {
  const std::vector<Command> commands{
      infoCommand(),    matchCommand(),    renderCommand(),   adjustCommand(),
      compareCommand(), envelopeCommand(), exportCommand(),   instrumentCommand(),
      playCommand(),    shapesCommand(),   describeCommand(), similarCommand(),
      morphCommand(),   listenCommand(),   blendCommand(),    grainsCommand()};
  CLI::App parser("Matches a recorded note with one repeated cycle and a few points.", "wavematch-cli");
  parser.allow_windows_style_options(false);  // A path may begin with a slash there too.
  parser.set_version_flag("--version", "Wavematch " WAVEMATCH_VERSION);
  bool manual = false;
  parser.add_flag("--manual", manual, "Print the manual page, for man -l -");
  parser.require_subcommand(0, 1);
  for (const Command& command : commands) {
    CLI::App* subcommand = parser.add_subcommand(command.name, command.help)->footer(command.footer);
    for (const Argument& argument : command.arguments) {
      addArgument(*subcommand, argument);
    }
  }
  try {
    parser.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    std::ostringstream answer;
    const int status = parser.exit(request, answer);
    fmt::print("{}", answer.str());
    return status;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  for (const Command& command : commands) {
    if (parser.got_subcommand(command.name)) {
      try {
        std::ranges::for_each(command.arguments,
                              [](const Argument& argument) { argument.check ? argument.check() : void(); });
        return command.run();
      } catch (const std::bad_alloc&) {
        const CLI::Option* first =
            parser.get_subcommand(command.name)->get_option(command.arguments.front().names);
        throw FileError(first->results().front(), "out of memory");
      }
    }
  }
  if (manual) {
    std::fputs(manualOf(commands).c_str(), stdout);
    return 0;
  }
  throw UsageError("no command was given");
}

}  // namespace
}  // namespace wavematch::cli

int main(int argc, char** argv) {
  using namespace wavematch::cli;
  wavematch::keepFreedMemory();
  try {
    const int status = run(wavematch::beginCommand(argc, argv));
    if (std::fflush(stdout) != 0) {
      printError("cannot write to standard output");
      return kFailed;
    }
    return status;
  } catch (const UsageError& error) {
    printError(std::string(error.what()) + " (see --help)");
    return kBadUsage;
  } catch (const std::bad_alloc&) {
    printError("out of memory");
  } catch (const std::exception& error) {
    printError(error.what());
  }
  return kFailed;
}

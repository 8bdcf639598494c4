#include "app/cli/manual.h"

#include <fmt/format.h>

#include <string_view>

namespace wavematch::cli {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text) {
    escaped += letter == '-' ? "\\-" : std::string(1, letter);
  }
  return escaped;
}

}  // namespace

std::string manualOf(const std::vector<Command>& commands) {
  std::string page = R"(.\" -*- coding: utf-8 -*-
.TH WAVEMATCH-CLI 1
.SH NAME
wavematch\-cli \- match, study and export recorded notes
.SH SYNOPSIS
.B wavematch\-cli
.I COMMAND ARGUMENT...
.SH DESCRIPTION
Results go to standard output; progress and warnings go to standard error.
No command overwrites one of its inputs.
.SH COMMANDS
)";
  for (const Command& command : commands) {
    page += fmt::format(".SS {}\n{}.\n", command.name, roff(command.help));
    for (const Argument& argument : command.arguments) {
      page += fmt::format(".TP\n\\fB{}\\fR {}\n{}.\n", roff(argument.names), roff(argument.valueName),
                          roff(argument.help));
    }
    if (!command.footer.empty()) {
      page += fmt::format(".PP\n.nf\n{}.fi\n", roff(command.footer));
    }
  }
  return page + R"(.SH EXIT STATUS
0 when done; 1 for bad input or a failure, with a line that names the file and the cause; 2 for bad usage.
.SH SEE ALSO
.BR wavematch (1),
and the manual in /usr/share/doc/wavematch.
)";
}

}  // namespace wavematch::cli

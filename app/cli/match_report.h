#pragma once

#include "app/cli/console.h"
#include "core/io/project.h"

namespace wavematch::cli {

/// A stretch of a file.
struct Excerpt {
  Signal signal;
  RecordingLink link;
};

/// One recording to match, and what came of it.
struct MatchTask {
  Path input;
  Path project;
  Path wav;

  std::string error{};
  std::vector<std::string> warnings{};
  std::optional<Excerpt> part{};  ///< Given if it is one of a file's notes.
  TimeRange times{};              ///< What was matched.
  bool pitched = false;
  Note note{};
  Measures measures{};
};

Json reportOf(const MatchTask& task);
void printTable(const std::vector<MatchTask>& tasks);

}  // namespace wavematch::cli

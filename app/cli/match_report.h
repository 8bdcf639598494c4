#pragma once

#include "app/cli/console.h"
#include "core/workflow/opening.h"

namespace wavematch::cli {

/// One recording to match, and what came of it.
struct MatchTask {
  Path input;
  Path project;
  Path wav;

  std::string error{};
  std::vector<std::string> warnings{};
  std::shared_ptr<const Take> take{};  ///< Given if it is one of a file's notes.
  TimeRange times{};                   ///< Of the file: that note's, and afterwards what was matched.
  std::vector<Hertz> otherPitches{};
  Note note{};
  Measures measures{};
  std::optional<Decibels> fineError{};
  std::optional<Decibels> sideError{};
  std::optional<PitchGap> pitchGap{};
};

Json reportOf(const MatchTask& task);
void printTable(const std::vector<MatchTask>& tasks);

}  // namespace wavematch::cli

#pragma once

#include "core/dsp/progress.h"
#include "core/dsp/sound.h"
#include "core/io/project/project.h"
#include "core/match/auto_match.h"

/// Matching a recorded note, as `wavematch-cli match` does.
namespace wavematch {

struct MatchChoices {
  Layers layers = Layers::Cycle;  ///< The highest layer to fit.
  std::optional<Index>
      points{};  ///< At most, for each of the two curves. By default as many as the note needs.
  std::optional<Hertz> pitch{};      ///< By default it is found.
  std::optional<TimeRange> times{};  ///< In the file. By default its only or loudest note.
  Channel channel = kBothChannels;   ///< Or one channel, counted from 1, or `std::nullopt` for their mean.
  Progress* progress =
      nullptr;  ///< Another thread may watch it, or cancel it. The match then throws `Cancelled`.
  Index cyclePoints =
      1;  ///< At most so many cycles along the note. Eight is usual, and only those that help are used.
  AmplitudeShape shape = AmplitudeShape::LinearOrSmooth;
};

struct FileMatch {
  Project project{};  ///< It is linked to the file, and ready to be saved.
  Sound recording{};  ///< The part of the file that was matched, without infrasound and mains hum.
  std::vector<std::string> warnings{};  ///< Each names the file.
};

FileMatch matchFile(const Path& path, const MatchChoices& choices = {});

}  // namespace wavematch

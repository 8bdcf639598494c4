#pragma once

#include <array>
#include <map>

#include "core/io/files.h"
#include "core/workflow/instruments/instrument_adjusting.h"

namespace wavematch::cli {

enum class SustainChoice : std::uint8_t { Automatic, Held, DiesAway };

struct AdjustSettings {
  Path input;
  Path output;
  Adjustments adjustments;
  std::optional<double> length;
  std::optional<int> semitones;
  NoteFilter filter;
  std::optional<SustainChoice> sustain;
  std::array<Path, 3> givers;  ///< In the order of `Trait`.
  Path toward;
  std::optional<double> amount;
  std::map<Seconds, double> amountsAt;
  MorphedTraits traits;
  std::optional<Seconds> start;
  std::optional<Seconds> end;
  bool json = false;
};

/// Returns the exit status.
int runAdjust(AdjustSettings settings);

}  // namespace wavematch::cli

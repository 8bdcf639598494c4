#pragma once

#include "core/dsp/sound.h"
#include "core/match/auto_match.h"
#include "core/match/background/presence.h"
#include "core/match/partials/channel_tie.h"
#include "core/match/partials/partial_bands.h"
#include "core/match/partials/partial_targets.h"

/// Choosing the partials that are worth points.
namespace wavematch {

/// Of the energy. No point is spent on less.
inline constexpr double kLeastDetailShare = 1e-11;

/// A partial of one channel, or with a tie of both. An untied right channel's comes straight after the
/// left's.
struct Candidate {
  PartialBand band;
  Side side = Side::Left;
  std::optional<ChannelTie> tie{};
  DetailPyramid pyramid{};
  PartialEvidence evidence{};
  float leastDetail = 0;  ///< The energy under which a piece of detail is the background's.
  double worth = 0;       ///< How much the error falls if it is listed at all.
  Curve level{};
  Curve phase{};
};

/// The bands that are worth their first two points, with their tracks. `note` has only the partials that
/// stay.
std::vector<Candidate> candidatesOf(const Recording& recording, const Note& note, const Presence& presence,
                                    Aim aim, Index points, Progress& progress);

}  // namespace wavematch

#pragma once

#include <functional>

#include "core/match/partials/band_cuts.h"
#include "core/match/partials/partial_candidates.h"

namespace wavematch {

/// The candidates of each band, with their pyramids. Those of a long note would take gigabytes, so they are
/// built anew for each visit.
class BandPyramids {
 public:
  /// Gives a band's weights, and may change its values.
  using Weigh = std::function<std::vector<float>(Candidate&)>;

  BandPyramids(CutBands cuts, Index channels, Weigh weigh);

  /// Calls `visit(candidates)` for each band, on all cores: one for each channel, or one with a tie.
  void forEachBand(const std::function<void(std::vector<Candidate>&)>& visit);

  /// Makes one candidate of a band's two, if its channels are alike enough.
  static void tieIfAlike(std::vector<Candidate>& pair, float threshold);

  /// The energy of detail under which it would get no point. `prepare` is first called with each band.
  float detailThreshold(Index points, const std::function<void(std::vector<Candidate>&)>& prepare);

  /// As the visits have left them, without their pyramids and samples.
  std::vector<Candidate> takeCandidates();

 private:
  void build(Index index);

  CutBands cuts_;
  Index channels_;
  Weigh weigh_;
  bool keeps_;
  std::vector<std::vector<Candidate>> bands_;
};

}  // namespace wavematch

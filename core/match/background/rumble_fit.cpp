#include "core/match/background/rumble_fit.h"

#include "core/dsp/resample.h"
#include "core/match/background/band_floor.h"
#include "core/match/partials/band_pyramids.h"
#include "core/match/partials/partial_curves.h"

namespace wavematch {
namespace {

constexpr std::array<Hertz, 6> kRumbleEdges{10,  75,  135,
                                            210, 290, 390};  // Between the harmonics of the mains.
constexpr Hertz kFadeOfRumbleBand = 10;
constexpr int kRateOfRumble = 2700;          // At least.
constexpr float kLeastRumbleDetail = 3e-9F;  // Of the recording's energy.
constexpr double kDetailsOfRumbleBand = 30;
constexpr Index kFewestRumblePoints = 24;

CutBands lowBandsOf(const Signal& recording, const Signal& tonal) {
  const Index factor = std::max(1, recording.sampleRate / kRateOfRumble);
  const double rate = static_cast<double>(recording.sampleRate) / factor;
  Signal rest{decimated(recording.samples, factor), static_cast<int>(rate)};
  std::ranges::transform(rest.samples, decimated(tonal.samples, factor), rest.samples.begin(), std::minus());
  const Sound sound = Sound::mono(std::move(rest));
  const Index size = paddedSizeOf(sound, kRumbleEdges[1]);
  const BandClock clock{size, 0, size / rate, recording.duration()};
  ChannelSpectra spectra(1, size);
  spectra.transform(sound);
  const std::vector<float> power = spectra.power();
  std::vector<BandCut> cuts;
  for (std::size_t i = 1; i < kRumbleEdges.size(); ++i) {
    const double low = kRumbleEdges.at(i - 1) * clock.span;
    const double high = kRumbleEdges.at(i) * clock.span;
    const double fade = kFadeOfRumbleBand * clock.span;
    cuts.push_back(spectra.take(0, strongestBin(power, low, high), {low - fade, high, 0, fade}));
  }
  CutBands bands;
  bands.add(clock, std::move(cuts));
  return bands;
}

}  // namespace

std::vector<Resonance> rumbleOf(const Signal& recording, const Signal& tonal, const Note& note,
                                const Presence& presence, Index points, Progress& progress) {
  const double energy = energyOf(recording.samples);
  if (points < kFewestRumblePoints || energy == 0) {
    return {};
  }
  BandPyramids pyramids(lowBandsOf(recording, tonal), 1, [&](Candidate& candidate) {
    PartialBand& band = candidate.band;
    const BandFloor floor(band, band.ratio, presence);
    if (floor.mayHoldBackground()) {
      floor.keepBackground(band);
    } else {
      std::ranges::fill(band.values, Complex());
    }
    return std::vector(band.times.size(), static_cast<float>(0.5 * note.frames / band.times.size() / energy));
  });
  const float threshold =
      std::max(kLeastRumbleDetail, pyramids.detailThreshold(points, [](std::vector<Candidate>&) {}));
  pyramids.forEachBand([threshold](std::vector<Candidate>& channels) {
    Candidate& candidate = channels.front();
    const PartialTrack& track = candidate.evidence.track =
        candidate.pyramid.track(candidate.band.times, threshold);
    for (std::size_t i = 0; i < track.times.size(); ++i) {
      candidate.worth += track.weights[i] * powerOf(track.clean[i]);
    }
  });
  std::vector<Candidate> candidates = pyramids.takeCandidates();
  std::erase_if(candidates, [threshold](const Candidate& candidate) {
    return candidate.worth < kDetailsOfRumbleBand * threshold;
  });
  fitCurves(candidates, note, points, progress);
  std::vector<Resonance> rumble(candidates.size());
  std::ranges::transform(candidates, rumble.begin(), [](const Candidate& candidate) {
    return Resonance{candidate.band.ratio, candidate.level, candidate.phase};
  });
  return rumble;
}

}  // namespace wavematch

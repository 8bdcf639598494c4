#include "core/match/noise_fit.h"

#include "core/analysis/measures.h"
#include "core/dsp/parallel.h"
#include "core/match/curve_fit.h"
#include "core/match/shared_budget.h"
#include "core/match/waveform_targets.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"

// There is a band of noise under each mel triangle. Its level is found frame by frame from the power
// that the note lacks there. The amplitude curve multiplies it, which keeps a sharp attack sharp.
namespace wavematch {
namespace {

constexpr double kTonalMargin = 1.05;  // A partial's small misfit is no noise.
constexpr double kOwnShare = 0.75;  // Of a band's power, under its own triangle; the rest is its neighbours'.

class NoiseFitter {
 public:
  NoiseFitter(const Recording& recording, const Note& note, const Signal& tonal)
      : framing_(note.sampleRate),
        wanted_(&recording.mel),
        tonal_(melPowers(tonal)),
        floor_(peakOf(recording.mel.values) * std::pow(10.0, -kToneRange / 10)),
        step_(static_cast<double>(framing_.hop) / note.sampleRate),
        gains_(tonal_.frames()) {
    // What a frame reads for a level of 1: the amplitude squared under the window squared.
    constexpr int kProbes = 32;
    for (Index frame = 0; frame < tonal_.frames(); ++frame) {
      for (int i = 0; i < kProbes; ++i) {
        const double place = (i + 0.5) / kProbes;
        const Seconds time = (frame + 4 * place - 2) * step_;
        const double weight = square(square(std::sin(kPi * place)) * framing_.size) / (2 * kProbes);
        gains_[frame] +=
            time >= 0 && time <= note.duration() ? weight * square(note.amplitude.valueAt(time)) : 0;
      }
    }
    const double least = 1e-8 * std::ranges::max(gains_) + 1e-30;
    std::ranges::transform(gains_, gains_.begin(), [least](double gain) { return gain + least; });
  }

  NoiseBand bandOf(Index band, Curve level) const {
    const std::vector<Hertz>& edges = framing_.bank.edges();
    return {std::round((edges[band] + edges[band + 1]) / 2),
            std::round((edges[band + 1] + edges[band + 2]) / 2), std::move(level)};
  }

  /// From the missing power, with the bands' overlap undone by a few rounds of Richardson and Lucy's method.
  std::vector<CurveTargets> levelTargets(const CurveTargets& empty) const {
    std::vector<CurveTargets> targets(kMelBands, empty);
    for (Index frame = 0; frame < tonal_.frames(); ++frame) {
      Bands missing{};
      for (Index band = 0; band < kMelBands; ++band) {
        missing[band] =
            std::max(0.0, smoothed(*wanted_, frame, band) - kTonalMargin * smoothed(tonal_, frame, band));
      }
      Bands powers = missing;
      for (int round = 0; round < 2; ++round) {
        const Bands heard = spread(powers);
        for (Index band = 0; band < kMelBands; ++band) {
          powers[band] *= missing[band] / (heard[band] + 1e-100);
        }
      }
      for (Index band = 0; band < kMelBands; ++band) {
        const double total = std::max(floor_, smoothed(*wanted_, frame, band));
        // Errors count as they would in decibels of the band's whole power.
        targets[band].add(frame * step_, std::sqrt(powers[band] / gains_[frame]),
                          gains_[frame] / total * (powers[band] / total + 0.1));
      }
    }
    return targets;
  }

 private:
  using Bands = std::array<double, kMelBands>;

  static double smoothed(const MelPowers& powers, Index frame, Index band) {
    const auto at = [&](Index i) { return powers.frame(std::clamp<Index>(i, 0, powers.frames() - 1))[band]; };
    return 0.15 * (at(frame - 1) + at(frame + 1)) + 0.7 * at(frame);
  }

  static Bands spread(const Bands& powers) {
    Bands heard{};
    for (Index band = 0; band < kMelBands; ++band) {
      const double beside = (band > 0 ? powers[band - 1] : 0) + (band + 1 < kMelBands ? powers[band + 1] : 0);
      heard[band] = kOwnShare * powers[band] + (1 - kOwnShare) / 2 * beside;
    }
    return heard;
  }

  MelFraming framing_;
  const MelPowers* wanted_;
  MelPowers tonal_;
  double floor_;
  Seconds step_;
  std::vector<double> gains_;
};

}  // namespace

Note withNoiseFitted(const Recording& recording, const Note& note, const LayerOptions& options,
                     Progress& progress) {
  return withNoiseFitted(recording, note, render(upToLayer(note, Layers::Overtones)), options, progress);
}

Note withNoiseFitted(const Recording& recording, const Note& note, const Signal& tonal,
                     const LayerOptions& options, Progress& progress) {
  Note result = note;
  result.noise.bands.clear();
  result.partLevels.at(static_cast<std::size_t>(Part::Noise)) = 0;
  if (peakOf(recording.mel.values) == 0 || options.noisePoints < kMelBands) {
    return result;
  }
  const NoiseFitter fitter(recording, result, tonal);
  const std::vector<CurveTargets> targets = fitter.levelTargets(emptyTargets(note, CurveId::Amplitude));
  const std::vector<Index> counts = sharePoints(targets, options.noisePoints, 1e-5);
  std::vector<NoiseBand>& bands = result.noise.bands;
  bands.resize(kMelBands);
  forEachInParallel(kMelBands, [&](Index band) {
    progress.check();
    bands[band] = fitter.bandOf(
        band, fitCurve(targets[band], {.points = counts[band], .shape = CurveShape::Linear, .trades = 0}));
  });
  std::erase_if(bands, [](const NoiseBand& band) {
    return std::ranges::all_of(band.level.points(), [](const Point& point) { return point.value == 0; });
  });
  return result;
}

}  // namespace wavematch

#include "core/match/noise/noise_evidence.h"

#include <deque>

#include "core/analysis/measures/measures.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/parallel.h"
#include "core/dsp/wide.h"
#include "core/synth/shaped_noise.h"

namespace wavematch {
namespace {

constexpr Seconds kShortestLongFrame = 0.13;  // Rounded up to a power of two of samples.
constexpr Index kHopsInLongFrame = 3;         // The squares of the windows then add up evenly.
constexpr Index kMostLongFrames = 48;         // Those of a longer note are pooled.
constexpr Index kMostNoiseSteps = 512;
constexpr Decibels kBinFloor = -78;              // Against the loudest bin.
constexpr Decibels kMelFloor = -kToneRange - 6;  // Against the loudest band.
constexpr double kFaintestBin = 0.3;             // Of the floor.
// Beside a loud partial, the two sounds' powers differ by chance, and by far more than the waves do. Noise
// there would only make the partial rough. So both of these are bounded by the power of the waves'
// difference.
constexpr float kMostMissing = 1.2F;
constexpr float kMostTonal = 2.5F;
constexpr double kMinGain = 1e-8;  // Added to each step's, so that none divides by zero.
constexpr float kCutGain = 2 * kMinGain;
constexpr float kAudibleShare = 1e-4F;
constexpr Index kStepsInMelFrame = 4;  // At most.
constexpr Index kProbesInMelHop = 4;
constexpr Seconds kLeadOfAttack = 0.02;
constexpr double kShareOfAttack = 0.2;

/// The amplitude curve squared and the pitch, a few milliseconds apart.
struct Probes {
  Seconds spacing;
  double gainUnit;
  std::vector<double> gains;
  std::vector<double> pitches;

  /// Calls `visit(probe, weight)` for those under a Hann frame. Within the note, the weights add up to 1.
  template <typename Visit>
  void forEachUnder(Seconds centre, const std::vector<double>& weights, Visit visit) const {
    const Index first = nearestWhole(centre / spacing - std::ssize(weights) / 2.0);
    for (Index i = std::max<Index>(0, -first); i < std::ssize(weights) && first + i < std::ssize(gains);
         ++i) {
      visit(first + i, weights[i]);
    }
  }

  std::vector<double> weightsFor(Seconds frameLength) const {
    std::vector<double> weights(nearestWhole(frameLength / spacing));
    for (Index i = 0; i < std::ssize(weights); ++i) {
      weights[i] =
          square(square(std::sin(kPi * (i + 0.5) / std::ssize(weights)))) * 8 / 3 / std::ssize(weights);
    }
    return weights;
  }
};

Probes probesOf(const Note& note, Seconds spacing) {
  std::vector<Seconds> times(static_cast<Index>(note.duration() / spacing) + 1);
  for (Index i = 0; i < std::ssize(times); ++i) {
    times[i] = (i + 0.5) * spacing;
  }
  std::vector<double> amplitudes(times.size());
  std::ranges::transform(times, amplitudes.begin(), [&](Seconds time) { return note.meanGainAt(time); });
  const double gainUnit = square(std::ranges::max(amplitudes)) + 1e-30;
  Probes probes{spacing, gainUnit, {}, {}};
  const Index reach = nearestWhole(kLeadOfAttack / spacing);
  for (Index i = 0; i < std::ssize(times); ++i) {
    // Just before an attack a level would be huge, and would still be so when the amplitude has risen.
    const double near = *std::max_element(amplitudes.begin() + i,
                                          amplitudes.begin() + std::min(std::ssize(times), i + reach + 1));
    probes.gains.push_back(
        (square(amplitudes[i]) + square(kShareOfAttack * (near - amplitudes[i]))) / gainUnit + kMinGain);
    probes.pitches.push_back(note.pitchAt(times[i]) / note.cycle.frequency - 1);
  }
  return probes;
}

/// Also takes `tonal` from `recorded`.
WAVEMATCH_WIDE void addPowers(Complex* recorded, const Complex* tonal, LongFrame& sums,
                              std::span<float> differences) {
  float* const recordedSums = sums.recorded.data();
  float* const tonalSums = sums.tonal.data();
#pragma omp simd
  for (Index bin = 0; bin < std::ssize(differences); ++bin) {
    recordedSums[bin] += powerOf(recorded[bin]);
    tonalSums[bin] += powerOf(tonal[bin]);
    recorded[bin] -= tonal[bin];
    differences[bin] += powerOf(recorded[bin]);
  }
}

WAVEMATCH_WIDE void addCommonPowers(const Complex* left, const Complex* right, std::span<float> sums) {
  for (Index bin = 0; bin < std::ssize(sums); ++bin) {
    sums[bin] += left[bin].real() * right[bin].real() + left[bin].imag() * right[bin].imag();
  }
}

/// One channel's sums over some frames.
struct ChannelSums {
  ChannelSums(Index size, Index bins)
      : recorded(size),
        tonal(size),
        powers{std::vector<float>(bins), std::vector<float>(bins)},
        differences(bins) {}

  /// Leaves the frame's difference in the bins of `recorded`.
  void add(const Signal& recording, const Signal& tones, Frames first, std::span<const float> window) {
    for (RealFft* fft : {&recorded, &tonal}) {
      copyPadded((fft == &recorded ? recording : tones).samples, first, fft->samples());
      multiply(fft->samples(), window.data());
      fft->forward();
    }
    vectorised<addPowers>(recorded.bins().data(), tonal.bins().data(), powers, differences);
  }

  RealFft recorded;
  RealFft tonal;
  LongFrame powers;
  std::vector<float> differences;
};

/// Of the frames that are centred on `centres`, as mean squares.
LongFrame longFrameOf(const Recording& recording, const Sound& tonal, std::span<const Frames> centres,
                      std::span<const float> window, Index bins) {
  const Index size = std::ssize(window);
  std::deque<ChannelSums> channels;
  while (channels.size() < tonal.channels.size()) {
    channels.emplace_back(size, bins);
  }
  std::vector<float> common(tonal.isStereo() ? bins : 0);
  for (const Frames centre : centres) {
    for (std::size_t i = 0; i < channels.size(); ++i) {
      channels[i].add(recordedOn(recording, i == 0 ? Side::Left : Side::Right).signal, tonal.channels[i],
                      centre - size / 2, window);
    }
    vectorised<addCommonPowers>(channels.front().recorded.bins().data(),
                                channels.back().recorded.bins().data(), common);
  }
  const auto scale = static_cast<float>(16 / (3 * square(size) * std::ssize(centres) * std::ssize(channels)));
  LongFrame frame{std::vector<float>(bins), std::vector<float>(bins)};
  for (const ChannelSums& sums : channels) {
    for (Index bin = 0; bin < bins; ++bin) {
      const float most = kMostMissing * sums.differences[bin];
      const float missing = std::clamp(sums.powers.recorded[bin] - sums.powers.tonal[bin], -most, most);
      const float tones = scale * std::min(sums.powers.tonal[bin], kMostTonal * sums.differences[bin]);
      frame.tonal[bin] += tones;
      frame.recorded[bin] += std::max(0.0F, tones + scale * missing);
    }
  }
  frame.rests.resize(common.size());
  for (std::size_t bin = 0; bin < common.size(); ++bin) {
    frame.rests[bin] = {scale * channels.front().differences[bin], scale * channels.back().differences[bin],
                        scale * common[bin]};
  }
  return frame;
}

void addGains(LongFrame& frame, const Probes& probes, std::span<const Seconds> centres,
              const std::vector<double>& weights, Index melFramesInStep) {
  constexpr double kLeastPitchStep = 2e-4;
  const auto stepOf = [&](Index probe) {
    return (probe + kProbesInMelHop / 2) / (kProbesInMelHop * melFramesInStep);
  };
  frame.firstStep =
      stepOf(std::max<Index>(0, nearestWhole(centres.front() / probes.spacing - weights.size() / 2.0)));
  std::vector<Weighted> pitches;
  double total = 1e-100;
  for (const Seconds centre : centres) {
    probes.forEachUnder(centre, weights, [&](Index probe, double weight) {
      const double gain = weight * probes.gains[probe] / std::ssize(centres);
      frame.gains.resize(std::max(std::ssize(frame.gains), stepOf(probe) - frame.firstStep + 1));
      frame.gains[stepOf(probe) - frame.firstStep] += static_cast<float>(gain);
      frame.plainGains.resize(frame.gains.size());
      frame.plainGains[stepOf(probe) - frame.firstStep] += static_cast<float>(weight / std::ssize(centres));
      pitches.push_back({probes.pitches[probe], gain});
      total += gain;
    });
  }
  std::ranges::sort(pitches, {}, &Weighted::value);
  for (const Weighted pitch : pitches) {
    if (frame.pitches.empty() || pitch.value > frame.pitches.back().value + kLeastPitchStep) {
      frame.pitches.push_back({pitch.value, 0});
    }
    Weighted& last = frame.pitches.back();
    last.weight += pitch.weight / total;
    last.value += (pitch.value - last.value) * pitch.weight / total / last.weight;
  }
}

std::vector<LongFrame> longFramesOf(const Recording& recording, const Sound& tonal, Index size, Index bins,
                                    const Probes& probes, Index melFramesInStep) {
  const Frames hop = size / kHopsInLongFrame;
  const Index count = recording.signal.frames() / hop + 1;
  const Index pooled = (count + kMostLongFrames - 1) / kMostLongFrames;
  const std::vector<float> window = hannWindow(size);
  const std::vector<double> weights =
      probes.weightsFor(static_cast<double>(size) / recording.signal.sampleRate);
  std::vector<LongFrame> frames((count + pooled - 1) / pooled);
  forEachInParallel(std::ssize(frames), [&](Index index) {
    std::vector<Frames> centres;
    std::vector<Seconds> times;
    for (Index i = index * pooled; i < std::min(count, (index + 1) * pooled); ++i) {
      centres.push_back(i * hop);
      times.push_back(static_cast<double>(i * hop) / recording.signal.sampleRate);
    }
    frames[index] = longFrameOf(recording, tonal, centres, window, bins);
    addGains(frames[index], probes, times, weights, melFramesInStep);
  });
  return frames;
}

std::vector<NoiseStep> stepsOf(const MelPowers& recorded, const MelPowers& tonal, const MelFraming& framing,
                               const Probes& probes, Index melFramesInStep, double unit) {
  const Seconds hop = kProbesInMelHop * probes.spacing;
  const std::vector<double> weights = probes.weightsFor(4 * hop);
  const auto scale = static_cast<float>(16 / (3 * square(framing.size) * unit));
  const float floor = scale * peakOf(recorded.values) * static_cast<float>(square(gainOfDecibels(kMelFloor)));
  // The last probes may lie nearer to a frame that is not there.
  std::vector<NoiseStep> steps(recorded.frames() / melFramesInStep + 1);
  for (Index index = 0; index < std::ssize(steps); ++index) {
    NoiseStep& step = steps[index];
    step.time = (index * melFramesInStep + (melFramesInStep - 1) / 2.0) * hop;
    step.recorded.fill(floor);
    step.tonal.fill(floor);
    for (Index i = index * melFramesInStep; i < std::min(recorded.frames(), (index + 1) * melFramesInStep);
         ++i) {
      probes.forEachUnder(i * hop, weights, [&](Index probe, double weight) {
        step.gain += static_cast<float>(weight * probes.gains[probe] / melFramesInStep);
        step.plainGain += static_cast<float>(weight / melFramesInStep);
      });
      for (Index band = 0; band < kMelBands; ++band) {
        step.recorded.at(band) += scale * recorded.frame(i)[band] / melFramesInStep;
        step.tonal.at(band) += scale * tonal.frame(i)[band] / melFramesInStep;
      }
    }
  }
  return steps;
}

template <typename PowersOn>
MelPowers meanPowersOf(const Sound& sound, PowersOn powersOn) {
  MelPowers mean = powersOn(Side::Left);
  if (sound.isStereo()) {
    std::ranges::transform(mean.values, powersOn(Side::Right).values, mean.values.begin(),
                           [](float left, float right) { return (left + right) / 2; });
  }
  return mean;
}

/// Scales the frames to their loudest bin, adds the floor, and leaves out the bins above all that is audible.
void normalise(NoiseEvidence& evidence) {
  std::vector<float> peaks(evidence.endBin);
  for (const LongFrame& frame : evidence.frames) {
    std::ranges::transform(peaks, frame.recorded, peaks.begin(),
                           [](float a, float b) { return std::max(a, b); });
  }
  evidence.unit = peakOf(peaks) + 1e-30;
  const auto floor = static_cast<float>(square(gainOfDecibels(kBinFloor)));
  while (evidence.endBin > evidence.firstBin &&
         peaks[evidence.endBin - 1] < kFaintestBin * floor * evidence.unit) {
    --evidence.endBin;
  }
  for (LongFrame& frame : evidence.frames) {
    for (std::vector<float>* powers : {&frame.recorded, &frame.tonal}) {
      powers->resize(evidence.endBin);
      std::ranges::transform(*powers, powers->begin(),
                             [floor, scale = static_cast<float>(1 / evidence.unit)](float power) {
                               return scale * power + floor;
                             });
    }
  }
}

/// Where the amplitude is zero although the recording sounds, the user has cut the note. Frames that see any
/// of that must have no say, or the noise beside the cut would swell to make up for it.
void ignoreCuts(NoiseEvidence& evidence, TimeRange clear) {
  const auto powerOfStep = [](const NoiseStep& step) { return std::ranges::max(step.recorded); };
  const float loudest = powerOfStep(std::ranges::max(evidence.steps, {}, powerOfStep));
  std::vector<Index> cutsUpTo{0};
  for (const NoiseStep& step : evidence.steps) {
    cutsUpTo.push_back(cutsUpTo.back() + (step.gain < kCutGain && clear.contains(step.time) &&
                                                  powerOfStep(step) > kAudibleShare * loudest
                                              ? 1
                                              : 0));
  }
  const Index steps = std::ssize(evidence.steps);
  const auto seesCut = [&](Index first, Index end) {
    return cutsUpTo[std::min(steps, end + kStepsInMelFrame)] >
           cutsUpTo[std::max<Index>(0, first - kStepsInMelFrame)];
  };
  for (Index i = 0; i < steps; ++i) {
    if (seesCut(i, i + 1)) {
      evidence.steps[i].gain = evidence.steps[i].plainGain = 0;
    }
  }
  for (LongFrame& frame : evidence.frames) {
    if (seesCut(frame.firstStep, frame.firstStep + std::ssize(frame.gains))) {
      std::ranges::fill(frame.gains, 0.0F);
      std::ranges::fill(frame.plainGains, 0.0F);
    }
  }
}

}  // namespace

NoiseEvidence noiseEvidenceOf(const Recording& recording, const Note& note, const Sound& tonal,
                              const Presence& presence) {
  const int rate = recording.signal.sampleRate;
  const MelFraming framing(rate);
  const Index size = powerOfTwoAtLeast(kShortestLongFrame * rate);
  const Index melFramesInStep = recording.mel.frames() / kMostNoiseSteps + 1;
  NoiseEvidence evidence{.binWidth = static_cast<double>(rate) / size};
  evidence.firstBin = nearestWhole(kLowestAudible / evidence.binWidth);
  evidence.endBin =
      static_cast<Index>(std::min(kHighestShapedNoise, kHighestWholeBand * rate / 2) / evidence.binWidth);
  const Probes probes = probesOf(note, static_cast<double>(framing.hop) / rate / kProbesInMelHop);
  evidence.gainUnit = probes.gainUnit;
  evidence.frames = longFramesOf(recording, tonal, size, evidence.endBin, probes, melFramesInStep);
  normalise(evidence);
  const auto recordedMels = [&](Side side) { return recordedOn(recording, side).mel; };
  const auto tonalMels = [&](Side side) { return melPowers(tonal.on(side)); };
  evidence.steps = stepsOf(meanPowersOf(tonal, recordedMels), meanPowersOf(tonal, tonalMels), framing, probes,
                           melFramesInStep, evidence.unit);
  ignoreCuts(evidence, presence.clear);
  return evidence;
}

}  // namespace wavematch

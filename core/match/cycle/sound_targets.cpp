#include "core/match/cycle/sound_targets.h"

#include <numeric>

#include "core/analysis/measures/measures.h"
#include "core/analysis/notes/stages.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/spline.h"
#include "core/dsp/statistics.h"
#include "core/match/cycle/band_shares.h"
#include "core/match/cycle/note_bands.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/cycle_course.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Index kFinePerHop = 4;
constexpr Index kFinePerFrame = 4 * kFinePerHop;
constexpr Index kToneFrames = 60;           // Enough to tell what is typical.
constexpr double kFaintestChannel = 1e-12;  // Its share of the power. It can then still be scaled up again.
constexpr Decibels kRumbleRange =
    50;  // Rumble draws points even a little under the range of the level error.
constexpr double kLeastRumblingShare = 0.1;  // Of the time, in which most of the sound lies under the note.

double powerRatio(Decibels level) {
  return std::pow(10.0, level / 10);
}

/// How much of a partial's power the mel bands take in: all of it, but near their outer edges.
double coverageOf(const TriangleBank& bank, Hertz frequency) {
  const std::vector<Hertz>& edges = bank.edges();
  if (frequency > edges[1] && frequency < edges[kMelBands]) {
    return 1;
  }
  return bank.weight(frequency <= edges[1] ? 0 : kMelBands - 1, frequency);
}

/// The mean square of the note's cycle, as far as the mel bands hear it.
double heardPowerOf(const Harmonics& harmonics, Hertz pitch, const TriangleBank& bank) {
  double power = 0;
  for (Index k = 1; k <= std::ssize(harmonics); ++k) {
    power += coverageOf(bank, k * pitch) * square(harmonics[k - 1].level) / 2;
  }
  return power;
}

/// The same over the note's channels, with its cycles as they are at `time`.
double heardPowerAt(const Note& note, Seconds time, const TriangleBank& bank) {
  double power = 1e-100;
  for (const Side side : sidesOf(note)) {
    power += heardPowerOf(soundingCycleAt(channelOf(note, side), time), note.cycle.frequency, bank) /
             std::ssize(sidesOf(note));
  }
  return power;
}

/// How much louder than with its typical cycle the bands hear a note. They miss some of a deep fundamental.
Curve heardGainOfCyclePoints(const Note& note, double typicalPower, const TriangleBank& bank) {
  constexpr int kProbesOfSegment = 4;
  std::vector<Point> gains;
  for (Index i = 0; i < note.cyclePoints.size(); ++i) {
    const Seconds before = note.cyclePoints[std::max<Index>(0, i - 1)].time;
    for (int probe = 1; probe <= kProbesOfSegment; ++probe) {
      const Seconds time =
          std::lerp(before, note.cyclePoints[i].time, static_cast<double>(probe) / kProbesOfSegment);
      if (gains.empty() || time > gains.back().time) {
        gains.push_back({time, std::sqrt(heardPowerAt(note, time, bank) / typicalPower)});
      }
    }
  }
  return Curve(std::move(gains));
}

struct NoteLevels {
  std::vector<double> powers;  ///< As `powersOfAllBands` gives them.
  bool rumbles = false;        ///< If so, they leave out what lies under the note.
};

NoteLevels noteLevelsOf(const Recording& recording, const Note& note, const MelFraming& framing) {
  std::vector<double> all = powersOfAllBands(recording, note, framing);
  std::vector<double> own = powersOfNoteBands(recording, note, framing);
  const double floor = std::ranges::max(all) * powerRatio(-kRumbleRange);
  Index heard = 0;
  Index covered = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    heard += all[i] > floor ? 1 : 0;
    covered += all[i] > floor && 2 * own[i] < all[i] ? 1 : 0;
  }
  const bool rumbles = covered > kLeastRumblingShare * heard;
  return {std::move(rumbles ? own : all), rumbles};
}

/// The mean square at each of the recording's harmonic frames, over the note's channels.
std::vector<float> framePowersOf(const Recording& recording, const Note& note) {
  std::vector<float> powers = recording.frames.powers;
  if (isStereo(note) && recording.right) {
    std::ranges::transform(loudnessOfChannels(recording).points(), powers.begin(),
                           [](const Point& level) { return static_cast<float>(square(level.value)); });
  }
  return powers;
}

/// The same of the harmonics alone.
std::vector<float> harmonicPowersOf(const Recording& recording, const Note& note) {
  std::vector<float> powers(recording.frames.size());
  for (const Side side : sidesOf(note)) {
    const HarmonicFrames& frames = recordedOn(recording, side).frames;
    for (Index i = 0; i < std::min(frames.size(), std::ssize(powers)); ++i) {
      const auto parts =
          std::span(reinterpret_cast<const float*>(frames.values(i).data()), 2 * frames.harmonics);
      powers[i] += dot(parts, parts.data()) / static_cast<float>(2 * sidesOf(note).size());
    }
  }
  return powers;
}

/// What `powersOfAllBands` would find for gains spaced `kFinePerHop` to a hop, the first half a step in.
std::vector<double> predictedLevels(const std::vector<double>& gains, Index frames, double cyclePower) {
  std::array<double, kFinePerFrame> window{};
  for (Index i = 0; i < kFinePerFrame; ++i) {
    window[i] =
        cyclePower * square(square(std::sin(kPi * (i + 0.5) / kFinePerFrame))) / (3.0 / 8 * kFinePerFrame);
  }
  std::vector<double> powers(frames);
  for (Index frame = 0; frame < frames; ++frame) {
    const Index first = frame * kFinePerHop - kFinePerFrame / 2;
    for (Index i = std::max<Index>(0, -first); i < kFinePerFrame && first + i < std::ssize(gains); ++i) {
      powers[frame] += window[i] * square(gains[first + i]);
    }
  }
  return powers;
}

/// The tone error of some frames as a function of a gain in each band, from one rendering.
class BandErrors {
 public:
  BandErrors(const Recording& recording, const Note& note, const MelFraming& framing)
      : floor_(std::log(peakOf(recording.mel.values) * powerRatio(-kToneRange) + 1e-37)) {
    const Synth synth(note);
    const Index stride = std::max<Index>(1, recording.mel.frames() / kToneFrames);
    std::vector<Index> frames;
    for (Index frame = stride / 2; frame < recording.mel.frames(); frame += stride) {
      frames.push_back(frame);
    }
    const MelPowers present = melPowersAt(frames, framing, [&](Frames first, std::span<float> out) {
      const Index begin = std::max<Index>(0, -first);
      const Index end = std::clamp<Index>(note.frames - first, begin, std::ssize(out));
      std::ranges::fill(out, 0.0F);
      synth.render(first + begin, out.subspan(begin, end - begin));
    });
    for (Index i = 0; i < std::ssize(frames); ++i) {
      for (Index band = 0; band < kMelBands; ++band) {
        wanted_[band].push_back(std::max(floor_, std::log(recording.mel.frame(frames[i])[band] + 1e-37F)));
        present_[band].push_back(std::log(present.frame(i)[band] + 1e-37F));
      }
    }
  }

  /// The slope of the summed gap by the band's log gain, and the curvature of a parabola that bounds it.
  std::pair<double, double> slopeAndCurvature(Index band, float logGain) const {
    float slope = 0;
    float curvature = 0;
    const std::vector<float>& wanted = wanted_[band];
    const std::vector<float>& present = present_[band];
#pragma omp simd reduction(+ : slope, curvature)
    for (Index i = 0; i < std::ssize(wanted); ++i) {
      const float level = present[i] + logGain;
      const float gap = level - wanted[i];
      const float weight = (level > floor_ || wanted[i] > floor_ ? 1.0F : 0.0F) / (std::abs(gap) + 0.15F);
      slope += weight * gap;
      curvature += weight;
    }
    return {slope, curvature};
  }

 private:
  float floor_;
  std::array<std::vector<float>, kMelBands> wanted_;  // Natural logarithms of power.
  std::array<std::vector<float>, kMelBands> present_;
};

std::array<double, kMelBands> bandPowersOf(const std::vector<BandShare>& shares, const Harmonics& harmonics) {
  std::array<double, kMelBands> powers{};
  powers.fill(1e-100);
  for (const BandShare& share : shares) {
    powers[share.band] += share.weight * square(harmonics[share.harmonic].level);
  }
  return powers;
}

}  // namespace

CurveTargets loudnessTargets(const Recording& recording, const Note& note) {
  const MelFraming framing(note.sampleRate);
  const auto [levels, rumbles] = noteLevelsOf(recording, note, framing);
  const double floor = std::ranges::max(levels) * powerRatio(-kLevelRange) + 1e-100;
  const double cyclePower = square(cycleLevelOf(note)) + 1e-100;
  const HarmonicFrames& frames = recording.frames;
  const std::vector<float> powers =
      rumbles ? harmonicPowersOf(recording, note) : framePowersOf(recording, note);
  const double framesPerHop = frames.size() / static_cast<double>(levels.size());
  CurveTargets targets = emptyTargets(note, CurveId::Amplitude);
  for (Index i = 0; i < frames.size(); ++i) {
    const double level = valueBetween(levels, frames.times[i] * note.sampleRate / framing.hop);
    // The outer frames hang over the recording's ends.
    const double inside = frames.size() > 4 && (i == 0 || i + 1 == frames.size()) ? 1e-3 : 1;
    targets.add(std::min(frames.times[i], note.duration()), std::sqrt(powers[i] / cyclePower),
                inside * cyclePower / (level + floor) / framesPerHop);
  }
  return targets;
}

CurveTargets levelErrorTargets(const Recording& recording, const Note& note, CurveId curve) {
  const MelFraming framing(note.sampleRate);
  const std::vector<double> wanted = noteLevelsOf(recording, note, framing).powers;
  const double floor = std::ranges::max(wanted) * powerRatio(-kLevelRange) + 1e-100;
  const double cyclePower = heardPowerAt(withoutCyclePoints(note), 0, framing.bank);

  CurveTargets targets = emptyTargets(note, curve);
  const Seconds step = static_cast<double>(framing.hop) / kFinePerHop / note.sampleRate;
  targets.times.resize(nearestWhole(note.duration() / step));
  for (Index i = 0; i < targets.size(); ++i) {
    targets.times[i] = (i + 0.5) * step;
  }
  targets.values = curveOf(note, curve).sampled(targets.times);
  std::vector<double> gains = note.amplitude.sampled(targets.times);
  if (note.lowerAmplitude) {
    std::ranges::transform(gains, note.lowerAmplitude->sampled(targets.times), gains.begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  if (!note.cyclePoints.empty()) {
    std::ranges::transform(gains,
                           heardGainOfCyclePoints(note, cyclePower, framing.bank).sampled(targets.times),
                           gains.begin(), std::multiplies());
  }
  const std::vector<double> present = predictedLevels(gains, std::ssize(wanted), cyclePower);

  // Weights that fall as the gaps grow turn least squares into least absolute gaps.
  std::vector<double> weights(wanted.size());
  std::vector<double> pulls(wanted.size());
  for (std::size_t frame = 0; frame < wanted.size(); ++frame) {
    const double gap = 0.5 * std::log((wanted[frame] + 1e-3 * floor) / (present[frame] + 1e-3 * floor));
    const double louder = std::max(wanted[frame], present[frame]);
    const double heard = louder > floor ? 1 : 0.1 * louder / floor;
    weights[frame] = heard * cyclePower / (std::abs(gap) + 0.004) /
                     (std::midpoint(wanted[frame], present[frame]) + 1e-3 * floor) / kFinePerHop;
    pulls[frame] = weights[frame] * std::clamp(gap, -1.0, 1.0);
  }
  for (Index i = 0; i < targets.size(); ++i) {
    const double frame = (i + 0.5) / kFinePerHop;
    const double weight = valueBetween(weights, frame);
    targets.weights.push_back(weight);
    targets.values[i] *= weight > 0 ? std::exp(valueBetween(pulls, frame) / weight) : 1;
  }
  return targets;
}

double missingGain(const Recording& recording, const Note& note, TimeRange range) {
  const CurveTargets wanted = loudnessTargets(recording, note);
  std::vector<Weighted> ratios;
  for (Index i = 0; i < wanted.size(); ++i) {
    const double gain = note.amplitude.valueAt(wanted.times[i]);
    if (gain > 0 && (range.empty() || range.contains(wanted.times[i]))) {
      ratios.push_back({wanted.values[i] / gain, gain * wanted.values[i]});
    }
  }
  const double ratio = weightedMedian(std::move(ratios));
  return ratio > 0 ? std::min(ratio, kHighestGain) : 1;
}

Harmonics withTypicalLevels(const Recording& recording, const Note& note) {
  const HarmonicFrames& frames = recording.frames;
  const float audible = peakOf(frames.powers) * static_cast<float>(powerRatio(-kLevelRange));
  std::vector<float> shares(frames.harmonics);
  for (Index frame = 0; frame < frames.size(); frame += 1 + frames.size() / (4 * kToneFrames)) {
    if (frames.powers[frame] > audible) {
      const float scale = 1 / frames.powers[frame];
      std::ranges::transform(frames.values(frame), shares, shares.begin(), [scale](Complex value, float sum) {
        return sum + std::sqrt(scale * powerOf(value));
      });
    }
  }
  Harmonics harmonics = note.cycle.harmonics;
  harmonics.resize(frames.harmonics);
  for (Index k = 0; k < frames.harmonics; ++k) {
    harmonics[k].level = shares[k];
  }
  const double loudness = rmsOf(harmonics);
  return loudness > 0 ? scaled(std::move(harmonics), rmsOf(note.cycle.harmonics) / loudness)
                      : note.cycle.harmonics;
}

Harmonics withToneCorrected(const Recording& recording, const Note& note) {
  const MelFraming framing(note.sampleRate);
  const BandErrors errors(recording, note, framing);
  const std::vector<BandShare> shares =
      bandSharesOf(std::ssize(note.cycle.harmonics), note.cycle.frequency, note.sampleRate, framing);
  Harmonics harmonics = note.cycle.harmonics;
  const std::array<double, kMelBands> start = bandPowersOf(shares, harmonics);
  const double loudness = heardPowerOf(harmonics, note.cycle.frequency, framing.bank);
  for (int round = 0; round < 24 && loudness > 0; ++round) {
    const std::array<double, kMelBands> powers = bandPowersOf(shares, harmonics);
    std::array<std::pair<double, double>, kMelBands> bands{};
    double totalSlope = 0;
    double totalCurvature = 0;
    for (Index band = 0; band < kMelBands; ++band) {
      bands[band] = errors.slopeAndCurvature(band, static_cast<float>(std::log(powers[band] / start[band])));
      totalSlope += powers[band] > 1e-99 ? bands[band].first : 0;
      totalCurvature += powers[band] > 1e-99 ? bands[band].second : 0;
    }
    std::vector<std::pair<double, double>> sums(harmonics.size(), {0, 1e-100});
    for (const BandShare& share : shares) {
      const double power = share.weight * square(harmonics[share.harmonic].level);
      // With the loudness held, whatever one harmonic gains all the others lose.
      sums[share.harmonic].first +=
          power / powers[share.band] * bands[share.band].first - totalSlope * power / (2 * loudness);
      sums[share.harmonic].second +=
          power / powers[share.band] * bands[share.band].second + totalCurvature * power / (2 * loudness);
    }
    for (std::size_t k = 0; k < harmonics.size(); ++k) {
      harmonics[k].level *= std::exp(-0.5 * std::clamp(sums[k].first / sums[k].second, -0.7, 0.7));
    }
    harmonics =
        scaled(harmonics, std::sqrt(loudness / heardPowerOf(harmonics, note.cycle.frequency, framing.bank)));
  }
  return harmonics;
}

Note withTypicalBalance(const Recording& recording, Note note) {
  if (!note.right || !recording.right) {
    return note;
  }
  const std::vector<float> left = recording.mel.totals();
  const std::vector<float> right = recording.right->mel.totals();
  std::vector<Weighted> shares;
  for (std::size_t frame = 0; frame < left.size(); ++frame) {
    const double both = static_cast<double>(left[frame]) + right[frame] + 1e-100;
    shares.push_back({right[frame] / both, std::sqrt(both)});
  }
  const double share = std::clamp(weightedMedian(std::move(shares)), kFaintestChannel, 1 - kFaintestChannel);
  const double level = cycleLevelOf(note);
  return withEachSide(std::move(note), [&](Note channel, Side side) {
    if (const double present = rmsOf(channel.cycle.harmonics); present > 0) {
      const double wanted = level * std::sqrt(2 * (side == Side::Right ? share : 1 - share));
      channel.cycle.harmonics = scaled(std::move(channel.cycle.harmonics), wanted / present);
    }
    return channel;
  });
}

}  // namespace wavematch

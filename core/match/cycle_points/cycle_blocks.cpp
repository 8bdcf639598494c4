#include "core/match/cycle_points/cycle_blocks.h"

#include <numeric>
#include <utility>
#include "core/analysis/measures/measures.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/wide.h"
#include "core/model/curve_peak.h"

namespace wavematch {
namespace {

constexpr Seconds kShortestBlock = 0.008;
constexpr double kGrowthOfBlocks = 0.2;  // Of the time since the onset.
constexpr double kLongBlocksInNote = 60;
constexpr Decibels kOnsetOfBlocks = -40;  // From the highest gain.
constexpr Decibels kEndOfBlocks = -58;
constexpr double kLeastHarmonicShare = 0.2;  // Of the power that the note has.
constexpr double kLeastTrust = 0.01;
constexpr float kLeastTonalTurn = 0.55F;
constexpr double kLeastGainOfDrift = 1.1;  // In the energy that pooling keeps.
constexpr double kMemoryOfPhase = 0.5;     // A faint block is unwrapped by those before it.

/// The phased harmonics of each frame, against the note's own cycles, times the note's amplitude.
std::vector<Complex> turnedFrames(const HarmonicFrames& frames, const Note& note,
                                  std::span<const double> gains, Index count) {
  const std::vector<Cycles> cycles = note.frequency.sampled(frames.times, note.cycle.frequency);
  std::vector<Complex> turned(frames.size() * count);
  for (Index i = 0; i < frames.size(); ++i) {
    const Complex step = std::polar(1.0F, static_cast<float>(-kTwoPi * wrapped(cycles[i])));
    Complex turn = static_cast<float>(gains[i]) * step;
    for (Index k = 0; k < count; ++k, turn *= step) {
      turned[i * count + k] = frames.values(i)[k] * turn;
    }
  }
  return turned;
}

/// Each harmonic's mean turn from one frame to the next. Its length is 1 for a steady one, and 0.2 for hiss.
WAVEMATCH_WIDE std::vector<Complex> meanTurnsOf(std::span<const Complex> turned,
                                                std::span<const double> gains, Index count) {
  std::vector<Complex> sums(count);
  std::vector<float> powers(count, 1e-30F);
  for (Index i = 1; i < std::ssize(gains); ++i) {
    const auto weight = static_cast<float>(1 / (gains[i] * gains[i - 1] + 1e-30));
    for (Index k = 0; k < count; ++k) {
      const Complex now = turned[i * count + k];
      const Complex before = turned[(i - 1) * count + k];
      sums[k] += weight * now * std::conj(before);
      powers[k] += weight * (powerOf(now) + powerOf(before)) / 2;
    }
  }
  std::ranges::transform(sums, powers, sums.begin(), std::divides());
  return sums;
}

/// The sum of some frames, with each turned back to their middle by `steps` a frame.
WAVEMATCH_WIDE std::vector<Complex> summedFrames(std::span<const Complex> turned,
                                                 std::span<const Complex> steps, Index begin, Index end) {
  const Index count = std::ssize(steps);
  std::vector<Complex> sums(count);
  for (Index i = begin; i < end; ++i) {
    for (Index k = 0; k < count; ++k) {
      sums[k] = sums[k] * steps[k] + turned[i * count + k];
    }
  }
  return sums;
}

WAVEMATCH_WIDE void addPowers(std::span<const Complex> values, std::span<float> sums) {
  for (Index k = 0; k < std::ssize(sums); ++k) {
    sums[k] += powerOf(values[k]);
  }
}

void poolBands(const Recording& recording, const Note& note, const MelFraming& framing, TimeRange times,
               float floor, CycleBlock& block) {
  const Seconds hop = static_cast<double>(framing.hop) / note.sampleRate;
  const Index last = recording.mel.frames() - 1;
  const Index first = std::min(last, nearestWhole(times.start / hop));
  const Index end = std::clamp(nearestWhole(times.end / hop), first + 1, last + 1);
  const auto count = static_cast<float>(end - first);
  for (Index frame = first; frame < end; ++frame) {
    // The frame's window, in five steps.
    constexpr std::array kWindow{0.009, 0.244, 0.494, 0.244, 0.009};
    double power = 1e-30;
    for (Index i = 0; i < std::ssize(kWindow); ++i) {
      const Seconds time = (frame + 0.78 * (i - 2)) * hop;
      power += time < 0 || time > note.duration() ? 0 : kWindow.at(i) * square(note.meanGainAt(time));
    }
    const auto unit = static_cast<float>(std::log(3.0 / 32 * square(framing.size) * power));
    block.floor += (std::log(floor) - unit) / count;
    for (Index band = 0; band < kMelBands; ++band) {
      block.bands.at(band) += (std::log(std::max(floor, recording.mel.frame(frame)[band])) - unit) / count;
    }
  }
}

/// Keeps a harmonic's drift only if pooling along it holds clearly more of its energy.
void poolPhasors(std::span<const Complex> turned, std::span<const Index> edges,
                 std::span<const double> squaredGains, CycleBlocks& pooled) {
  const Index count = std::ssize(pooled.drifts);
  const std::vector<Complex> still(count, 1);
  std::vector<Complex> steps(count);
  std::ranges::transform(pooled.drifts, steps.begin(),
                         [](Radians drift) { return std::polar(1.0F, static_cast<float>(drift)); });
  std::vector<std::vector<Complex>> drifting;
  std::vector<double> advantages(count);
  for (Index b = 0; b < pooled.size(); ++b) {
    const std::vector<Complex>& plain = pooled.blocks[b].phasors =
        vectorised<summedFrames>(turned, still, edges[b], edges[b + 1]);
    const std::vector<Complex>& along =
        drifting.emplace_back(vectorised<summedFrames>(turned, steps, edges[b], edges[b + 1]));
    for (Index k = 0; k < count; ++k) {
      advantages[k] += (powerOf(along[k]) - kLeastGainOfDrift * powerOf(plain[k])) / squaredGains[b];
    }
  }
  for (Index k = 0; k < count; ++k) {
    pooled.drifts[k] = advantages[k] > 0 ? pooled.drifts[k] : 0;
    for (Index b = 0; b < pooled.size(); ++b) {
      CycleBlock& block = pooled.blocks[b];
      if (advantages[k] > 0) {
        block.phasors[k] =
            drifting[b][k] *
            std::polar(1.0F, static_cast<float>(pooled.drifts[k] * (block.frame - (edges[b + 1] - 1))));
      }
      block.phasors[k] /= static_cast<float>(squaredGains[b]);
    }
  }
}

void weighBlocks(CycleBlocks& pooled, double cyclePower) {
  for (CycleBlock& block : pooled.blocks) {
    // Where the amplitude follows rumble or a knock, the harmonics hold only hiss, and tell nothing of the
    // wave.
    const double harmonic = std::reduce(block.powers.begin(), block.powers.end(), 0.0) / cyclePower;
    block.share *= square(std::clamp(harmonic / kLeastHarmonicShare, kLeastTrust, 1.0));
  }
  double total = 1e-100;
  for (const CycleBlock& block : pooled.blocks) {
    for (const float power : block.powers) {
      total += block.energy * power;
    }
  }
  pooled.energies.resize(pooled.drifts.size());
  for (CycleBlock& block : pooled.blocks) {
    block.energy /= total;
    for (std::size_t k = 0; k < pooled.energies.size(); ++k) {
      pooled.energies[k] += block.energy * block.powers[k];
    }
  }
}

}  // namespace

std::vector<Index> blockEdgesOf(const Recording& recording, const Note& note) {
  // One channel may have a frame more than the other.
  const std::span times =
      std::span(recording.frames.times)
          .first(std::min(recording.frames.size(),
                          recording.right ? recording.right->frames.size() : recording.frames.size()));
  const auto reaches = [&, peak = peakValueOf(note.amplitude)](Decibels level) {
    return
        [&note, least = peak * gainOfDecibels(level)](Seconds time) { return note.meanGainAt(time) > least; };
  };
  const Index first = std::ranges::find_if(times, reaches(kOnsetOfBlocks)) - times.begin();
  const Index end =
      std::ranges::find_if(times.rbegin(), times.rend(), reaches(kEndOfBlocks)).base() - times.begin();
  if (first >= end) {
    return {};
  }
  const Seconds longest = (times[end - 1] - times[first]) / kLongBlocksInNote;
  std::vector<Index> edges{first};
  for (Index i = first + 1; i < end; ++i) {
    const Seconds start = times[edges.back()];
    if (times[i] - start >=
        std::min(longest, std::max(kShortestBlock, kGrowthOfBlocks * (start - times[first])))) {
      edges.push_back(i);
    }
  }
  edges.push_back(end);
  return edges;
}

CycleBlocks cycleBlocksOf(const Recording& recorded, const Note& channel, std::span<const Index> edges) {
  const HarmonicFrames& frames = recorded.frames;
  const MelFraming framing(channel.sampleRate);
  const float floor =
      peakOf(recorded.mel.values) * static_cast<float>(square(gainOfDecibels(-kToneRange))) + 1e-30F;
  const double faintest = gainOfDecibels(kEndOfBlocks) * peakValueOf(channel.amplitude);
  std::vector<double> gains(frames.size());
  std::ranges::transform(frames.times, gains.begin(),
                         [&](Seconds time) { return std::max(faintest, channel.meanGainAt(time)); });
  const Index phased = std::min(frames.harmonics, kMostPhasedHarmonics);
  const std::vector<Complex> turned = turnedFrames(frames, channel, gains, phased);

  CycleBlocks pooled{std::vector<CycleBlock>(edges.size() - 1)};
  for (const Complex turn : vectorised<meanTurnsOf>(turned, gains, phased)) {
    pooled.tonal.push_back(std::abs(turn) > kLeastTonalTurn);
    pooled.drifts.push_back(pooled.tonal.back() ? std::arg(turn) : 0);
  }
  std::vector<double> squaredGains(pooled.size());
  const Seconds step = frames.cyclesPerFrame / recorded.pitch;
  for (Index b = 0; b < pooled.size(); ++b) {
    throwIfCancelled();
    const Index count = edges[b + 1] - edges[b];
    const TimeRange times{frames.times[edges[b]] - step / 2, frames.times[edges[b + 1] - 1] + step / 2};
    CycleBlock& block = pooled.blocks[b];
    block = {(times.start + times.end) / 2, edges[b] + (count - 1) / 2.0,
             static_cast<double>(count) / (edges.back() - edges.front())};
    block.powers.resize(frames.harmonics);
    for (Index i = edges[b]; i < edges[b + 1]; ++i) {
      vectorised<addPowers>(frames.values(i), block.powers);
      squaredGains[b] += square(gains[i]);
    }
    amplify(block.powers, static_cast<float>(1 / squaredGains[b]));
    block.gain = std::sqrt(squaredGains[b] / count);
    block.energy = squaredGains[b];
    poolBands(recorded, channel, framing, {std::max(0.0, times.start), times.end}, floor, block);
  }
  poolPhasors(turned, edges, squaredGains, pooled);
  weighBlocks(pooled, 2 * square(rmsOf(channel.cycle.harmonics)) + 1e-30);
  if (!recorded.course.gliding) {
    pooled.shares = bandSharesOf(frames.harmonics, channel.cycle.frequency, channel.sampleRate, framing);
  }
  return pooled;
}

PhaseTrack phaseTrackOf(const CycleBlocks& pooled, Index harmonic) {
  PhaseTrack track;
  Radians expected = 0;
  double trust = 0;
  double frame = 0;
  for (const CycleBlock& block : pooled.blocks) {
    expected += pooled.drifts[harmonic] * (block.frame - std::exchange(frame, block.frame));
    const Complex phasor = block.phasors[harmonic];
    const Radians miss = kTwoPi * wrapped((std::arg(phasor) - expected) / kTwoPi);
    const double power = powerOf(phasor);
    track.phases.push_back(expected + miss);
    track.weights.push_back(block.energy * power);
    const double coherence = power / (block.powers[harmonic] + 1e-30);
    trust = kMemoryOfPhase * trust * (1 - coherence) + coherence;
    expected += miss * coherence / (trust + 1e-30);
  }
  return track;
}

std::vector<Between> placesOf(const CycleBlocks& pooled, std::span<const Seconds> times) {
  std::vector<Between> places;
  for (const CycleBlock& block : pooled.blocks) {
    const Index next = std::ranges::upper_bound(times, block.time) - times.begin();
    Between& place =
        places.emplace_back(Between{std::max<Index>(0, next - 1), std::min(next, std::ssize(times) - 1)});
    if (place.from != place.to) {
      place.share = (block.time - times[place.from]) / (times[place.to] - times[place.from]);
    }
  }
  return places;
}

}  // namespace wavematch

#include "core/adjust/wave_levels.h"

#include <complex>
#include <map>
#include <numeric>

#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Hertz kQuickestHeardBeat = 500;
constexpr Seconds kSmoothingOfBeats = 0.001;  // To each side.

struct Member {
  const Curve* level;
  const Curve* phase;
  double ratio;
  const std::vector<double>* clock;
};

/// Adds what the partials give together beyond the sum of their powers.
void addBeats(const std::vector<Member>& members, std::span<const Seconds> times,
              std::vector<double>& powers) {
  std::vector<std::complex<float>> sums(times.size());
  for (const Member& member : members) {
    const std::vector<double> levels = member.level->sampled(times);
    const std::vector<Radians> phases = member.phase->sampled(times);
    for (std::size_t i = 0; i < times.size(); ++i) {
      const Radians angle = kTwoPi * wrapped(member.ratio * (*member.clock)[i] + phases[i] / kTwoPi);
      sums[i] += static_cast<float>(levels[i]) * std::polar(1.0F, static_cast<float>(angle));
      powers[i] -= square(levels[i]) / 2;
    }
  }
  for (std::size_t i = 0; i < times.size(); ++i) {
    powers[i] += (square(sums[i].real()) + square(sums[i].imag())) / 2;
  }
}

/// Before the amplitude curve.
void addBeatsAndNoise(const Note& channel, std::span<const Seconds> times, std::vector<double>& powers) {
  const std::vector<Seconds> seconds(times.begin(), times.end());
  const std::vector<Cycles> cycles = channel.frequency.sampled(times, channel.cycle.frequency);
  const Hertz width = std::min(channel.cycle.frequency, 2 * kQuickestHeardBeat);
  std::map<Index, std::vector<Member>> neighbours;
  for (const Overtone& overtone : channel.overtones) {
    neighbours[nearestWhole(overtone.ratio * channel.cycle.frequency / width)].push_back(
        {&overtone.level, &overtone.phase, overtone.ratio, &cycles});
  }
  for (const Resonance& resonance : channel.resonances) {
    neighbours[nearestWhole(resonance.frequency / width)].push_back(
        {&resonance.level, &resonance.phase, resonance.frequency, &seconds});
  }
  for (const auto& [place, members] : neighbours) {
    if (members.size() > 1) {
      addBeats(members, times, powers);
    }
  }
  for (const NoiseBand& band : channel.noise.bands) {
    std::ranges::transform(band.level.sampled(times), powers, powers.begin(),
                           [](double level, double sum) { return sum + square(level); });
  }
}

}  // namespace

std::vector<double> waveLevelsOf(const Note& note, std::span<const Seconds> times) {
  std::vector<double> levels = levelsOf(note, times);
  std::vector<double> extra(times.size());
  for (const Side side : sidesOf(note)) {
    addBeatsAndNoise(channelOf(note, side), times, extra);
  }
  const Index count = std::ssize(times);
  const Index reach = count > 1 && times[1] > times[0]
                          ? std::min<Index>(count, nearestWhole(kSmoothingOfBeats / (times[1] - times[0])))
                          : 0;
  for (Index i = 0; i < count; ++i) {
    const auto first = extra.begin() + std::max<Index>(0, i - reach);
    const auto end = extra.begin() + std::min(count, i + reach + 1);
    const double mean = std::reduce(first, end) / (end - first) / std::ssize(sidesOf(note));
    levels[i] = std::sqrt(std::max(0.0, square(levels[i]) + square(note.meanGainAt(times[i])) * mean));
  }
  return levels;
}

}  // namespace wavematch

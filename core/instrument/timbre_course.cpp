#include "core/instrument/timbre_course.h"

#include <numeric>

#include "core/adjust/formants.h"
#include "core/model/edits/retiming.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr Seconds kFirstMoment = 0.02;
constexpr double kGrowthOfMoments = 1.15;
constexpr Index kProbesOfMoment = 12;
constexpr Index kProbesOfLoop = 64;
constexpr Index kMostCourseHarmonics = 512;
constexpr Decibels kFloorOfMoment = -80;
constexpr Hertz kLowestThird = 20;
constexpr Index kThirds = 31;

Seconds startOfMoment(double moment) {
  return kFirstMoment * (std::pow(kGrowthOfMoments, moment) - 1) / (kGrowthOfMoments - 1);
}

float levelOfShare(double share) {
  return static_cast<float>(std::max(kFloorOfMoment, decibelsOfGain(std::sqrt(share))));
}

/// The ends hold.
Decibels levelBetween(const std::vector<float>& levels, double place) {
  place = std::clamp(place, 0.0, levels.size() - 1.0);
  const auto before = static_cast<std::size_t>(place);
  return levels[before] +
         (place - before) * (levels[std::min(before + 1, levels.size() - 1)] - levels[before]);
}

TimbrePart timbrePartAt(TimbrePart::Kind kind, double harmonic, const Note& note) {
  return {kind, harmonic, thirdOf(harmonic * note.cycle.frequency)};
}

TimbrePart timbrePartOf(const Overtone& overtone, const Note& note) {
  return timbrePartAt(TimbrePart::Kind::Overtone, overtone.harmonic, note);
}

TimbrePart timbrePartOf(const Resonance& resonance, const Note& note) {
  using enum TimbrePart::Kind;
  return timbrePartAt(followsPitch(note, resonance) ? Mode : Body, resonance.frequency / note.cycle.frequency,
                      note);
}

TimbrePart timbrePartOf(const NoiseBand& band, const Note& note) {
  using enum TimbrePart::Kind;
  const auto [low, high] = frequenciesOf(band, note);
  return timbrePartAt(band.follows == NoiseFollows::Nothing ? FixedNoise : MovingNoise,
                      std::sqrt(low * high) / note.cycle.frequency, note);
}

std::vector<TimbrePart> timbrePartsOf(const Note& note) {
  std::vector<TimbrePart> parts(PartLayout(note).size());
  forEachPart(note, [&](const auto& part, Index index) { parts[index] = timbrePartOf(part, note); });
  return parts;
}

std::vector<float> noiseInThirds(const Note& note, std::span<const double> powers, double whole) {
  std::array<double, kThirds> thirds{};
  for (std::size_t i = 0; i < powers.size(); ++i) {
    const auto [low, high] = frequenciesOf(note.noise.bands[i], note);
    const double from = thirdOf(low);
    const double to = thirdOf(high);
    for (Index third = 0; third < kThirds; ++third) {
      const double overlap = std::min(to, third + 0.5) - std::max(from, third - 0.5);
      thirds.at(third) += overlap > 0 ? powers[i] * overlap / (to - from) : 0;
    }
  }
  std::vector<float> levels(kThirds);
  std::ranges::transform(thirds, levels.begin(),
                         [whole](double power) { return levelOfShare(power / whole); });
  return levels;
}

TimbreMoment momentOf(std::span<const Note* const> channels, TimeRange times, Index probes) {
  constexpr double kSilence = 1e-20;
  const Note& note = *channels.front();
  const PartValues parts = meanPowersOf(channels, probesOver(times, probes));
  double whole = kSilence;
  for (const std::vector<double>* list : {&parts.harmonics, &parts.resonances, &parts.bands}) {
    whole = std::reduce(list->begin(), list->end(), whole);
  }
  TimbreMoment moment{.level = decibelsOfGain(std::sqrt(whole)),
                      .noise = noiseInThirds(note, parts.bands, whole)};
  moment.powers = inPartLayout(parts, note, whole);

  std::vector<float> levels(std::clamp<Index>(std::ssize(parts.harmonics), 1, kMostCourseHarmonics),
                            kFloorOfMoment);
  for (std::size_t k = 0; k < std::min(levels.size(), parts.harmonics.size()); ++k) {
    levels[k] = levelOfShare(parts.harmonics[k] / whole);
  }
  for (std::size_t k = 0; k < levels.size(); ++k) {
    moment.trend.push_back(
        (levels[k > 0 ? k - 1 : 0] + 2 * levels[k] + levels[std::min(k + 1, levels.size() - 1)]) / 4);
    moment.detail.push_back(levels[k] - moment.trend.back());
  }
  return moment;
}

std::vector<Index> overtonesOfHarmonics(const Note& note, const TimbreMoment& moment) {
  std::vector<Index> overtones;
  for (Index i = 0; i < std::ssize(note.overtones); ++i) {
    if (const int harmonic = note.overtones[i].harmonic; harmonic <= kMostCourseHarmonics) {
      overtones.resize(std::max<std::size_t>(overtones.size(), harmonic), -1);
      Index& leading = overtones[harmonic - 1];
      leading = leading < 0 || moment.powers[i] > moment.powers[leading] ? i : leading;
    }
  }
  return overtones;
}

}  // namespace

Seconds timeOfMoment(Index moment) {
  return startOfMoment(static_cast<double>(moment) + 0.5);
}

double thirdOf(Hertz frequency) {
  return 3 * std::log2(std::max(frequency, 1.0) / kLowestThird);
}

Decibels TimbreMoment::trendAt(double harmonic) const {
  return levelBetween(trend, harmonic - 1);
}

Decibels TimbreMoment::detailOf(int harmonic) const {
  return harmonic <= std::ssize(detail) ? detail[harmonic - 1] : 0;
}

Decibels TimbreMoment::noiseAt(double third) const {
  return levelBetween(noise, third);
}

TimbreCourse::TimbreCourse(const PlayableNote& note) : parts(timbrePartsOf(note.synth().note())) {
  const Note& left = note.synth().note();
  std::vector<const Note*> channels{&left};
  if (const std::optional<Synth>& right = note.rightSynth()) {
    channels.push_back(&right->note());
  }
  const Outline& outline = note.outline();
  const std::optional<TimeRange> held = outline.heldPart();
  for (int i = 0;; ++i) {
    const TimeRange times{outline.audible.start + startOfMoment(i),
                          outline.audible.start + startOfMoment(i + 1)};
    if (held && times.end > held->end) {
      moments.push_back(momentOf(channels, *held, kProbesOfLoop));
      break;
    }
    if (!held && i > 0 && times.end > outline.audible.end) {
      break;
    }
    moments.push_back(momentOf(channels, times, kProbesOfMoment));
  }
  hollow = SpectralEnvelope(left, Region(left, {})).isHollow();
  overtoneOfHarmonic =
      overtonesOfHarmonics(left, *std::ranges::max_element(moments, {}, &TimbreMoment::level));
  for (Index i = 0; i < std::ssize(left.overtones); ++i) {
    const int harmonic = left.overtones[i].harmonic;
    if (harmonic <= kMostCourseHarmonics && overtoneOfHarmonic[harmonic - 1] != i) {
      companions.push_back({i, overtoneOfHarmonic[harmonic - 1]});
    }
  }
}

}  // namespace wavematch

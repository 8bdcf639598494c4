#include "core/adjust/morph/note_morph.h"

#include "core/adjust/morph/curve_mix.h"
#include "core/adjust/morph/cycle_mix.h"
#include "core/adjust/morph/layer_powers.h"
#include "core/adjust/morph/make_up.h"
#include "core/adjust/morph/noise_pairs.h"
#include "core/adjust/morph/partial_mix.h"

#include "core/adjust/typical_spectrum.h"
#include "core/dsp/parallel.h"
#include "core/model/outline.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr double kFloorOfLayers = 1e-5;  // Of the typical level of them all, like the next.
constexpr double kFloorOfTheirMix = 0.1;
constexpr int kMostLifts = 6;

}  // namespace

struct NoteMorph::Ends {
  /// The level of all layers together, before the amplitude curve.
  struct LayerLevels {
    Trace own;
    Trace other;
    SwingPair swings;
  };

  Note note;
  MorphedTraits traits;
  bool possible = false;
  Note other;  ///< Lined up.
  double typicalLevel = 0;
  double floor = 0;
  Seconds pivot = 0;
  VibratoPair vibratos{};
  SwingPair pitchSwings{};
  SwingPair amplitudeSwings{};
  LayerLevels levels{};
  Trace lowerPowers{};  ///< Of the two notes, as they are heard.
  std::vector<PartialPair> partials{};
  std::vector<BandPair> bands{};

  void prepare(const Note& given, Pace pace);
  Note layersAt(const Amount& timbre, const Amount& noise, const VibratoMix& vibrato) const;
  Trace wantedLevels(const Amount& loudness, const VibratoMix& vibrato) const;
  void setAmplitude(Note& morph, const Amount& loudness, const VibratoMix& vibrato,
                    const std::optional<Trace>& nepers) const;
};

void NoteMorph::Ends::prepare(const Note& given, Pace pace) {
  other = linedUp(given, note, pace, traits.width);
  pivot = std::min(outlineWithoutLoop(note).attackEnd, note.duration());
  bothInParallel([this] { vibratos.own = vibratoOf(note, timingOf(note)); },
                 [this] { vibratos.other = vibratoOf(other, timingOf(other)); });
  pitchSwings = swingsOfPitches(note, other, vibratos);
  amplitudeSwings = swingsOfLevels(note.amplitude, other.amplitude, vibratos, note.duration());

  typicalLevel = std::max(typicalLayerLevelOf(note), typicalLayerLevelOf(other)) + 1e-100;
  floor = kFloorOfLayers * typicalLevel;
  const Trace ownPowers = layerPowersOf(note);
  const Trace otherPowers = layerPowersOf(other);
  levels = {nepersOfPowers(ownPowers, floor), nepersOfPowers(otherPowers, floor), {}};
  lowerPowers = heardPowersOf(note, ownPowers);
  const Trace heard = heardPowersOf(other, otherPowers);
  for (Index i = 0; i < heard.size(); ++i) {
    lowerPowers[i] = std::min(lowerPowers[i], heard[i]);
  }
  const auto swingOf = [](const Trace& nepers, const Vibrato& vibrato) {
    return vibrato.regular ? std::optional(Swing(nepers, vibrato)) : std::nullopt;
  };
  levels.swings = {swingOf(levels.own, vibratos.own), swingOf(levels.other, vibratos.other)};

  // The cycle has one RMS. It cannot give way to partials, so beside them its harmonics become overtones.
  const bool listed = traits.timbre && (PartLayout(note).partials() + PartLayout(other).partials() > 0 ||
                                        cycleLevelOf(note) == 0);
  partials =
      listed ? partialPairsOf(withHarmonicsListed(note), withHarmonicsListed(other), vibratos, true, floor)
             : partialPairsOf(note, other, vibratos, false, floor);
  if (traits.noise) {
    bands = bandPairsOf(note, other, floor);
  }
}

Note NoteMorph::Ends::layersAt(const Amount& timbre, const Amount& noise, const VibratoMix& vibrato) const {
  Note start = note;
  start.frequency = frequencyBetween(note, other, pitchSwings, vibrato);
  std::vector<Note> channels(sidesOf(note).size());
  std::ranges::transform(sidesOf(note), channels.begin(), [&](Side side) { return channelOf(start, side); });
  setPartials(channels, partials, {&note, &other, &timbre, &vibrato, pivot});
  if (timbre.most() > 0) {
    const bool waveChanges = timbre.least() < timbre.most() || !other.cyclePoints.empty() ||
                             (timbre.least() < 1 && !note.cyclePoints.empty());
    const bool pointed =
        waveChanges && (!note.cyclePoints.empty() || hasPlainHarmonics(channels.front(), note, other));
    for (const Side side : sidesOf(note)) {
      setCycle(channels[static_cast<std::size_t>(side)], channelOf(note, side), channelOf(other, side),
               timbre, pointed);
    }
  }
  if (noise.most() > 0) {
    setNoise(channels, bands, noise, vibrato);
  }
  return isStereo(note) ? stereoOf(std::move(channels.front()), channels.back())
                        : std::move(channels.front());
}

Trace NoteMorph::Ends::wantedLevels(const Amount& loudness, const VibratoMix& vibrato) const {
  const std::optional<Trace> swing = vibrato.changeOf(levels.swings, loudness);
  Trace wanted = levels.own;
  for (Index i = 0; i < wanted.size(); ++i) {
    const double share = loudness.at(i * Trace::kStep);
    const double level = levelBetween(std::exp(levels.own[i]), std::exp(levels.other[i]), share,
                                      kFloorOfTheirMix * typicalLevel);
    wanted[i] = std::log(level + 1e-200) + (swing ? swing->at(i * Trace::kStep) : 0);
  }
  return wanted;
}

void NoteMorph::Ends::setAmplitude(Note& morph, const Amount& loudness, const VibratoMix& vibrato,
                                   const std::optional<Trace>& nepers) const {
  const auto between = [&](const Curve& own, const Curve& given) {
    return amplitudeBetween(own, given, loudness, amplitudeSwings, vibrato, nepers ? &*nepers : nullptr,
                            note.duration());
  };
  morph.amplitude = between(note.amplitude, other.amplitude);
  if (note.lowerAmplitude || (other.lowerAmplitude && traits.loudness)) {
    morph.lowerAmplitude =
        between(note.lowerAmplitude.value_or(note.amplitude), other.lowerAmplitude.value_or(other.amplitude));
  }
}

NoteMorph::NoteMorph(const Note& note, const Note& other, MorphedTraits traits, Pace pace) {
  const bool possible = note.frames > 0 && other.frames > 0 && anyTravels(traits);
  auto ends = std::make_shared<Ends>();
  ends->note = note;
  ends->traits = traits;
  ends->possible = possible;
  if (possible) {
    ends->prepare(other, pace);
  }
  ends_ = std::move(ends);
}

Note NoteMorph::at(const Curve& amount) const {
  const Ends& ends = *ends_;
  const Seconds duration = ends.note.duration();
  const Amount reach(amount, duration);
  if (reach.most() == 0 || !ends.possible) {
    return ends.note;
  }
  const auto amountOf = [&](bool travels) { return travels ? reach : Amount(); };
  const Amount loudness = amountOf(ends.traits.loudness);
  const VibratoMix vibrato(ends.vibratos, amountOf(ends.traits.vibrato), duration, ends.pivot);
  Note morph = ends.layersAt(amountOf(ends.traits.timbre), amountOf(ends.traits.noise), vibrato);

  // The layers take the make-up, so that the amplitude curve keeps its few points. It takes what they cannot.
  const Trace wanted = ends.wantedLevels(loudness, vibrato);
  Trace powers = layerPowersOf(morph);
  std::optional<Trace> gain = makeUpOf(powers, wanted, reach, ends.floor);
  if (gain && ends.traits.timbre && !morph.overtones.empty()) {
    morph = withLayersRaised(std::move(morph), *gain, reach);
    powers = layerPowersOf(morph);
    gain = makeUpOf(powers, wanted, reach, ends.floor);
  }
  ends.setAmplitude(morph, loudness, vibrato, gain);
  for (int round = 0; round < kMostLifts && loudness.most() > 0 && loudness.least() < 1; ++round) {
    std::optional<Trace> lift = liftOf(heardPowersOf(morph, powers), ends.lowerPowers, reach);
    if (!lift) {
      break;
    }
    for (Index i = 0; gain && i < lift->size(); ++i) {
      (*lift)[i] += (*gain)[i];
    }
    gain = std::move(lift);
    ends.setAmplitude(morph, loudness, vibrato, gain);
  }
  return morph;
}

}  // namespace wavematch

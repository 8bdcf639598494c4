#include "core/workflow/matching.h"

#include "core/analysis/measures/pitch_gap.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/cancellation.h"
#include "core/match/advice.h"
#include "core/match/background/quiet_ends.h"
#include "core/match/cycle/merit.h"
#include "core/match/cycle/starting_note.h"
#include "core/match/noise/noise_fit.h"
#include "core/match/partials/partial_fit.h"
#include "core/match/partials/unlisted_harmonics.h"
#include "core/model/background.h"
#include "core/model/layers.h"
#include "core/model/stereo.h"
#include "core/synth/rendering.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Cents kHiddenPitch = 3;

bool hasPartials(const Note& note) {
  return !note.overtones.empty() || !note.resonances.empty();
}

/// A resonance that was added by hand is locked, and is no reason to fit overtones.
bool hasFittedPartials(const Note& note) {
  return !note.overtones.empty() || std::ranges::any_of(note.resonances, [](const Resonance& resonance) {
    return std::ranges::none_of(resonance.level.points(), &Point::locked);
  });
}

Note withLayersOf(Note taker, const Note& giver) {
  for (const Part part : {Part::Overtones, Part::Resonances, Part::Noise, Part::Background}) {
    taker = withPartOf(std::move(taker), giver, part);
  }
  return taker;
}

/// Gives the layers that a fit has left alone the levels that they had in `start`.
Note withLevelsRestored(Note fitted, const Note& start) {
  const Note plain = atFittedLevels(start);
  for (const Part part : kParts) {
    if (withPartOf(fitted, plain, part) == fitted) {
      const auto index = static_cast<std::size_t>(part);
      fitted = withPartOf(std::move(fitted), start, part);
      fitted.partLevels.at(index) = start.partLevels.at(index);
    }
  }
  // The background holds its own level.
  return fitted.background == plain.background ? withPartOf(std::move(fitted), start, Part::Background)
                                               : fitted;
}

/// Matches with the cycle alone, and puts the layers back on top.
Match matchCycleLayer(const Recording& recording, const Note& start, const MatchOptions& options,
                      Progress& progress) {
  Note bare = upToLayer(start, Layers::Cycle);
  // The old cycle is only a first guess at the new one. Silence cannot be aligned, and a period that was
  // chosen before the pitch was set is seldom the steadiest at that pitch.
  const bool poorGuess =
      cycleLevelOf(bare) == 0 ||
      (bare.cycle.sourceTime && (bare.namedKey || bare.cycle.frequency != recording.pitch));
  if (options.parts.cycle && options.parts.amplitude && options.range.empty() && poorGuess) {
    const Note fresh = startingNote(recording);
    bare = withEachSide(std::move(bare), [&](Note channel, Side side) {
      channel.cycle.harmonics = harmonicsOn(fresh, side);
      return channel;
    });
  }
  Match match = autoMatch(recording, bare, options, progress);
  match.note = withLayersOf(match.note, start);
  return match;
}

/// At most `points` new cycle points if the cycle is to be fitted, else the old ones under the new curves.
Note withCyclePointsMatched(const Recording& recording, const Note& note, const Note& start,
                            const MatchOptions& options, Index points) {
  if (options.parts.cycle && (points != 1 || (options.range.empty() && !note.cyclePoints.empty()))) {
    return withCyclePointsFitted(recording, note, options, points);
  }
  return options.range.empty() && note.frequency != start.frequency
             ? withCyclePointsRealigned(recording, note)
             : note;
}

/// The curves that are still as a recording opens.
MatchParts untouchedCurvesOf(const Note& note) {
  const Curve& amplitude = note.amplitude;
  return {.amplitude = !note.lowerAmplitude && amplitude.size() == 2 &&
                       amplitude[0].value == amplitude[1].value && !amplitude[0].locked &&
                       !amplitude[1].locked,
          .frequency = note.frequency.empty(),
          .cycle = false};
}

bool keepsToBudget(const Note& note, const MatchOptions& options) {
  const auto countOf = [&](CurveId id) {
    return std::ranges::count_if(curveOf(note, id).points(), [&](const Point& point) {
      return options.range.empty() || options.range.contains(point.time);
    });
  };
  const Index amplitude =
      countOf(CurveId::Amplitude) + (note.lowerAmplitude ? countOf(CurveId::LowerAmplitude) : 0);
  const Index most = options.points == kPointsAsNeeded
                         ? mostPointsFor(options.range.empty() ? note.duration() : options.range.length())
                         : options.points;
  return (!options.parts.amplitude || amplitude <= most) &&
         (!options.parts.frequency || countOf(CurveId::Frequency) <= most);
}

/// Only least squares can allow for partials, so it makes the candidates, and the aim chooses among them.
Match matchUnderPartials(const Recording& recording, const Note& start, const MatchOptions& options,
                         Progress& progress) {
  MatchOptions exact = options;
  exact.aim = Aim::Waveform;
  exact.parts.cycle = false;
  const Note tonal = upToLayer(start, Layers::Overtones);
  // New points follow the cycle, and must still be brought into step with the partials.
  std::vector<Note> candidates{
      polished(recording, autoMatch(recording, tonal, exact, progress).note, exact, progress)};
  // The partials were fitted round the present points, which may well be the best there are.
  if (keepsToBudget(start, options)) {
    candidates.insert(candidates.end(), {polished(recording, tonal, exact, progress), tonal});
  }
  std::vector<Decibels> merits;
  for (Note& candidate : candidates) {
    candidate = withLayersOf(candidate, start);
    merits.push_back(meritOf(recording, candidate, options.aim));
  }
  return {candidates[std::ranges::max_element(merits) - merits.begin()]};
}

LayerChoice layersToFit(const MatchRequest& request, const Note& start, bool replacesCurves) {
  if (request.layers) {
    return {.partials = *request.layers != Layers::Cycle, .noise = *request.layers == Layers::Full};
  }
  return {.partials = replacesCurves && hasFittedPartials(start),
          .noise = replacesCurves && fittedLayersOf(start) == Layers::Full};
}

}  // namespace

Layers fittedLayersOf(const Note& note) {
  if (hasPart(note, Part::Noise) || hasPart(note, Part::Background)) {
    return Layers::Full;
  }
  return hasFittedPartials(note) ? Layers::Overtones : Layers::Cycle;
}

Note atFittedLevels(Note note) {
  for (const Part part : kAllParts) {
    note = withPartLevel(std::move(note), part, 0);
  }
  return note;
}

Matched matchNote(const Recording& recording, const Note& start, const MatchRequest& request,
                  Progress& progress) {
  const CancellationScope scope(&progress);
  const auto padded = recordingAsLongAs(start, recording);
  const MatchOptions& options = request.options;
  const bool wholeAmplitude = options.parts.amplitude && options.range.empty();
  const bool replacesCurves = wholeAmplitude && options.parts.frequency;
  const bool movesCurves = options.parts.amplitude || options.parts.frequency;
  const LayerChoice choice = layersToFit(request, start, replacesCurves);
  const Note plain = atFittedLevels(start);
  const Index cyclePoints =
      request.cyclePoints.value_or(start.cyclePoints.empty() ? 1 : kCyclePointsAsNeeded);
  // Cycle points can follow a range, so the typical cycle stays that of the whole note.
  MatchOptions typical = options;
  typical.parts.cycle = options.parts.cycle && (options.range.empty() || cyclePoints == 1);
  Match match = hasFittedPartials(start) && movesCurves && !replacesCurves
                    ? matchUnderPartials(*padded, plain, options, progress)
                    : matchCycleLayer(*padded, plain, typical, progress);
  const Presence presence = choice.partials || choice.noise ? presenceOf(*padded, start) : Presence();
  if (choice.partials && replacesCurves) {
    match.note = withQuietEndsFollowed(
        *padded, match.note, presence,
        options.points == kPointsAsNeeded ? mostPointsFor(start.duration()) : options.points);
  }
  match.note = withCyclePointsMatched(*padded, match.note, start, options, cyclePoints);

  if (choice.partials) {
    match.note = withPartialsFitted(*padded, match.note, presence, request.layerOptions, progress);
  }
  if (choice.partials && choice.noise && options.parts.cycle && options.range.empty()) {
    match.note = withUnlistedHarmonicsTrimmed(*padded, match.note);
  }
  std::optional<TonalRendering> tonal;
  if (choice.noise) {
    tonal.emplace(match.note);
    match.note = withNoiseFitted(*padded, match.note, presence,
                                 tonal->soundOf(upToLayer(match.note, Layers::Overtones)),
                                 request.layerOptions, progress);
  }

  // Where the cycle is the whole sound, a new amplitude is a new level for it.
  const bool setsLoudness = wholeAmplitude && !hasPartials(start) && !hasPart(start, Part::Noise);
  Matched matched{setsLoudness ? match.note : withLevelsRestored(match.note, start),
                  adviceOn(*padded, match)};
  matched.tooFewPoints = adviceOnPoints(*padded, matched.note, options);
  if (request.withSound) {
    matched.sound = tonal && hasPart(match.note, Part::Noise) && matched.note == match.note
                        ? tonal->soundOf(match.note)
                        : renderChannels(matched.note);
  }
  prepareNoise(matched.note);
  return matched;
}

Note fitLayers(const Recording& recording, const Note& note, LayerChoice choice, const LayerOptions& options,
               Progress& progress) {
  const CancellationScope scope(&progress);
  const auto padded = recordingAsLongAs(note, recording);
  Note base = atFittedLevels(note);
  if (const MatchParts parts = untouchedCurvesOf(note);
      choice.partials && !hasPartials(note) && (parts.amplitude || parts.frequency)) {
    base = matchCycleLayer(
               *padded, base,
               {.aim = options.aim, .points = kPointsAsNeeded, .parts = parts, .shape = AmplitudeShape::Any},
               progress)
               .note;
    const Note ended =
        withQuietEndsFollowed(*padded, base, presenceOf(*padded, base), mostPointsFor(note.duration()));
    base.amplitude = parts.amplitude ? ended.amplitude : base.amplitude;
    base.frequency = parts.frequency ? ended.frequency : base.frequency;
    base = parts.frequency ? withCyclePointsRealigned(*padded, base) : base;
  }
  const Note fitted = withPartsFitted(*padded, base, choice.partials, choice.noise, options, progress);
  prepareNoise(fitted);
  return withLevelsRestored(fitted, note);
}

bool overtonesHidePitch(const Recording& recording, const Note& note) {
  return !note.overtones.empty() && curvesPitchGap(recording, note).value_or(PitchGap()).mean > kHiddenPitch;
}

Note polishNote(const Recording& recording, const Note& note, const MatchOptions& options,
                Progress& progress) {
  const CancellationScope scope(&progress);
  const auto padded = recordingAsLongAs(note, recording);
  return withLevelsRestored(polished(*padded, atFittedLevels(note), options, progress), note);
}

std::optional<Insertion> addBestPoint(const Recording& recording, const Note& note,
                                      const MatchOptions& options, Progress& progress) {
  const CancellationScope scope(&progress);
  const auto padded = recordingAsLongAs(note, recording);
  std::optional<Insertion> added = withBestPoint(*padded, atFittedLevels(note), options, progress);
  if (added) {
    added->note = withLevelsRestored(added->note, note);
  }
  return added;
}

}  // namespace wavematch

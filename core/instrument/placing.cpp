#include "core/instrument/placing.h"

#include <complex>
#include <map>
#include <numeric>
#include <set>

#include "core/instrument/levelling.h"
#include "core/instrument/name_clues.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr double kLeastAgreement = 0.5;  // Of the notes' distances from the keys, as a mean of unit phasors.
constexpr double kSharpestTuning =
    0.42;  // Of a semitone. Ensembles tune far under 440 Hz, but never far over.
constexpr double kSlackOfNames = 0.5;

// A note's strength is its level plus its brightness, which changes about a third as much with the dynamic.
constexpr double kWeightOfBrightness = 3;
constexpr Decibels kWidestTakes = 5.5;  // The notes of a key that differ by less in strength are one layer.
constexpr Decibels kClosestLayers = 1.5;
constexpr double kSpanOfTakes = 0.6;  // Of the gap between layers.
constexpr Index kMostLayersBySound = 32;
constexpr double kShareOfOnlyDynamic = 0.7;

using KeyNotes = std::map<int, std::vector<UnplacedNote*>>;

double heardKeyOf(const UnplacedNote& note) {
  return keyOfPitch(note.traits.outline.pitch);
}

std::optional<double> namedKeyOf(const UnplacedNote& note) {
  if (note.keepsKey()) {
    return note.placed.placement.key - note.placed.keyOffset;
  }
  const std::optional<Hertz> named = pitchInName(note.file.stem().string());
  return named ? std::optional(keyOfPitch(*named)) : std::nullopt;
}

void placeOnKey(UnplacedNote& note, Hertz tuning) {
  const Hertz pitch = note.traits.outline.pitch;
  const double heard = keyOfPitch(pitch * kStandardTuning / tuning);
  // Names are often an octave out.
  const double toName = std::remainder(namedKeyOf(note).value_or(std::round(heard)) - heard, 12);
  const auto nearest =
      static_cast<int>(std::lround(heard + (std::abs(toName) < kFarthestMistuning ? toName : 0)));
  const std::optional<int> chosen = note.placed.note->namedKey;
  note.placed.placement.key =
      std::clamp(chosen && keyOf(pitch, chosen) == *chosen ? *chosen : nearest, 0, kHighestKey);
}

/// The values that a clue has, if most of the notes have it.
std::set<int> valuesOfClue(std::span<const NameClues> clues, std::optional<int> NameClues::* clue) {
  std::set<int> values;
  std::size_t count = 0;
  for (const NameClues& own : clues) {
    if (const std::optional<int> value = own.*clue) {
      values.insert(*value);
      ++count;
    }
  }
  return 2 * count > clues.size() ? values : std::set<int>();
}

/// A few keys may have been struck harder or softer than the rest, and named so, to sound alike.
bool isOneDynamic(std::span<const UnplacedNote> notes, std::span<const NameClues> clues,
                  std::optional<int> NameClues::* clue) {
  std::map<int, std::optional<int>> ofKey;
  std::map<std::optional<int>, std::size_t> counts;
  for (std::size_t i = 0; i < notes.size(); ++i) {
    ++counts[clues[i].*clue];
    if (ofKey.try_emplace(notes[i].placed.placement.key, clues[i].*clue).first->second != clues[i].*clue) {
      return false;
    }
  }
  return valuesOfClue(clues, clue).size() > 1 && std::ranges::any_of(counts, [&](const auto& entry) {
           return entry.second >= kShareOfOnlyDynamic * notes.size();
         });
}

Decibels strengthOf(const UnplacedNote& note) {
  return note.traits.level + kWeightOfBrightness * note.traits.brightness;
}

/// A note whose name does not tell joins the layer of the note that is most like it.
void layerByClue(std::span<UnplacedNote> notes, std::span<const NameClues> clues,
                 std::optional<int> NameClues::* clue) {
  const std::set<int> values = valuesOfClue(clues, clue);
  for (std::size_t i = 0; i < notes.size(); ++i) {
    const auto distanceTo = [&](const NameClues& other) {
      const UnplacedNote& note = notes[&other - clues.data()];
      return std::tuple(!(other.*clue), &note != &notes[i],
                        std::abs(note.placed.placement.key - notes[i].placed.placement.key),
                        std::abs(strengthOf(note) - strengthOf(notes[i])));
    };
    const int value = ((*std::ranges::min_element(clues, {}, distanceTo)).*clue).value_or(0);
    if (!notes[i].keepsVelocitiesAndGain()) {
      notes[i].placed.placement.velocities =
          evenLayer(std::distance(values.begin(), values.find(value)), std::ssize(values));
    }
  }
}

/// The notes of one key, from the weakest.
using Ladder = std::vector<UnplacedNote*>;

Decibels gapBelow(const Ladder& ladder, std::size_t rung) {
  return strengthOf(*ladder[rung]) - strengthOf(*ladder[rung - 1]);
}

/// A library has as many takes in each layer. So the keys that have `size` notes are looked at together, for
/// the largest groups that lie much closer together than apart.
std::size_t takesInLayer(std::span<const Ladder> ladders, std::size_t size) {
  for (std::size_t takes = size / 2; takes > 1; --takes) {
    std::vector<Decibels> within;
    std::vector<Decibels> between;
    for (const Ladder& ladder : ladders) {
      for (std::size_t rung = 1; ladder.size() == size && size % takes == 0 && rung < size; ++rung) {
        (rung % takes == 0 ? between : within).push_back(gapBelow(ladder, rung));
      }
    }
    const auto meanOf = [](const std::vector<Decibels>& gaps) {
      return std::reduce(gaps.begin(), gaps.end()) / gaps.size();
    };

    if (!within.empty() && meanOf(within) * (takes - 1) < kSpanOfTakes * meanOf(between)) {
      return takes;
    }
  }
  return 1;
}

void layerBySound(std::vector<Ladder> ladders) {
  for (Ladder& ladder : ladders) {
    std::ranges::stable_sort(ladder, {}, [](const UnplacedNote* note) { return strengthOf(*note); });
  }
  std::erase_if(ladders, [](const Ladder& ladder) {
    return strengthOf(*ladder.back()) - strengthOf(*ladder.front()) < kWidestTakes;
  });
  for (const Ladder& ladder : ladders) {
    const std::size_t takes = takesInLayer(ladders, ladder.size());
    std::vector<Index> layers(ladder.size());
    for (std::size_t rung = 1; rung < ladder.size(); ++rung) {
      const bool apart = takes > 1 ? rung % takes == 0 : gapBelow(ladder, rung) > kClosestLayers;
      layers[rung] = std::min(kMostLayersBySound - 1, layers[rung - 1] + (apart ? 1 : 0));
    }
    for (std::size_t rung = 0; rung < ladder.size(); ++rung) {
      if (!ladder[rung]->keepsVelocitiesAndGain()) {
        ladder[rung]->placed.placement.velocities = evenLayer(layers[rung], layers.back() + 1);
      }
    }
  }
}

void placeInLayers(std::span<UnplacedNote> notes, const KeyNotes& keys) {
  std::vector<std::filesystem::path> files(notes.size());
  std::ranges::transform(notes, files.begin(), &UnplacedNote::file);
  const std::vector<NameClues> clues = cluesInNames(files);
  for (const auto clue : {&NameClues::mark, &NameClues::layer}) {
    if (isOneDynamic(notes, clues, clue)) {
      return;
    }
    if (valuesOfClue(clues, clue).size() > 1) {
      layerByClue(notes, clues, clue);
      return;
    }
  }
  std::vector<Ladder> untold;
  for (const auto& [key, own] : keys) {
    std::set<std::optional<int>> takes;
    bool oneMark = true;
    for (const UnplacedNote* note : own) {
      const NameClues& clue = clues[note - notes.data()];
      takes.insert(clue.take);
      oneMark = oneMark && clue.plainMark && clue.mark == clues[own.front() - notes.data()].mark;
    }
    if (!oneMark && takes.size() < own.size()) {
      untold.push_back(own);
    }
  }
  layerBySound(std::move(untold));
}

}  // namespace

Hertz tuningOf(std::span<const UnplacedNote> notes) {
  std::complex<double> sum = 0;
  for (const UnplacedNote& note : notes) {
    sum += std::polar(1.0, kTwoPi * heardKeyOf(note));
  }
  if (notes.size() < 2 || std::abs(sum) < kLeastAgreement * std::ssize(notes)) {
    return kStandardTuning;
  }
  double offset = std::arg(sum) / kTwoPi;
  offset -= offset > kSharpestTuning ? 1 : 0;
  for (const double named : {offset - 1, offset + 1}) {
    // Names are often an octave out.
    const auto agrees = [named](const UnplacedNote& note) {
      const std::optional<double> key = namedKeyOf(note);
      return key && std::abs(std::remainder(heardKeyOf(note) - named - *key, 12)) < kSlackOfNames;
    };
    if (2 * std::ranges::count_if(notes, agrees) > std::ssize(notes)) {
      return std::clamp(kStandardTuning * ratioOfCents(100 * named), kLowestTuning, kHighestTuning);
    }
  }
  return kStandardTuning * ratioOfCents(100 * offset);
}

Instrument placeNotes(std::vector<UnplacedNote> notes, Hertz tuning) {
  KeyNotes keys;
  for (UnplacedNote& note : notes) {
    if (!note.keepsKey()) {
      placeOnKey(note, tuning);
    }
    if (!note.keepsVelocitiesAndGain()) {
      note.placed.placement.velocities = {};
    }
    keys[note.placed.placement.key].push_back(&note);
  }
  placeInLayers(notes, keys);
  levelLayers(notes);
  Instrument instrument{.tuning = tuning};
  for (UnplacedNote& note : notes) {
    instrument.notes.push_back(std::move(note.placed));
  }
  return instrument;
}

Instrument placeNotesAfter(const Instrument& earlier, std::vector<UnplacedNote> notes, Hertz tuning) {
  const Index count = std::ssize(earlier.notes);
  const Instrument before = placeNotes({notes.begin(), notes.begin() + count}, tuning);
  Instrument after = placeNotes(std::move(notes), tuning);
  const std::vector<Placement> found = placementsOf(after);
  const std::span<const Placement> old = std::span(found).first(count);
  for (Index i = 0; count > 0 && i < std::ssize(found); ++i) {
    const auto distanceTo = [&](const Placement& other) {
      return std::tuple(&other != &found[i], other.key != found[i].key,
                        std::abs(other.velocities.centre() - found[i].velocities.centre()));
    };
    const Index like = std::ranges::min_element(old, {}, distanceTo) - old.begin();
    PlacedNote& placed = after.notes[i];
    if (found[i].key == old[like].key) {
      placed.gain = std::clamp(placed.gain + earlier.notes[like].gain - before.notes[like].gain,
                               -kLargestNoteGain, kLargestNoteGain);
    }
    if (found[i] == before.notes[like].placement && found[i] == old[like]) {
      placed.placement = earlier.notes[like].placement;
    }
  }
  after.style = earlier.style;
  after.releaseSamples = earlier.releaseSamples;
  return after;
}

}  // namespace wavematch

#include "core/io/sfz/sfz_notes.h"

#include <fmt/format.h>

#include "core/model/instrument.h"

namespace wavematch {
namespace {

/// In semitones. A sample that is retuned by less keeps the key that the file gives it.
constexpr double kWidestRetuning = 1.5;
constexpr double kFarthestVoice = 36;  // From the first of its mix.
constexpr Decibels kFaintestVoice = -60;
constexpr double kLeastResponse = 1e-3;
constexpr std::size_t kMostSfzSounds = 20 * kMostInstrumentNotes;  // With the variants that are dropped.

/// What tells one sound from another: its samples, and the parts of them that are played.
using SoundName = std::multiset<std::string>;

struct RegionFacts {
  std::string name;
  bool followsKeys = true;
  double transposition = 0;  ///< On key 0.
  double gain = 1;

  double distanceAt(int key) const { return std::abs(transposition + (followsKeys ? key : 0)); }
};

/// The chords of one sound, on the key that plays it nearest to its own speed.
struct Home {
  int key = 0;
  double distance = 0;
  std::vector<SfzChord> chords{};  ///< Each has its leading region first.
  std::set<int> keys{};            ///< All that play it.
};

RegionFacts factsOf(const LiveRegion& live, const SfzControllers& controllers) {
  const SfzOpcodes& region = *live.opcodes;
  return {fmt::format("{}\n{}\n{}", sampleOf(region).string(), region.text("offset"), region.text("end")),
          followsKeys(region), transpositionOf(region, {.controllers = &controllers, .key = 0}),
          gainOf(region, {&controllers}, live.unmuted)};
}

/// One that does not follow the keys is at home in the middle of its own.
double distanceFromHome(const RegionFacts& facts, const SfzOpcodes& region, int key) {
  if (facts.followsKeys) {
    return facts.distanceAt(key);
  }
  const IntegerRange keys = keysOf(region);
  const std::optional<int> centre = keyCentreOf(region);
  return std::abs(key - (centre && keys.contains(*centre) ? *centre : (keys.low + keys.high) / 2));
}

void addToHome(Home& home, SfzChord chord) {
  // One sample may serve neighbouring dynamics.
  if (!home.chords.empty() && chord.velocities.low <= home.chords.back().velocities.high + 1) {
    chord.velocities = {home.chords.back().velocities.low,
                        std::max(chord.velocities.high, home.chords.back().velocities.high)};
    chord.take = home.chords.back().take;
    home.chords.pop_back();
  }
  home.chords.push_back(std::move(chord));
}

/// Ranges that overlap by one key were meant to meet, and a knock that reaches beyond its notes is no note.
std::vector<Home> withoutAccidents(const std::map<SoundName, Home>& homes,
                                   std::span<const RegionFacts> facts) {
  const auto isPitched = [&](const Home& home) {
    return facts[home.chords.front().regions.front()].followsKeys;
  };
  std::map<std::string, std::size_t> fewestVoices;  // Of the pitched sounds that each sample is in.
  for (const auto& [name, home] : homes) {
    for (const std::string& sample : isPitched(home) ? name : SoundName()) {
      std::size_t& fewest = fewestVoices.try_emplace(sample, name.size()).first->second;
      fewest = std::min(fewest, name.size());
    }
  }
  std::vector<Home> kept;
  for (const auto& entry : homes) {
    const auto isAccident = [&](const std::string& sample) {
      const auto found = fewestVoices.find(sample);
      return found != fewestVoices.end() &&
             (!isPitched(entry.second) ||
              (entry.second.keys.size() == 1 && found->second < entry.first.size()));
    };
    if (!std::ranges::all_of(entry.first, isAccident)) {
      kept.push_back(entry.second);
    }
  }
  return kept;
}

std::vector<Home> homesOf(std::span<const LiveRegion> regions, std::span<const RegionFacts> facts,
                          const SfzControllers& controllers) {
  auto chords = chordsOfKeys(regions, controllers);
  std::map<SoundName, Home> homes;
  for (int key = 0; key <= kHighestKey; ++key) {
    for (SfzChord& chord : chords.at(key)) {
      // A knock that stays where it is says nothing of the pitch, and a correction of the tuning little.
      std::ranges::stable_sort(chord.regions, {}, [&](Index i) {
        return std::tuple(!facts[i].followsKeys, nearestWhole(facts[i].distanceAt(key)), -facts[i].gain);
      });
      SoundName name;
      for (const Index i : chord.regions) {
        name.insert(facts[i].name);
      }
      const Index lead = chord.regions.front();
      const double distance = distanceFromHome(facts[lead], *regions[lead].opcodes, key);
      Home& home = homes.try_emplace(std::move(name), Home{key, distance}).first->second;
      if (distance < home.distance) {
        home = {key, distance, {}, std::move(home.keys)};
      }
      home.keys.insert(key);
      if (home.key == key) {
        addToHome(home, std::move(chord));
      }
    }
    if (homes.size() > kMostSfzSounds) {
      throw std::invalid_argument(
          fmt::format("it has more than the limit of {} notes", kMostInstrumentNotes));
    }
  }
  std::vector<Home> all = withoutAccidents(homes, facts);
  std::ranges::stable_sort(all, {}, &Home::distance);
  return all;
}

/// Our keys follow the format's usual velocity curve. Another is made up for at the top of each dynamic.
double gainAtFullVelocityOf(const LiveRegion& live, SfzPress press, int velocity) {
  press.velocity = velocity;
  const double usual = square(static_cast<double>(velocity) / kHighestVelocity);
  return gainOf(*live.opcodes, press, live.unmuted) *
         std::max(responseOf(*live.opcodes, press), kLeastResponse * usual) / usual;
}

void placeOnRoot(SfzNote& note, const SfzOpcodes& lead, const SfzPress& press) {
  const std::optional<int> centre = followsKeys(lead) ? keyCentreOf(lead) : press.key;
  const double root = press.key - transpositionOf(lead, press);
  const double key = centre && std::abs(root - *centre) < kWidestRetuning ? *centre : root;
  note.placement.key = static_cast<int>(nearestWhole(std::clamp<double>(key, 0, kHighestKey)));
  note.root = centre ? std::optional(root) : std::nullopt;
  note.followsKeys = followsKeys(lead);
  note.statesRoot = centre && followsKeys(lead) && !lead.text("pitch_keycenter").empty();
}

HeardSfzNote noteOfChord(const SfzChord& chord, std::span<const LiveRegion> regions, const SfzPress& press) {
  const SfzOpcodes& lead = *regions[chord.regions.front()].opcodes;
  const auto levelOf = [&](Index i) {
    return std::max(1e-9, gainAtFullVelocityOf(regions[i], press, chord.velocities.high));
  };
  const double level = levelOf(chord.regions.front());
  HeardSfzNote heard{
      .note = {.placement = {.velocities = labelledVelocitiesOf(lead).value_or(chord.velocities)},
               .gain = std::clamp(decibelsOfGain(level), -kLargestNoteGain, kLargestNoteGain),
               .envelope = envelopeOf(lead, press),
               .loop = loopOf(lead)},
      .press = press};
  SfzNote& note = heard.note;
  placeOnRoot(note, lead, press);
  const double loudest = levelOf(std::ranges::max(chord.regions, {}, levelOf));
  for (const Index i : chord.regions) {
    const SfzOpcodes& region = *regions[i].opcodes;
    if (&region != &lead && levelOf(i) < loudest * gainOfDecibels(kFaintestVoice)) {
      continue;
    }
    SampleVoice& voice = note.voices.emplace_back(voiceOf(region, press));
    voice.gain *= std::min(levelOf(i) / level, gainOfDecibels(-kFaintestVoice));
    voice.speed = ratioOfCents(100 * std::clamp(transpositionOf(region, press) - transpositionOf(lead, press),
                                                -kFarthestVoice, kFarthestVoice));
    heard.regions.push_back(&region);
    if (loopOf(region) != loopOf(lead) || voice.speed != 1 || voice.offset != note.voices.front().offset) {
      note.loop = {note.loop.loops == false ? note.loop.loops : std::nullopt};
    }
  }
  return heard;
}

bool overlap(const Placement& some, const Placement& other) {
  return some.key == other.key && some.velocities.low <= other.velocities.high &&
         other.velocities.low <= some.velocities.high;
}

/// Notes that different keys play are no takes of each other, although they have one root. The same sample in
/// other company is dropped, and another sample goes to the key that plays it.
bool findsPlace(HeardSfzNote& heard, std::span<const HeardSfzNote> nearer) {
  const auto isRival = [&](const HeardSfzNote& other) {
    return other.press.key != heard.press.key && overlap(other.note.placement, heard.note.placement);
  };
  const SampleVoice& own = heard.note.voices.front();
  if (std::ranges::any_of(nearer, [&](const HeardSfzNote& other) {
        return isRival(other) && std::ranges::any_of(other.note.voices, [&](const SampleVoice& voice) {
                 return voice.path == own.path && voice.offset == own.offset;
               });
      })) {
    return false;
  }
  if (std::ranges::any_of(nearer, isRival)) {
    heard.note.placement.key = heard.press.key;
  }
  return true;
}

}  // namespace

std::vector<HeardSfzNote> notesOfRegions(std::span<const LiveRegion> regions,
                                         const SfzControllers& controllers) {
  std::vector<RegionFacts> facts(regions.size());
  std::ranges::transform(regions, facts.begin(),
                         [&](const LiveRegion& live) { return factsOf(live, controllers); });
  std::vector<HeardSfzNote> notes;
  std::vector<std::tuple<Index, Index, std::size_t>> order;
  for (const Home& home : homesOf(regions, facts, controllers)) {
    for (const SfzChord& chord : home.chords) {
      HeardSfzNote heard =
          noteOfChord(chord, regions, {&controllers, home.key, static_cast<int>(chord.velocities.centre())});
      heard.note.keys = {*home.keys.begin(), *home.keys.rbegin()};
      if (findsPlace(heard, notes)) {
        order.emplace_back(chord.take, chord.regions.front(), notes.size());
        notes.push_back(std::move(heard));
      }
      if (std::ssize(notes) > kMostInstrumentNotes) {
        throw std::invalid_argument(
            fmt::format("it has more than the limit of {} notes", kMostInstrumentNotes));
      }
    }
  }
  std::ranges::sort(order);
  std::vector<HeardSfzNote> sorted(notes.size());
  std::ranges::transform(order, sorted.begin(),
                         [&](const auto& entry) { return std::move(notes[std::get<2>(entry)]); });
  return sorted;
}

}  // namespace wavematch

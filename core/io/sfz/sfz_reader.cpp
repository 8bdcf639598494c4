#include "core/io/sfz/sfz_reader.h"

#include <fmt/format.h>

#include "core/dsp/statistics.h"
#include "core/dsp/text.h"
#include "core/instrument/name_clues.h"
#include "core/instrument/name_words.h"
#include "core/io/foreign_names.h"
#include "core/io/sfz/sfz_dynamics.h"
#include "core/io/sfz/sfz_ignored.h"
#include "core/model/instrument.h"
#include "core/model/pitch_name.h"
#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr std::uintmax_t kLargestSfzBytes = 64'000'000;
constexpr std::size_t kMostLiveRegions = 20'000;
constexpr Index kMostSkippedNamed = 3;

using Regions = std::vector<const SfzOpcodes*>;

/// The regions that are still in the running, and what those that are not wait for.
struct Sifting {
  Regions regions{};
  std::map<std::string, Index> awaited{};

  /// `awaitedOf` gives an empty text for a region that stays.
  template <typename Awaited>
  void keep(Awaited awaitedOf) {
    std::erase_if(regions, [&](const SfzOpcodes* region) {
      const std::string what = awaitedOf(*region);
      return !what.empty() && ++awaited[what] > 0;
    });
  }
};

void requireFewRegions(const Regions& regions) {
  if (regions.size() > kMostLiveRegions) {
    throw std::invalid_argument(fmt::format("it has more than the limit of {} regions", kMostLiveRegions));
  }
}

void keepBehindSwitch(Regions& regions, int key) {
  std::erase_if(regions, [key](const SfzOpcodes* region) {
    return !keySwitchesOf(*region).value_or(IntegerRange()).contains(key);
  });
}

/// The key switch that chooses it, if the regions have any.
std::optional<int> chooseArticulation(const Regions& regions, const SfzRegions& file, std::string_view wanted,
                                      SfzMapping& mapping) {
  std::vector<std::pair<IntegerRange, std::string>> switches;
  for (const SfzOpcodes* region : regions) {
    const std::optional<IntegerRange> keys = keySwitchesOf(*region);
    if (keys && std::ranges::none_of(switches, [&](const auto& known) { return known.first == *keys; })) {
      const std::string key = noteName(pitchOfKey(keys->low));
      std::string name = region->text("sw_label");
      name = std::ranges::count(mapping.articulations, name) > 0 ? fmt::format("{} ({})", name, key) : name;
      switches.emplace_back(*keys, mapping.articulations.emplace_back(name.empty() ? key : name));
    }
  }
  if (switches.empty()) {
    return std::nullopt;
  }
  // A default counts for the whole file, wherever it stands. Without one a player is silent, and we take the
  // first that is not called unusual.
  const auto plain = std::ranges::find_if(switches, [](const auto& known) {
    return std::ranges::count(wordsInName(known.second), WordRole::Articulation, &NameWord::role) == 0;
  });
  int key = (plain == switches.end() ? switches.front() : *plain).first.low;
  for (const SfzOpcodes& region : file.regions) {
    const int usual = region.whole("sw_default", -1, kHighestKey, -1);
    key = std::ranges::any_of(switches, [usual](const auto& known) { return known.first.contains(usual); })
              ? usual
              : key;
  }
  auto chosen =
      std::ranges::find_if(switches, [key](const auto& known) { return known.first.contains(key); });
  if (const std::optional<Index> named = choiceAmong(mapping.articulations, wanted)) {
    chosen = switches.begin() + *named;
    key = chosen->first.low;
  }
  mapping.articulation = chosen->second;
  return key;
}

std::vector<NameClues> cluesOfRegions(const Regions& regions) {
  std::vector<Path> samples(regions.size());
  std::ranges::transform(regions, samples.begin(),
                         [](const SfzOpcodes* region) { return sampleOf(*region); });
  return cluesInNames(samples);
}

void keepMicrophone(Regions& regions, const std::string& microphone) {
  const std::vector<NameClues> clues = cluesOfRegions(regions);
  for (std::size_t i = 0; i < regions.size(); ++i) {
    const std::string& own = clues[i].microphone;
    regions[i] = own.empty() || own == microphone ? regions[i] : nullptr;
  }
  std::erase(regions, nullptr);
}

bool isAudible(const SfzOpcodes& region, const SfzControllers& controllers, bool unmuted) {
  return std::ranges::any_of(std::array{1, 32, 64, 96, kHighestVelocity}, [&](int velocity) {
    return gainOf(region, {.controllers = &controllers, .velocity = velocity}, unmuted) > 0;
  });
}

std::vector<LiveRegion> audibleOf(Sifting& sifting, const SfzControllers& controllers, bool unmuted) {
  sifting.keep([&](const SfzOpcodes& region) {
    return isAudible(region, controllers, unmuted) ? "" : "a volume to be turned up";
  });
  std::vector<LiveRegion> live(sifting.regions.size());
  std::ranges::transform(sifting.regions, live.begin(),
                         [unmuted](const SfzOpcodes* region) { return LiveRegion{region, unmuted}; });
  return live;
}

/// A player plays the others without them.
std::vector<Path> dropMissing(std::vector<LiveRegion>& regions,
                              const std::function<bool(const Path&)>& isMissing) {
  std::set<Path> missing;
  std::erase_if(regions, [&](const LiveRegion& region) {
    const Path sample = sampleOf(*region.opcodes);
    if (isMissing && isMissing(sample)) {
      missing.insert(sample);
    }
    return missing.contains(sample);
  });
  return {missing.begin(), missing.end()};
}

/// How the regions of the notes were chosen. Those of the release samples follow.
struct RegionChoice {
  std::optional<int> keySwitch{};
  std::optional<std::string> microphone{};
  bool unmuted = false;  ///< As for `gainOf`.
};

/// `sifting` is left with the regions of the notes that a player would play.
RegionChoice chooseRegions(Sifting& sifting, SfzRegions& file, const LibraryChoice& wanted,
                           SfzMapping& mapping) {
  sifting.keep(awaitedBy);
  RegionChoice choice{chooseArticulation(sifting.regions, file, wanted.articulation, mapping)};
  if (choice.keySwitch) {
    keepBehindSwitch(sifting.regions, *choice.keySwitch);
  }
  requireFewRegions(sifting.regions);
  file.controllers.dynamics = dynamicsControllerOf(sifting.regions, file.controllers);
  mapping.microphones = microphonesOf(cluesOfRegions(sifting.regions));
  if (const std::optional<Index> chosen = choiceAmong(mapping.microphones, wanted.microphone)) {
    keepMicrophone(sifting.regions, choice.microphone.emplace(mapping.microphones[*chosen]));
  }
  sifting.keep([&](const SfzOpcodes& region) { return awaitedControllerOf(region, file.controllers); });
  // Where the controllers leave nothing to hear, the maker expects them to be turned up.
  choice.unmuted = choice.microphone || std::ranges::none_of(sifting.regions, [&](const SfzOpcodes* region) {
                     return isAudible(*region, file.controllers, false);
                   });
  return choice;
}

/// The notes do without them if there are too many.
void readReleaseSamples(Sifting& sifting, const RegionChoice& choice, const SfzControllers& controllers,
                        const std::function<bool(const Path&)>& isMissing, SfzMapping& mapping) {
  sifting.keep(awaitedBy);
  if (choice.keySwitch) {
    keepBehindSwitch(sifting.regions, *choice.keySwitch);
  }
  try {
    requireFewRegions(sifting.regions);
    if (choice.microphone) {
      keepMicrophone(sifting.regions, *choice.microphone);
    }
    sifting.keep([&](const SfzOpcodes& region) { return awaitedControllerOf(region, controllers); });
    std::vector<LiveRegion> live = audibleOf(sifting, controllers, choice.unmuted);
    std::ranges::copy(dropMissing(live, isMissing), std::back_inserter(mapping.missing));
    std::ranges::transform(notesOfRegions(live, controllers), std::back_inserter(mapping.releaseSamples),
                           &HeardSfzNote::note);
  } catch (const std::invalid_argument& cause) {
    mapping.remarks.push_back(fmt::format("left out its release samples, since among them {}", cause.what()));
  }
}

void setStyle(SfzMapping& mapping, std::span<const HeardSfzNote> notes) {
  std::vector<Seconds> releases;
  std::vector<double> bends;
  for (const HeardSfzNote& heard : notes) {
    const SfzOpcodes& lead = *heard.regions.front();
    if (lead.word("loop_mode") == "one_shot") {
      releases.push_back(kLongestRelease);
    } else if (!lead.namesFrom("ampeg_release").empty()) {
      releases.push_back(
          std::clamp(lead.modulated("ampeg_release", heard.press), kShortestRelease, kLongestRelease));
    }
    if (const std::optional<Cents> bend = lead.number("bend_up")) {
      bends.push_back(std::min(std::abs(*bend) / 100, kWidestBendRange));
    }
  }
  // A few keys, such as a piano's undamped ones, may have their own.
  const auto typicalOf = [&](const std::vector<double>& values) {
    return 2 * values.size() >= notes.size() ? std::optional(median(values)) : std::nullopt;
  };
  mapping.release = typicalOf(releases);
  mapping.bendRange = typicalOf(bends);
}

void remarkOn(const Sifting& sifting, Index generators, SfzMapping& mapping) {
  std::vector<std::string> parts;
  parts.reserve(sifting.awaited.size() + 1);
  for (const auto& [what, count] : sifting.awaited) {
    parts.push_back(
        fmt::format("{} that wait{} for {}", counted(count, "region"), count == 1 ? "s" : "", what));
  }
  if (generators > 0) {
    parts.push_back(counted(generators, "region") + " with a generator in place of a sample");
  }
  if (!parts.empty()) {
    mapping.remarks.push_back("left out " + listed(parts));
  }
}

[[noreturn]] void refuseSilent(const SfzText& text, const SfzMapping& mapping) {
  if (!mapping.missing.empty()) {
    throw std::invalid_argument(
        fmt::format("none of its samples is there, such as {}", mapping.missing.front().string()));
  }
  if (mapping.files.empty() && !text.skipped.empty()) {
    throw std::invalid_argument(
        "not an SFZ file, or a damaged one: it has no region, and cannot be read on " + text.skipped.front());
  }
  throw std::invalid_argument("it has no region with a sample that a key plays" +
                              (mapping.remarks.empty() ? "" : "; it " + mapping.remarks.front()));
}

}  // namespace

SfzMapping parseSfz(std::string_view text, const SfzInclude& include, const LibraryChoice& choice,
                    const std::function<bool(const Path&)>& isMissing) {
  SfzText scanned = scanSfz(text, include);
  std::set<std::string> unreadable;
  SfzRegions file = regionsOfWords(scanned.words, unreadable);
  SfzMapping mapping;
  Sifting sifting;
  Regions releases;
  std::set<Path> samples;
  Index generators = 0;
  for (const SfzOpcodes& region : file.regions) {
    const Path sample = sampleOf(region);
    const std::string name = region.word("sample");
    generators += name.starts_with('*') && name != "*silence" ? 1 : 0;
    if (!sample.empty() && samples.insert(sample).second) {
      mapping.files.push_back(sample);
    }
    // It would sound on every key.
    const auto isUnreadable = [&](std::string_view edge) {
      return !region.text(edge).empty() && !region.number(edge);
    };
    if (!sample.empty() && region.number("end").value_or(0) >= 0 && !isUnreadable("lokey") &&
        !isUnreadable("hikey")) {
      (isReleaseSample(region) ? releases : sifting.regions).push_back(&region);
    }
  }

  const RegionChoice chosen = chooseRegions(sifting, file, choice, mapping);
  std::vector<LiveRegion> live = audibleOf(sifting, file.controllers, chosen.unmuted);
  mapping.missing = dropMissing(live, isMissing);
  const std::vector<HeardSfzNote> notes = notesOfRegions(live, file.controllers);
  sifting.regions = std::move(releases);
  if (notes.empty()) {
    sifting.keep([](const SfzOpcodes& /*region*/) { return "a release"; });
  }
  readReleaseSamples(sifting, chosen, file.controllers, isMissing, mapping);
  remarkOn(sifting, generators, mapping);
  if (notes.empty()) {
    refuseSilent(scanned, mapping);
  }
  std::ranges::transform(notes, std::back_inserter(mapping.notes), &HeardSfzNote::note);
  setStyle(mapping, notes);
  if (file.controllers.dynamics) {
    mapping.remarks.push_back(
        fmt::format("the velocity takes the place of controller {}, which sets its dynamics",
                    *file.controllers.dynamics));
  }
  std::vector<std::string> ignored = ignoredIn(live, notes, file.controllers);
  if (file.hasEffects) {
    ignored.emplace_back("effects");
  }
  if (!ignored.empty()) {
    mapping.remarks.push_back("ignored its " + listed(ignored, std::ssize(ignored)));
  }
  std::ranges::copy(unreadable, std::back_inserter(scanned.skipped));
  if (!scanned.skipped.empty()) {
    mapping.remarks.push_back("skipped " + listed(scanned.skipped, kMostSkippedNamed));
  }
  return mapping;
}

SfzMapping loadSfz(const Path& path, const LibraryChoice& choice) {
  std::map<Path, Path> found;
  const auto usable = [&, folder = folderOf(path)](const Path& name) {
    const auto [entry, fresh] = found.try_emplace(name);
    return entry->second = fresh ? foundInAnyCase(folder, name) : entry->second;
  };
  try {
    SfzMapping mapping = parseSfz(
        readFile(path, kLargestSfzBytes),
        [&](const Path& name) { return readFile(usable(name), kLargestSfzBytes); }, choice,
        [&](const Path& name) { return !isPresent(usable(name)); });
    std::ranges::transform(mapping.missing, mapping.missing.begin(), usable);
    for (std::vector<SfzNote>* notes : {&mapping.notes, &mapping.releaseSamples}) {
      for (SfzNote& note : *notes) {
        std::ranges::for_each(note.voices, [&](SampleVoice& voice) { voice.path = usable(voice.path); });
      }
    }
    std::ranges::for_each(mapping.files, usable);
    mapping.files.resize(found.size());
    std::ranges::transform(found, mapping.files.begin(), [](const auto& entry) { return entry.second; });
    return mapping;
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

}  // namespace wavematch

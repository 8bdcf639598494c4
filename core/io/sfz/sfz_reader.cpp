#include "core/io/sfz/sfz_reader.h"

#include <fmt/format.h>
#include <strings.h>

#include <charconv>
#include <map>

#include <set>
#include "core/io/sfz/sfz_text.h"
#include "core/model/instrument.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr std::uintmax_t kLargestSfzBytes = 64'000'000;
constexpr double kLatestSfzFrame = 4294967295;

/// From the widest. A header forgets its own opcodes and those of all narrower ones.
constexpr std::array<std::string_view, 5> kSfzScopes{"control", "global", "master", "group", "region"};

/// The opcodes in force.
class SfzOpcodes {
 public:
  void begin(std::string_view header) {
    scope_ = std::ranges::find(kSfzScopes, header) - kSfzScopes.begin();
    // A later <control> sets the path of the regions after it, and leaves the groups alone.
    for (std::size_t i = scope_; i > 0 && i < scopes_.size(); ++i) {
      scopes_.at(i).clear();
    }
  }

  bool inRegion() const { return scope_ + 1 == scopes_.size(); }

  void set(const SfzWord& word) {
    if (scope_ >= scopes_.size()) {
      return;
    }
    const auto* const old = std::ranges::find(kOldNames, word.name, &Alias::first);
    auto& scope = scopes_.at(scope_);
    scope[old == kOldNames.end() ? std::string_view(word.name) : old->second] = &word;
    if (word.name == "key") {
      scope["lokey"] = scope["hikey"] = scope["pitch_keycenter"] = &word;
    }
    if (word.name.starts_with("locc") || word.name.starts_with("on_locc")) {
      scope[kControlled] = &word;
    }
  }

  std::string text(std::string_view name) const {
    const SfzWord* word = find(name);
    return word != nullptr ? word->value.value_or("") : "";
  }

  /// A key may be given by its name.
  std::optional<double> number(std::string_view name, double low, double high) const {
    const std::string given = text(name);
    if (given.empty()) {
      return std::nullopt;
    }
    const std::string_view word = std::string_view(given).substr(0, given.find_first_of(" \t"));
    double value = 0;
    if (isNoteName(word)) {
      value = std::round(keyOfPitch(parsePitch(word).value_or(0)));
    } else if (const auto [end, error] = std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0),
                                                         word.data() + word.size(), value);
               error != std::errc() || !std::isfinite(value)) {
      throw std::invalid_argument(
          fmt::format("{} must be a number, on {}", find(name)->name, find(name)->place));
    }
    return std::clamp(value, low, high);
  }

  template <typename Integer>
  Integer whole(std::string_view name, double low, double high, Integer otherwise) const {
    return static_cast<Integer>(number(name, low, high).value_or(otherwise));
  }

  /// Whether it sounds only once a pedal or another controller has been moved.
  bool waitsForController() const {
    const SfzWord* word = find(kControlled);
    if (word == nullptr || word->name.starts_with("on_")) {
      return word != nullptr;
    }
    const std::string setting = "set_cc" + word->name.substr(std::string_view("locc").size());
    return whole(kControlled, 0, kHighestKey, 0) > whole(setting, 0, kHighestKey, 0);
  }

 private:
  using Alias = std::pair<std::string_view, std::string_view>;
  static constexpr std::array<Alias, 4> kOldNames{
      {{"loopmode", "loop_mode"}, {"loopstart", "loop_start"}, {"loopend", "loop_end"}, {"pitch", "tune"}}};
  static constexpr std::string_view kControlled = "locc";

  const SfzWord* find(std::string_view name) const {
    const SfzWord* narrowest = nullptr;
    for (const auto& scope : scopes_) {
      const auto found = scope.find(name);
      narrowest = found != scope.end() ? found->second : narrowest;
    }
    return narrowest;
  }

  std::array<std::map<std::string_view, const SfzWord*>, kSfzScopes.size()> scopes_;
  std::size_t scope_ = 1;
};

Placement placementOfRegion(const SfzOpcodes& opcodes) {
  constexpr int kMiddleC = 60;
  const auto shift = [&](std::string_view name, double most) {
    return opcodes.number(name, -most, most).value_or(0);
  };
  const int centre = opcodes.text("pitch_keycenter") == "sample"
                         ? opcodes.whole("lokey", 0, kHighestKey, kMiddleC)
                         : opcodes.whole("pitch_keycenter", 0, kHighestKey, kMiddleC);
  // A tune of up to a semitone corrects the sample, and names no other key.
  const double key = centre + shift("note_offset", kHighestKey) + 12 * shift("octave_offset", 10) -
                     shift("transpose", kHighestKey) - std::trunc(shift("tune", 9600) / 110);
  const int low = opcodes.whole("lovel", 1, kHighestVelocity, 1);
  return {static_cast<int>(std::clamp<double>(key, 0, kHighestKey)),
          {low, opcodes.whole("hivel", low, kHighestVelocity, kHighestVelocity)}};
}

Path sampleOf(const SfzOpcodes& opcodes) {
  return pathOfSfzText(opcodes.text("default_path") + opcodes.text("sample"));
}

SfzRegion regionOf(const SfzOpcodes& opcodes) {
  SfzRegion region{.sample = sampleOf(opcodes),
                   .placement = placementOfRegion(opcodes),
                   .volume = opcodes.number("volume", -kLargestNoteGain, kLargestNoteGain).value_or(0),
                   .turn = opcodes.whole("seq_position", 1, kMostInstrumentNotes, 1),
                   .offset = opcodes.whole<Frames>("offset", 0, kLatestSfzFrame, 0),
                   .loopStart = opcodes.whole<Frames>("loop_start", 0, kLatestSfzFrame, 0),
                   .loopEnd = opcodes.whole<Frames>("loop_end", 0, kLatestSfzFrame, -1) + 1};
  if (const auto last = opcodes.whole<Frames>("end", 0, kLatestSfzFrame, 0); last > 0) {
    region.end = last + 1;
  }
  if (const std::string mode = opcodes.text("loop_mode"); !mode.empty()) {
    region.loops = mode.starts_with("loop_");
  }
  return region;
}

/// `firstSwitch` is the key switch that counts as set where the file names no default.
bool soundsOnPress(const SfzOpcodes& opcodes, std::optional<double>& firstSwitch) {
  const std::optional<double> keySwitch = opcodes.number("sw_last", 0, kHighestKey);
  firstSwitch = firstSwitch ? firstSwitch : keySwitch;
  const std::optional<double> usual = opcodes.number("sw_default", 0, kHighestKey);
  const std::string trigger = opcodes.text("trigger");
  const std::string sample = opcodes.text("sample");
  return !sample.empty() && !sample.starts_with('*') &&
         (trigger.empty() || trigger == "attack" || trigger == "first") &&
         (!keySwitch || keySwitch == (usual ? usual : firstSwitch)) && !opcodes.waitsForController() &&
         opcodes.whole("hikey", -1, kHighestKey, kHighestKey) >= 0;
}

/// A file written on Windows may spell its folders and files in any case.
Path foundInAnyCase(const Path& folder, const Path& relative) {
  Path path = folder;
  for (const Path& part : relative) {
    std::error_code error;
    Path next = path / part;
    if (!std::filesystem::exists(next, error)) {
      for (std::filesystem::directory_iterator entry(path, error), end; !error && entry != end;
           entry.increment(error)) {
        next = ::strcasecmp(entry->path().filename().c_str(), part.c_str()) == 0 ? entry->path() : next;
      }
    }
    path = next;
  }
  return path.lexically_normal();
}

}  // namespace

SfzMapping parseSfz(std::string_view text, const SfzInclude& include) {
  std::vector<SfzWord> words = wordsOfSfz(text, include);
  words.push_back({"the end"});
  SfzMapping mapping;
  SfzOpcodes opcodes;
  std::optional<double> firstSwitch;
  for (const SfzWord& word : words) {
    if (word.value) {
      opcodes.set(word);
      continue;
    }
    if (opcodes.inRegion() && !soundsOnPress(opcodes, firstSwitch)) {
      ++mapping.othersLeftOut;
      if (const Path sample = sampleOf(opcodes);
          mapping.otherFiles.empty() || sample != mapping.otherFiles.back()) {
        mapping.otherFiles.push_back(sample);
      }
    } else if (opcodes.inRegion()) {
      // One sample may be given to several ranges of keys.
      if (SfzRegion region = regionOf(opcodes); std::ranges::count(mapping.regions, region) == 0) {
        mapping.regions.push_back(std::move(region));
      }
      mapping.release = mapping.release ? mapping.release
                                        : opcodes.number("ampeg_release", kShortestRelease, kLongestRelease);
    }
    if (std::ssize(mapping.regions) > kMostInstrumentNotes) {
      throw std::invalid_argument(
          fmt::format("it has more than the limit of {} regions", kMostInstrumentNotes));
    }
    opcodes.begin(word.name);
  }
  if (mapping.regions.empty()) {
    throw std::invalid_argument("it has no region with a sample that a key plays");
  }
  return mapping;
}

SfzMapping loadSfz(const Path& path) {
  const Path folder = folderOf(path);
  try {
    std::set<Path> others;
    SfzMapping mapping = parseSfz(readFile(path, kLargestSfzBytes), [&](const Path& name) {
      try {
        others.insert(name);
        return readFile(foundInAnyCase(folder, name), kLargestSfzBytes);
      } catch (const FileError& error) {
        throw std::invalid_argument(fmt::format("it includes {}", error.what()));
      }
    });
    for (SfzRegion& region : mapping.regions) {
      region.sample = foundInAnyCase(folder, region.sample);
    }
    others.insert(mapping.otherFiles.begin(), mapping.otherFiles.end());
    mapping.otherFiles.resize(others.size());
    std::ranges::transform(others, mapping.otherFiles.begin(),
                           [&](const Path& name) { return foundInAnyCase(folder, name); });
    return mapping;
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

}  // namespace wavematch

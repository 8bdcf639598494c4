#include <fmt/format.h>

#include "core/io/json_reader.h"
#include "core/io/project/file_names.h"
#include "core/io/project/point_lists.h"
#include "core/io/project/project.h"
#include "core/io/project/project_words.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

/// What the readers of a project's parts share.
struct ProjectSource {
  int version = 1;
  /// If there are any, the "points" of each curve is an index into them. See `cutOutPoints`.
  std::span<const std::vector<Point>> pointLists{};
};

std::vector<Point> readPoints(const Field& field, const ProjectSource& source) {
  if (source.pointLists.empty()) {
    return field.list([](const Field& item) { return item.pair<Point>(); });
  }
  const auto index = field.whole<std::size_t>();
  if (index >= source.pointLists.size()) {
    field.fail("must be a list");
  }
  return source.pointLists[index];
}

CurveShape readShape(const Field& field) {
  const auto* const found = std::ranges::find(kShapeNames, field.text());
  if (found == kShapeNames.end()) {
    field.fail(R"(must be "linear", "smooth" or "exponential")");
  }
  return static_cast<CurveShape>(found - kShapeNames.begin());
}

Curve readCurve(const Field& field, const ProjectSource& source) {
  std::vector<Point> points = readPoints(field["points"], source);
  if (const auto locked = field.find("locked")) {
    for (const Index index : locked->list([](const Field& item) { return item.whole<Index>(); })) {
      if (index >= std::ssize(points)) {
        locked->fail("names a point that does not exist");
      }
      points[index].locked = true;
    }
  }
  const auto shapeField = field.find("shape");
  const CurveShape shape = shapeField ? readShape(*shapeField) : CurveShape::Linear;
  try {
    return Curve(std::move(points), shape);
  } catch (const std::invalid_argument& cause) {
    field.fail(std::string("is not a curve: ") + cause.what());
  }
}

Harmonics readHarmonics(const Field& field) {
  return field.list([](const Field& item) { return item.pair<Harmonic>(); });
}

double readLikeness(const Field& band) {
  const auto likeness = band.find("likeness");
  return likeness ? likeness->number() : 1;
}

Cycle readCycle(const Field& field) {
  Cycle cycle{field["frequency"].number(), readHarmonics(field["harmonics"])};
  if (const auto source = field.find("source_time")) {
    cycle.sourceTime = std::clamp(source->number(), 0.0, kLongestSound);
  }
  return cycle;
}

bool readFlag(const Field& object, const std::string& key) {
  const auto flag = object.find(key);
  return flag && flag->truth();
}

CyclePoints readCyclePoints(const Field& field) {
  std::vector<CyclePoint> points = field.list([](const Field& item) {
    return CyclePoint{item["time"].number(), readHarmonics(item["harmonics"]), readFlag(item, "locked"),
                      readFlag(item, "recorded")};
  });
  try {
    return CyclePoints(std::move(points));
  } catch (const std::invalid_argument&) {
    field.fail("must be in order of time, and no two may have the same");
  }
}

NoiseFollows readFollows(const Field& field) {
  const auto* const found = std::ranges::find(kNoiseFollowsNames, field.text());
  if (found == kNoiseFollowsNames.end()) {
    field.fail(R"(must be "nothing", "key" or "pitch")");
  }
  return static_cast<NoiseFollows>(found - kNoiseFollowsNames.begin());
}

NoiseBand readNoiseBand(const Field& field, const ProjectSource& source) {
  NoiseBand band{field["low"].number(), field["high"].number(), readCurve(field["level"], source)};
  // To version 1 these keys are unknown, and it ignores them.
  if (source.version < 2) {
    return band;
  }
  if (const auto spectrum = field.find("spectrum")) {
    band.spectrum = spectrum->list([](const Field& item) { return item.number(); });
  }
  if (const auto follows = field.find("follows")) {
    band.follows = readFollows(*follows);
  }
  if (const auto speed = field.find("speed")) {
    band.speed = speed->number();
  }
  band.likeness = readLikeness(field);
  if (const auto pulse = source.version < 3 ? std::nullopt : field.find("pulse")) {
    band.pulse = pulse->list([](const Field& item) { return item.number(); });
  }
  return band;
}

Noise readNoise(const Field& field, const ProjectSource& source) {
  return {field["seed"].whole<std::uint32_t>(),
          field["bands"].list([&](const Field& item) { return readNoiseBand(item, source); })};
}

std::vector<Resonance> readResonances(const Field& field, const ProjectSource& source) {
  return field.list([&](const Field& item) {
    return Resonance{item["frequency"].number(), readCurve(item["level"], source),
                     readCurve(item["phase"], source)};
  });
}

Decibels readPartLevel(const Field& field) {
  return std::clamp(field.number(), -100.0, 100.0);
}

/// That of the project, or of its right channel.
Background readBackgroundIn(const Field& channel, const ProjectSource& source) {
  Background background;
  const auto field = source.version < 3 ? std::nullopt : channel.find("background");
  if (const auto rumble = field ? field->find("rumble") : std::nullopt) {
    background.rumble = readResonances(*rumble, source);
  }
  if (const auto hiss = field ? field->find("hiss") : std::nullopt) {
    background.hiss = readNoise(*hiss, source);
  }
  if (const auto level = field ? field->find("level_db") : std::nullopt) {
    background.level = readPartLevel(*level);
  }
  return background;
}

/// A gain or a turn.
double readTie(const Field& field, double lowest) {
  if (field.number() < lowest || field.number() > kLargestTie) {
    field.fail("is out of range");
  }
  return field.number();
}

Curve readRightLevel(const Field& item, const Curve& left, const ProjectSource& source) {
  const auto gain = item.find("gain");
  return gain ? withGain(left, readTie(*gain, 0)) : readCurve(item["level"], source);
}

PartialCurves readRightPartial(const Field& item, const PartialCurves& left, const ProjectSource& source) {
  const auto turn = item.find("turn");
  return {readRightLevel(item, left.level, source),
          turn ? withTurn(left.phase, readTie(*turn, -kLargestTie)) : readCurve(item["phase"], source)};
}

/// The list at `key`, with an item for each of `left`.
template <typename Item, typename Read>
std::vector<Item> readBeside(const std::vector<Item>& left, const Field& right, const std::string& key,
                             Read read) {
  if (left.empty() && !right.find(key)) {
    return {};
  }
  const std::vector<Field> fields = right[key].list([](const Field& item) { return item; });
  if (fields.size() != left.size()) {
    right[key].fail(fmt::format("must have as many items as the left channel has: {}", left.size()));
  }
  std::vector<Item> items(left.size());
  std::ranges::transform(fields, left, items.begin(), read);
  return items;
}

ChannelParts readRight(const Field& field, const ChannelParts& left, const ProjectSource& source) {
  const auto readPartial = [&](const Field& item, const PartialCurves& beside) {
    return readRightPartial(item, beside, source);
  };
  ChannelParts right{
      readHarmonics(field["harmonics"]), readBeside(left.overtones, field, "overtones", readPartial),
      readBeside(left.resonances, field, "resonances", readPartial),
      readBeside(left.noise, field, "noise",
                 [&](const Field& item, const ChannelNoise& beside) {
                   return ChannelNoise{readRightLevel(item, beside.level, source), readLikeness(item)};
                 }),
      left.cyclePoints};
  if (!left.cyclePoints.empty() && field.find("cycle_points")) {
    right.cyclePoints =
        CyclePoints(readBeside(left.cyclePoints.copyOfPoints(), field, "cycle_points",
                               [](const Field& item, const CyclePoint& beside) {
                                 return CyclePoint{beside.time, readHarmonics(item["harmonics"]),
                                                   beside.locked, readFlag(item, "recorded")};
                               }));
  }
  return right;
}

Channel readChannel(const Field& field, const Note& note) {
  if (!field.isText() && field.whole<int>() >= 1) {
    return field.whole<int>();
  }
  if (!field.isText() || (field.text() != "mix" && (field.text() != "both" || !isStereo(note)))) {
    field.fail(R"(must be "mix" or a number from 1, or "both" for a stereo note)");
  }
  return field.text() == "both" ? kBothChannels : std::nullopt;
}

RecordingLink readRecording(const Field& field, const Note& note, const Path& folder) {
  RecordingLink link{fileNamedIn(folder, nameIn(field, "path"))};
  if (const auto channel = field.find("channel")) {
    link.channel = readChannel(*channel, note);
  }
  if (const auto start = field.find("start_frame")) {
    link.startFrame = start->whole<Frames>();
  }
  if (const auto frames = field.find("frames")) {
    link.frames = frames->whole<Frames>();
  }
  return link;
}

Note readNote(const Field& root, const ProjectSource& source) {
  Note note;
  note.sampleRate = root["sample_rate"].whole<int>();
  note.frames = root["frames"].whole<Frames>();
  note.cycle = readCycle(root["cycle"]);
  if (const auto points = source.version < 3 ? std::nullopt : root.find("cycle_points")) {
    note.cyclePoints = readCyclePoints(*points);
  }
  if (const auto pitched = root.find("pitched")) {
    note.pitched = pitched->truth();
  }
  if (const auto key = root.find("key")) {
    note.namedKey = key->whole<std::uint8_t>();
  }
  if (const auto held = root.find("held")) {
    note.sustain.held = held->truth();
  }
  if (const auto loop = root.find("loop")) {
    note.sustain.loop = loop->pair<TimeRange>();
  }
  note.amplitude = readCurve(root["amplitude"], source);
  if (const auto lower = root.find("lower_amplitude")) {
    note.lowerAmplitude = readCurve(*lower, source);
  }
  note.frequency = readCurve(root["frequency"], source);
  if (const auto overtones = root.find("overtones")) {
    note.overtones = overtones->list([&](const Field& item) {
      return Overtone{item["harmonic"].whole<int>(), item["ratio"].number(), readCurve(item["level"], source),
                      readCurve(item["phase"], source)};
    });
  }
  if (const auto resonances = root.find("resonances")) {
    note.resonances = readResonances(*resonances, source);
  }
  if (const auto noise = root.find("noise")) {
    note.noise = readNoise(*noise, source);
  }
  note.background = readBackgroundIn(root, source);
  if (const auto levels = root.find("part_levels_db")) {
    const std::vector<Decibels> values = levels->list(readPartLevel);
    std::copy_n(values.begin(), std::min(values.size(), note.partLevels.size()), note.partLevels.begin());
  }
  validate(note);
  if (const auto right = source.version < 2 ? std::nullopt : root.find("right")) {
    note.right = readRight(*right, partsOf(note, Side::Left), source);
    note.right->background = readBackgroundIn(*right, source);
    validate(note);
  }
  return note;
}

Project readProject(std::string_view text, std::span<const std::vector<Point>> pointLists,
                    const Path& folder) {
  const nlohmann::json json = parseDocument(text, "wavematch", kProjectVersion, "Wavematch project");
  const Field root(json, "");
  Project project{readNote(root, {root["version"].whole<int>(), pointLists})};
  if (const auto recording = root.find("recording")) {
    project.recording = readRecording(*recording, project.note, folder);
    if (const auto fingerprint = root.find("recording_fingerprint")) {
      project.recording->fingerprint = fingerprint->list([](const Field& item) { return item.number(); });
    }
  }
  return project;
}

}  // namespace

Project parseProject(std::string_view text, const Path& folder) {
  const std::optional<CutProject> cut = cutOutPoints(text);
  try {
    return cut ? readProject(cut->frame, cut->pointLists, folder) : readProject(text, {}, folder);
  } catch (const std::invalid_argument&) {
    if (!cut) {
      throw;
    }
  }
  // Only the whole text gives a fault its right line.
  return readProject(text, {}, folder);
}

}  // namespace wavematch

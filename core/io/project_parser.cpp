#include <fmt/format.h>

#include "core/io/json_reader.h"
#include "core/io/project.h"
#include "core/io/project_words.h"

namespace wavematch {
namespace {

CurveShape readShape(const Field& field) {
  if (field.text() != "linear" && field.text() != "smooth") {
    field.fail(R"(must be "linear" or "smooth")");
  }
  return field.text() == "smooth" ? CurveShape::Smooth : CurveShape::Linear;
}

Curve readCurve(const Field& field) {
  std::vector<Point> points = field["points"].list([](const Field& item) { return item.pair<Point>(); });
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

Cycle readCycle(const Field& field) {
  Cycle cycle{field["frequency"].number(),
              field["harmonics"].list([](const Field& item) { return item.pair<Harmonic>(); })};
  if (const auto source = field.find("source_time")) {
    cycle.sourceTime = std::clamp(source->number(), 0.0, kLongestSound);
  }
  return cycle;
}

NoiseFollows readFollows(const Field& field) {
  const auto* const found = std::ranges::find(kNoiseFollowsNames, field.text());
  if (found == kNoiseFollowsNames.end()) {
    field.fail(R"(must be "nothing", "key" or "pitch")");
  }
  return static_cast<NoiseFollows>(found - kNoiseFollowsNames.begin());
}

NoiseBand readNoiseBand(const Field& field, int version) {
  NoiseBand band{field["low"].number(), field["high"].number(), readCurve(field["level"])};
  // To version 1 these keys are unknown, and it ignores them.
  if (version < 2) {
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
  return band;
}

RecordingLink readRecording(const Field& field, const Path& folder) {
  RecordingLink link{(folder / field["path"].text()).lexically_normal()};
  if (const auto channel = field.find("channel");
      channel && !(channel->isText() && channel->text() == "mix")) {
    if (channel->isText() || channel->whole<int>() < 1) {
      channel->fail(R"(must be "mix" or a number from 1)");
    }
    link.channel = channel->whole<int>();
  }
  if (const auto start = field.find("start_frame")) {
    link.startFrame = start->whole<Frames>();
  }
  return link;
}

Note readNote(const Field& root) {
  Note note;
  note.sampleRate = root["sample_rate"].whole<int>();
  note.frames = root["frames"].whole<Frames>();
  note.cycle = readCycle(root["cycle"]);
  if (const auto pitched = root.find("pitched")) {
    note.pitched = pitched->truth();
  }
  if (const auto key = root.find("key")) {
    note.namedKey = key->whole<std::uint8_t>();
  }
  note.amplitude = readCurve(root["amplitude"]);
  if (const auto lower = root.find("lower_amplitude")) {
    note.lowerAmplitude = readCurve(*lower);
  }
  note.frequency = readCurve(root["frequency"]);
  if (const auto overtones = root.find("overtones")) {
    note.overtones = overtones->list([](const Field& item) {
      return Overtone{item["harmonic"].whole<int>(), item["ratio"].number(), readCurve(item["level"]),
                      readCurve(item["phase"])};
    });
  }
  if (const auto resonances = root.find("resonances")) {
    note.resonances = resonances->list([](const Field& item) {
      return Resonance{item["frequency"].number(), readCurve(item["level"]), readCurve(item["phase"])};
    });
  }
  if (const auto noise = root.find("noise")) {
    const int version = root["version"].whole<int>();
    note.noise = {
        (*noise)["seed"].whole<std::uint32_t>(),
        (*noise)["bands"].list([version](const Field& item) { return readNoiseBand(item, version); })};
  }
  if (const auto levels = root.find("part_levels_db")) {
    const std::vector<Decibels> values =
        levels->list([](const Field& item) { return std::clamp(item.number(), -100.0, 100.0); });
    std::copy_n(values.begin(), std::min(values.size(), note.partLevels.size()), note.partLevels.begin());
  }
  validate(note);
  return note;
}

}  // namespace

Project parseProject(std::string_view text, const Path& folder) {
  const nlohmann::json json = parseDocument(text, "wavematch", kProjectVersion, "Wavematch project");
  const Field root(json, "");
  Project project{readNote(root)};
  if (const auto recording = root.find("recording")) {
    project.recording = readRecording(*recording, folder);
    if (const auto fingerprint = root.find("recording_fingerprint")) {
      project.recording->fingerprint = fingerprint->list([](const Field& item) { return item.number(); });
    }
  }
  return project;
}

}  // namespace wavematch

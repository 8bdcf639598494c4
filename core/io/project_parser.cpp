#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/io/project.h"

namespace wavematch {
namespace {

using Json = nlohmann::json;

constexpr int kDeepestNesting = 32;

/// A value of the file that knows its own place, so that an error can say where it is.
class Field {
 public:
  Field(const Json& value, std::string place) : value_(&value), place_(std::move(place)) {}

  [[noreturn]] void fail(std::string_view cause) const {
    throw std::invalid_argument(fmt::format("\"{}\" {}", place_, cause));
  }

  std::optional<Field> find(const std::string& key) const {
    if (!value_->is_object()) {
      fail("must be an object");
    }
    const auto found = value_->find(key);
    return found == value_->end() || found->is_null() ? std::nullopt
                                                      : std::optional(Field(*found, placeOf(key)));
  }

  Field operator[](const std::string& key) const {
    if (auto field = find(key)) {
      return *field;
    }
    Field(*value_, placeOf(key)).fail("is missing");
  }

  template <typename Read>
  auto list(Read read) const {
    if (!value_->is_array()) {
      fail("must be a list");
    }
    std::vector<decltype(read(*this))> items;
    for (const Json& item : *value_) {
      items.push_back(read(Field(item, fmt::format("{}[{}]", place_, items.size()))));
    }
    return items;
  }

  double number() const {
    if (!value_->is_number()) {
      fail("must be a number");
    }
    return value_->get<double>();
  }

  template <typename Integer>
  Integer whole() const {
    const double value = number();
    if (value != std::floor(value) || value < 0) {
      fail("must be a whole number, not under zero");
    }
    if (value > std::min<double>(std::numeric_limits<Integer>::max(), 1e15)) {
      fail("is too large");
    }
    return static_cast<Integer>(value);
  }

  template <typename Pair>
  Pair pair() const {
    if (!value_->is_array() || value_->size() != 2 || !value_->front().is_number() ||
        !value_->back().is_number()) {
      fail("must be a pair of numbers");
    }
    return {value_->front().get<double>(), value_->back().get<double>()};
  }

  bool isText() const { return value_->is_string(); }

  std::string text() const {
    if (!isText()) {
      fail("must be text");
    }
    return value_->get<std::string>();
  }

 private:
  std::string placeOf(const std::string& key) const { return place_.empty() ? key : place_ + "." + key; }

  const Json* value_;
  std::string place_;
};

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
    note.noise = {(*noise)["seed"].whole<std::uint32_t>(), (*noise)["bands"].list([](const Field& item) {
                    return NoiseBand{item["low"].number(), item["high"].number(), readCurve(item["level"])};
                  })};
  }
  if (const auto levels = root.find("part_levels_db")) {
    const std::vector<Decibels> values =
        levels->list([](const Field& item) { return std::clamp(item.number(), -100.0, 100.0); });
    std::copy_n(values.begin(), std::min(values.size(), note.partLevels.size()), note.partLevels.begin());
  }
  validate(note);
  return note;
}

Json parseJson(std::string_view text) {
  try {
    return Json::parse(text, [](int depth, Json::parse_event_t, Json&) {
      if (depth > kDeepestNesting) {
        throw std::invalid_argument("not a Wavematch project: it is nested too deeply");
      }
      return true;
    });
  } catch (const Json::parse_error& error) {
    const std::string_view before = text.substr(0, error.byte - 1);
    throw std::invalid_argument(fmt::format("not a Wavematch project, or a damaged one: bad JSON on line {}",
                                            1 + std::ranges::count(before, '\n')));
  } catch (const Json::out_of_range&) {
    throw std::invalid_argument("a number is too large");
  }
}

}  // namespace

Project parseProject(std::string_view text, const Path& folder) {
  const Json json = parseJson(text);
  if (!json.is_object() || !json.contains("format") || json["format"] != "wavematch") {
    throw std::invalid_argument("not a Wavematch project");
  }
  const Field root(json, "");
  const int version = root["version"].whole<int>();
  if (version > kProjectVersion) {
    throw std::invalid_argument(fmt::format(
        "saved by a newer Wavematch (format version {}; this one reads up to {})", version, kProjectVersion));
  }
  Project project{readNote(root)};
  if (const auto recording = root.find("recording")) {
    project.recording = readRecording(*recording, folder);
  }
  return project;
}

}  // namespace wavematch

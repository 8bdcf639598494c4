#include "core/io/project/instrument_file.h"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/io/json_reader.h"
#include "core/io/json_scanning.h"
#include "core/io/project/file_names.h"
#include "core/io/project/project.h"

namespace wavematch {
namespace {

constexpr std::string_view kInstrumentFormat = "wavematch-instrument";
constexpr int kDepthOfProjects = 4;  // In a note, in the list of notes, in the file's object.

/// An instrument's text with a number in the place of each project. So the projects can be read side by
/// side, and only a few are in memory as JSON at once.
struct CutInstrument {
  std::string frame{};
  std::vector<std::string_view> projects{};
};

CutInstrument cutOutProjects(std::string_view text) {
  CutInstrument cut;
  int depth = 0;
  std::size_t copied = 0;
  std::optional<std::size_t> start;
  forEachUnquoted(text, [&](char letter, std::size_t i) {
    if (letter == '{' || letter == '[') {
      start = ++depth == kDepthOfProjects && letter == '{' ? i : start;
    } else if ((letter == '}' || letter == ']') && depth-- == kDepthOfProjects && start) {
      const std::string_view project = text.substr(*start, i + 1 - *start);
      cut.frame.append(text.substr(copied, *start - copied)).append(std::to_string(cut.projects.size()));
      cut.projects.push_back(project);
      copied = i + 1;
      start.reset();
    }
  });
  if (depth > 0 && mentionsInstrument(text)) {
    throw std::invalid_argument("the instrument is damaged: it ends too early");
  }
  cut.frame.append(text.substr(copied));
  return cut;
}

double numberOr(const Field& object, const std::string& key, double otherwise) {
  const std::optional<Field> field = object.find(key);
  return field ? field->number() : otherwise;
}

/// Out of range it stays so, for `validate` to name.
int smallInteger(double value) {
  constexpr double kBeyondAnyKey = 1000;
  return static_cast<int>(std::lround(std::clamp(value, -kBeyondAnyKey, kBeyondAnyKey)));
}

PlacedNote readPlacedNote(const Field& field, const CutInstrument& cut, const Path& folder) {
  const Field place = field["project"];
  const auto index = place.whole<std::size_t>();
  if (index >= cut.projects.size()) {
    place.fail("must be an object");
  }
  Project project;
  try {
    project = parseProject(cut.projects[index], folder);
  } catch (const std::invalid_argument& cause) {
    place.fail(std::string("cannot be read: ") + cause.what());
  }
  const auto [low, high] = field["velocities"].pair<std::pair<double, double>>();
  return {std::make_shared<const Note>(std::move(project.note)),
          field.find("name") ? nameIn(field, "name") : "",
          {field["key"].whole<int>(), {smallInteger(low), smallInteger(high)}},
          numberOr(field, "gain_db", 0),
          smallInteger(numberOr(field, "key_offset", 0)),
          std::move(project.recording)};
}

std::string placedNoteText(const PlacedNote& placed, const Path& folder) {
  const auto& [key, velocities] = placed.placement;
  return fmt::format(
      R"({{{}, "key": {}, "velocities": [{}, {}], "gain_db": {}, "key_offset": {}, "project": {}}})",
      membersOfName("name", placed.name), key, velocities.low, velocities.high, placed.gain, placed.keyOffset,
      formatProject({*placed.note, placed.recording}, folder));
}

}  // namespace

std::string formatInstrument(const Instrument& instrument, const Path& folder) {
  std::vector<std::string> notes(instrument.notes.size());
  forEachInParallel(std::ssize(notes),
                    [&](Index i) { notes[i] = placedNoteText(instrument.notes[i], folder); });
  std::string text = fmt::format(
      "{{\n\"format\": \"{}\",\n\"version\": {},\n\"tuning\": {},\n\"bend_range\": {},\n\"release\": "
      "{},\n\"notes\": [",
      kInstrumentFormat, kInstrumentVersion, instrument.tuning, instrument.style.bendRange,
      instrument.style.release);
  constexpr std::size_t kRoomBetween = 8;
  text.reserve(std::transform_reduce(notes.begin(), notes.end(), text.size() + kRoomBetween, std::plus(),
                                     [](const std::string& note) { return note.size() + kRoomBetween; }));
  for (std::size_t i = 0; i < notes.size(); ++i) {
    text.append(i > 0 ? ",\n" : "\n").append(std::exchange(notes[i], {}));
  }
  text += "\n]}\n";
  return text;
}

Instrument parseInstrument(std::string_view text, const Path& folder) {
  const std::string converted = needsConverting(text) ? utf8Of(text) : "";
  const CutInstrument cut = cutOutProjects(needsConverting(text) ? converted : text);
  const nlohmann::json json =
      parseDocument(cut.frame, kInstrumentFormat, kInstrumentVersion, "Wavematch instrument");
  const Field root(json, "");
  const std::vector<Field> fields = root["notes"].list([](const Field& item) { return item; });
  if (std::ssize(fields) > kMostInstrumentNotes) {
    throw std::invalid_argument(
        fmt::format("it holds more than the limit of {} notes", kMostInstrumentNotes));
  }
  if (fields.size() > cut.projects.size()) {
    root["notes"].fail("must each hold a project");
  }
  const PlayingStyle usual;
  Instrument instrument{
      std::vector<PlacedNote>(fields.size()),
      numberOr(root, "tuning", kStandardTuning),
      {numberOr(root, "bend_range", usual.bendRange), numberOr(root, "release", usual.release)}};
  forEachInParallel(std::ssize(fields), [&](Index i) {
    throwIfCancelled();
    instrument.notes[i] = readPlacedNote(fields[i], cut, folder);
  });
  validate(instrument);
  return instrument;
}

bool mentionsInstrument(std::string_view text) {
  const std::string quoted = fmt::format("\"{}\"", kInstrumentFormat);
  return (needsConverting(text) ? utf8Of(text).find(quoted) : text.find(quoted)) != std::string::npos;
}

bool isInstrumentFile(const Path& path) {
  return hasExtension(path, kInstrumentExtension) || mentionsInstrument(startOfFile(path));
}

Instrument loadInstrument(const Path& path) {
  try {
    return parseInstrument(readFile(path, kLargestInstrumentBytes), folderOf(path));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

void saveInstrument(const Path& path, const Instrument& instrument) {
  try {
    validate(instrument);  // What could not be opened again must not replace what can.
    for (const PlacedNote& placed : instrument.notes) {
      validate(*placed.note);
    }
    InputFiles(recordingsOf(instrument)).refuseToOverwrite(path);
    const std::string text = formatInstrument(instrument, folderOf(path));
    if (text.size() > kLargestInstrumentBytes) {
      throw std::invalid_argument("it would be larger than the limit of 1 GB");
    }
    writeFileAtomically(path, text);
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, std::string("cannot save: ") + cause.what());
  }
}

}  // namespace wavematch

#include "core/io/project/instrument_file.h"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/io/json_reader.h"
#include "core/io/json_scanning.h"
#include "core/io/project/file_names.h"
#include "core/io/project/gzip.h"
#include "core/io/project/instrument_packing.h"
#include "core/io/project/project.h"
#include "core/io/project/rounded_note.h"
#include "core/model/release_samples.h"
#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr std::string_view kInstrumentFormat = "wavematch-instrument";
constexpr int kDepthOfProjects = 4;  // In a note, in the list of notes, in the file's object.
constexpr int kExactVersion = 1;
// Of a gzip file: room for a name and the code tables, which come before any content.
constexpr std::size_t kPackedBytesThatTellFormat = 4096;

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
  const std::optional<Field> doubtful = field.find("doubtful_pitch");
  return {std::make_shared<const Note>(std::move(project.note)),
          field.find("name") ? nameIn(field, "name") : "",
          {field["key"].whole<int>(), {smallInteger(low), smallInteger(high)}},
          numberOr(field, "gain_db", 0),
          smallInteger(numberOr(field, "key_offset", 0)),
          std::move(project.recording),
          newNoteId(),
          doubtful && doubtful->truth()};
}

std::string placedNoteText(const PlacedNote& placed, const Path& folder) {
  const auto& [key, velocities] = placed.placement;
  return fmt::format(
      R"({{{}, "key": {}, "velocities": [{}, {}], "gain_db": {}, "key_offset": {}, {}"project": {}}})",
      membersOfName("name", placed.name), key, velocities.low, velocities.high, placed.gain, placed.keyOffset,
      placed.doubtfulPitch ? R"("doubtful_pitch": true, )" : "",
      formatProject({*placed.note, placed.recording}, folder));
}

/// Without white space, but for the line breaks before keys and objects.
std::string compactJson(std::string_view text) {
  std::string compact;
  std::size_t copied = 0;
  forEachUnquoted(text, [&](char letter, std::size_t i) {
    if (letter != ' ' && letter != '\n') {
      return;
    }
    const std::size_t next = letter == '\n' ? text.find_first_not_of(' ', i + 1) : text.size();
    const bool stays = next < text.size() && (text[next] == '"' || text[next] == '{');
    compact += text.substr(copied, i + (stays ? 1 : 0) - copied);
    copied = i + 1;
  });
  return compact.append(text.substr(copied));
}

/// Of a note's compact text only the sound counts, which begins with the cycle. Its name and its recording's
/// path must not change how it is rounded.
bool packsSmall(std::string_view text) {
  constexpr std::size_t kMostPackedBytes = 64'000;
  text = text.substr(text.find("\n\"cycle\""));
  // Such text always shrinks to under half, and seldom to under a fifth. Only between those is it worth a
  // trial.
  return text.size() <= 2 * kMostPackedBytes ||
         (text.size() <= 5 * kMostPackedBytes && gzipped(text).size() <= kMostPackedBytes);
}

struct PackedNote {
  PlacedNote rounded;
  std::string text{};
};

PackedNote packedNoteOf(const PlacedNote& placed, const Path& folder) {
  const auto packedWith = [&](Rounding rounding) {
    PackedNote packed{placed};
    packed.rounded.note = std::make_shared<const Note>(roundedNote(*placed.note, rounding));
    packed.text = compactJson(placedNoteText(packed.rounded, folder));
    return packed;
  };
  PackedNote fine = packedWith(Rounding::Fine);
  return packsSmall(fine.text) ? std::move(fine) : packedWith(Rounding::Coarse);
}

/// What is switched off is left out.
std::string styleText(const PlayingStyle& style) {
  const PlayingStyle usual;
  std::string text = fmt::format("\"bend_range\": {},\n\"release\": {},\n", style.bendRange, style.release);
  text += style.legato ? "\"legato\": true,\n" : "";
  text += style.glide != usual.glide ? fmt::format("\"glide\": {},\n", style.glide) : "";
  text += style.ending == Ending::Recorded ? "\"ending\": \"recorded\",\n" : "";
  text += style.variety != usual.variety ? fmt::format("\"variety\": {},\n", style.variety) : "";
  return text;
}

PlayingStyle readStyle(const Field& root) {
  const PlayingStyle usual;
  const std::optional<Field> legato = root.find("legato");
  const std::optional<Field> ending = root.find("ending");
  if (ending && ending->text() != "fade" && ending->text() != "recorded") {
    ending->fail(R"(must be "fade" or "recorded")");
  }
  return {.bendRange = numberOr(root, "bend_range", usual.bendRange),
          .release = numberOr(root, "release", usual.release),
          .legato = legato && legato->truth(),
          .glide = numberOr(root, "glide", usual.glide),
          .ending = ending && ending->text() == "recorded" ? Ending::Recorded : Ending::Fade,
          .variety = numberOr(root, "variety", usual.variety)};
}

template <typename NoteText>
std::string instrumentText(const Instrument& instrument, int version, NoteText noteText) {
  const std::vector<const PlacedNote*> all = notesAndReleaseSamplesOf(instrument);
  std::vector<std::string> notes(all.size());
  forEachInParallel(std::ssize(notes), [&](Index i) { notes[i] = noteText(*all[i]); });
  std::string text = fmt::format("{{\n\"format\": \"{}\",\n\"version\": {},\n\"tuning\": {},\n{}\"notes\": [",
                                 kInstrumentFormat, version, instrument.tuning, styleText(instrument.style));
  constexpr std::size_t kRoomBetween = 32;
  text.reserve(std::transform_reduce(notes.begin(), notes.end(), text.size() + kRoomBetween, std::plus(),
                                     [](const std::string& note) { return note.size() + kRoomBetween; }));
  for (std::size_t i = 0; i < notes.size(); ++i) {
    const std::string_view gap = i > 0 ? ",\n" : "\n";
    text.append(i == instrument.notes.size() ? "\n],\n\"release_samples\": [\n" : gap)
        .append(std::exchange(notes[i], {}));
  }
  text += "\n]}\n";
  return text;
}

std::vector<PlacedNote> readPlacedNotes(const Field& list, std::string_view kind, const CutInstrument& cut,
                                        const Path& folder) {
  const std::vector<Field> fields = list.list([](const Field& item) { return item; });
  if (std::ssize(fields) > kMostInstrumentNotes) {
    throw std::invalid_argument(
        fmt::format("it holds more than the limit of {} {}", kMostInstrumentNotes, kind));
  }
  if (fields.size() > cut.projects.size()) {
    list.fail("must each hold a project");
  }
  std::vector<PlacedNote> notes(fields.size());
  forEachInParallel(std::ssize(fields), [&](Index i) {
    throwIfCancelled();
    notes[i] = readPlacedNote(fields[i], cut, folder);
  });
  return notes;
}

Instrument parseInstrumentText(std::string_view text, const Path& folder) {
  const std::string converted = needsConverting(text) ? utf8Of(text) : "";
  const CutInstrument cut = cutOutProjects(needsConverting(text) ? converted : text);
  const nlohmann::json json =
      parseDocument(cut.frame, kInstrumentFormat, kInstrumentVersion, "Wavematch instrument");
  const Field root(json, "");
  Instrument instrument{.tuning = numberOr(root, "tuning", kStandardTuning), .style = readStyle(root)};
  instrument.notes = readPlacedNotes(root["notes"], "notes", cut, folder);
  if (const std::optional<Field> releases = root.find("release_samples")) {
    instrument.releaseSamples = readPlacedNotes(*releases, "release samples", cut, folder);
  }
  validate(instrument);
  return instrument;
}

/// Enough of a file for `mentionsInstrument`.
std::string tellingStartOf(const Path& path) {
  std::string start = startOfFile(path);
  if (isGzip(start)) {
    start.resize(kPackedBytesThatTellFormat);
    start.resize(openToRead(path).read(start.data(), std::ssize(start)).gcount());
  }
  return start;
}

}  // namespace

std::string formatInstrument(const Instrument& instrument, const Path& folder) {
  return instrumentText(instrument, kExactVersion,
                        [&](const PlacedNote& placed) { return placedNoteText(placed, folder); });
}

std::string packInstrument(const Instrument& instrument, const Path& folder) {
  const std::string text = instrumentText(instrument, kInstrumentVersion, [&](const PlacedNote& placed) {
    return packedNoteOf(placed, folder).text;
  });
  if (text.size() > kLargestUnpackedBytes) {
    throw std::invalid_argument(fmt::format("unpacked, it would be larger than the limit of {} MB",
                                            kLargestUnpackedBytes / 1'000'000));
  }
  return gzipped(text);
}

Instrument roundedInstrument(Instrument instrument) {
  for (PlacedNote* placed : notesAndReleaseSamplesOf(instrument)) {
    placed->note = packedNoteOf({placed->note}, {}).rounded.note;
  }
  return instrument;
}

Instrument parseInstrument(std::string_view text, const Path& folder) {
  return isGzip(text) ? parseInstrumentText(gunzipped(text, kLargestUnpackedBytes), folder)
                      : parseInstrumentText(text, folder);
}

bool mentionsInstrument(std::string_view text) {
  const std::string start = isGzip(text) ? startOfGzip(text, kBytesThatTellFormat) : "";
  text = isGzip(text) ? start : text;
  const std::string quoted = fmt::format("\"{}\"", kInstrumentFormat);
  return (needsConverting(text) ? utf8Of(text).find(quoted) : text.find(quoted)) != std::string::npos;
}

bool isInstrumentFile(const Path& path) {
  return hasExtension(path, kInstrumentExtension) || mentionsInstrument(tellingStartOf(path));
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
    for (const PlacedNote* placed : notesAndReleaseSamplesOf(instrument)) {
      validate(*placed->note);
    }
    InputFiles(recordingsOf(instrument)).refuseToOverwrite(path);
    writeFileAtomically(path, packInstrument(instrument, folderOf(path)));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, std::string("cannot save: ") + cause.what());
  }
}

}  // namespace wavematch

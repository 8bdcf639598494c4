#include "core/io/project/instrument_copy.h"

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/io/json_reader.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "core/model/release_samples.h"
#include "core/system/disk.h"
#include "core/system/disk_changes.h"

// The index holds the names of the notes' files, and the text of the instrument with a blank for each note.
namespace wavematch {
namespace {

constexpr std::string_view kCopyFormat = "wavematch-copy";

std::shared_ptr<const Note> blankNote() {
  Note blank;
  blank.frames = 1;
  return std::make_shared<const Note>(blank);
}

}  // namespace

Path notesFolderOf(const Path& index) {
  return Path(index).replace_extension(".notes");
}

const InstrumentCopy::WrittenNote& InstrumentCopy::written(const PlacedNote& placed, const Path& folder) {
  const auto found = std::ranges::find_if(written_, [&](const WrittenNote& own) {
    return own.note == placed.note && own.recording == placed.recording;
  });
  if (found != written_.end()) {
    return *found;
  }
  throwIfCancelled();
  const std::string file = std::to_string(++serial_).append(kProjectExtension);
  saveProject(folder / file, {*placed.note, placed.recording});
  return written_.emplace_back(WrittenNote{placed.note, placed.recording, file});
}

void InstrumentCopy::save(const Path& index, const Instrument& instrument) {
  const Path folder = notesFolderOf(index);
  makeFolder(folder);

  std::erase_if(written_, [&](const WrittenNote& own) { return !isPresent(folder / own.file); });
  Instrument blanks = instrument;
  const std::shared_ptr<const Note> blank = blankNote();
  std::vector<std::string> files;
  for (PlacedNote* placed : notesAndReleaseSamplesOf(blanks)) {
    files.push_back(written(*placed, folder).file);
    placed->note = blank;
    placed->recording.reset();
  }
  writeFileAtomically(index, fmt::format(R"({{"format": "{}", "version": 1, "files": {}, "instrument": {}}})",
                                         kCopyFormat, nlohmann::json(files).dump(),
                                         nlohmann::json(formatInstrument(blanks, folder)).dump()));
  std::erase_if(written_, [&](const WrittenNote& own) {
    return std::ranges::count(files, own.file) == 0 && !removeFile(folder / own.file);
  });
}

Instrument loadInstrumentCopy(const Path& index) {
  if (startOfFile(index).find(kCopyFormat) == std::string::npos) {
    return loadInstrument(index);
  }
  try {
    const nlohmann::json json =
        parseDocument(readFile(index, kLargestInstrumentBytes), kCopyFormat, 1, "copy of an instrument");
    const Field root(json, "");
    const std::vector<std::string> files = root["files"].list([](const Field& file) { return file.text(); });
    Instrument instrument = parseInstrument(root["instrument"].text(), notesFolderOf(index));
    const std::vector<PlacedNote*> all = notesAndReleaseSamplesOf(instrument);
    if (files.size() != all.size()) {
      root["files"].fail("must name one for each note");
    }
    forEachInParallel(std::ssize(files), [&](Index i) {
      Project project = loadProject(notesFolderOf(index) / files[i]);
      all[i]->note = std::make_shared<const Note>(std::move(project.note));
      all[i]->recording = std::move(project.recording);
    });
    return instrument;
  } catch (const std::invalid_argument& cause) {
    throw FileError(index, cause.what());
  }
}

}  // namespace wavematch

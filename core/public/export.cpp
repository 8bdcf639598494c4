#include <wavematch/export.h>

#include "core/public/checks.h"
#include "core/workflow/instruments/instrument_export.h"

namespace wavematch {

namespace {

std::vector<Path> writeExport(const std::vector<OutputFile>& files, const std::vector<Path>& recordings) {
  writeFiles(files, InputFiles(recordings));
  std::vector<Path> paths(files.size());
  std::ranges::transform(files, paths.begin(), &OutputFile::path);
  return paths;
}

}  // namespace

std::vector<Path> exportProject(const Project& project, ExportKind kind, const Path& path) {
  validate(project.note);
  requireArgument(project.note.frames > 0, "the note has no length");
  return writeExport(
      exportOf(project.note, kind, path, {.format = usualFormatOf(kind), .start = project.start()}),
      {project.recording ? project.recording->path : Path()});
}

std::vector<Path> exportInstrument(const Instrument& instrument, const Path& path) {
  requirePlayable(instrument);
  Progress unwatched;
  return writeExport(sfzOf(instrument, path, {}, unwatched), recordingsOf(instrument));
}

}  // namespace wavematch

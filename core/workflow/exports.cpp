#include "core/workflow/exports.h"

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/instrument/placing.h"
#include "core/io/exports/curve_csv.h"
#include "core/io/exports/synth_formats.h"
#include "core/io/exports/track_formats.h"
#include "core/model/folding.h"
#include "core/synth/wavetable.h"
#include "core/workflow/instruments/instrument_export.h"

namespace wavematch {
namespace {

Signal cycleOf(const Note& note, Index length) {
  Signal cycle{periodOf(foldedNote(note).cycle.harmonics, length), note.sampleRate};
  amplify(cycle.samples, 1 / std::max(1.0F, peakOf(cycle.samples)));
  return cycle;
}

std::vector<OutputFile> curveFilesOf(const Note& note, const Path& path, Seconds step, Seconds start) {
  const auto beside = [&](const char* ending) {
    return path.parent_path() / (path.stem().string() + ending);
  };
  std::vector<Point> pitches;
  for (Index i = 0; i * step <= note.duration(); ++i) {
    pitches.push_back({i * step, note.pitchAt(i * step)});
  }
  std::string pitchText = csvOf(pitches, start);
  std::vector<OutputFile> files{{path, csvOf(note.amplitude, note.duration(), step, start)},
                                {beside("-pitch.csv"), pitchText.insert(pitchText.find('\n'), " (Hz)")}};
  if (note.lowerAmplitude) {
    files.push_back({beside("-lower.csv"), csvOf(*note.lowerAmplitude, note.duration(), step, start)});
  }
  return files;
}

}  // namespace

std::string_view extensionOf(ExportKind kind) {
  return std::array{".wav", ".wav", ".wt", ".sfz", ".sdif", ".txt", ".csv"}.at(
      static_cast<std::size_t>(kind));
}

SampleFormat usualFormatOf(ExportKind kind) {
  return kind == ExportKind::Cycle ? SampleFormat::Float : SampleFormat::Pcm24;
}

void validate(const ExportOptions& options, ExportKind kind) {
  const bool table = kind == ExportKind::Wavetable || kind == ExportKind::Wt;
  if (table && !isFrameLength(options.length)) {
    throw std::invalid_argument("a wavetable's frame length must be a power of two from 4 to 4096");
  }
  if (table && (options.frames < 1 || options.frames > (kind == ExportKind::Wt ? 512 : 256))) {
    throw std::invalid_argument("a wavetable holds from 1 to 256 frames, and a .wt file up to 512");
  }
  if (options.length < 3 || options.step <= 0) {
    throw std::invalid_argument("a cycle needs three samples, and the step must be above zero");
  }
}

std::vector<OutputFile> exportOf(const Note& note, ExportKind kind, const Path& path,
                                 const ExportOptions& options) {
  validate(options, kind);
  switch (kind) {
    case ExportKind::Cycle:
      return {{path, cycleWavOf(cycleOf(note, options.length), options.format)}};
    case ExportKind::Wavetable:
      return {{path, wavetableWavOf(wavetableOf(note, options.frames, options.length), options.length,
                                    options.format)}};
    case ExportKind::Wt:
      return {{path, wtOf(wavetableOf(note, options.frames, options.length), options.length)}};
    case ExportKind::Sfz:
      return instrumentOf({note}, path, options.format);
    case ExportKind::Sdif:
      return {{path, sdifOf(tracksOf(note, options.step))}};
    case ExportKind::Spear:
      return {{path, spearTextOf(tracksOf(note, options.step))}};
    case ExportKind::Curves:
      break;
  }
  return curveFilesOf(note, path, options.step, options.start);
}

std::vector<OutputFile> instrumentOf(const std::vector<Note>& notes, const Path& path, SampleFormat format) {
  std::vector<UnplacedNote> unplaced(notes.size());
  forEachInParallel(std::ssize(notes), [&](Index i) {
    unplaced[i].placed.note = std::make_shared<const Note>(notes[i]);
    unplaced[i].traits = traitsOf(notes[i]);
  });
  const Hertz tuning = tuningOf(unplaced);
  Progress progress(CancellationScope::watched());
  return sfzOf(placeNotes(std::move(unplaced), tuning), path, {format}, progress);
}

}  // namespace wavematch

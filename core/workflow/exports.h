#pragma once

#include "core/io/audio/wav_writer.h"
#include "core/model/note.h"

namespace wavematch {

enum class ExportKind : std::uint8_t { Cycle, Wavetable, Wt, Sfz, Sdif, Spear, Curves };

struct ExportOptions {
  Index length = 2048;                        ///< Of a cycle or a wavetable's frame, in samples.
  Index frames = 64;                          ///< Of a wavetable.
  Seconds step = 0.005;                       ///< Between the points of partials and curves.
  SampleFormat format = SampleFormat::Pcm24;  ///< Of a cycle and of an instrument's samples.
  Seconds start = 0;  ///< Of the note in its recording's file, for the times of curves.
};

/// With its dot.
std::string_view extensionOf(ExportKind kind);
/// What the programs that read this kind all take.
SampleFormat usualFormatOf(ExportKind kind);
/// Throws std::invalid_argument unless the programs that read this kind take these options.
void validate(const ExportOptions& options, ExportKind kind);

/// The files of one note at `path`. For curves that holds the amplitude, and the others lie beside it.
/// Throws std::invalid_argument.
std::vector<OutputFile> exportOf(const Note& note, ExportKind kind, const Path& path,
                                 const ExportOptions& options);
/// One SFZ instrument of several notes, placed by their sound alone.
std::vector<OutputFile> instrumentOf(const std::vector<Note>& notes, const Path& path, SampleFormat format);

}  // namespace wavematch

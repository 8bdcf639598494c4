#pragma once

#include <QStringList>

#include "ui/document/document.h"

/// Reading and analysing files for the document. These are slow, and run in a Job.
namespace wavematch::ui {

struct Loaded {
  EditState state;
  Path projectPath{};  ///< Empty for a recording.
  QStringList warnings{};
  QString recordingProblem{};  ///< Why a project's recording is absent.
};

/// A project, or a recording with an optional single-cycle file. Throws FileError.
Loaded loadFile(const Path& path, const Path& cycleFile = {});

/// A new note from `times` of a recording. Throws FileError.
Loaded loadPart(const Path& path, Channel channel, TimeRange times);

/// The state with the recording at `path`. Throws FileError.
Loaded withRecordingAt(EditState state, const Path& path);

/// The state at `ratio` times its pitch, with the recording followed at that pitch.
EditState withPitchCorrected(EditState state, double ratio);

}  // namespace wavematch::ui

#pragma once

#include "core/io/project/project.h"
#include "core/model/instrument.h"
#include "core/workflow/exports.h"

/// Files for other programs, as `wavematch-cli export` writes them. Each function returns the paths that it
/// wrote. It writes all of them or none, and never replaces a recording.
namespace wavematch {

/// A cycle, a wavetable, an SFZ of one note, partials or curves, with the usual options of that kind.
std::vector<Path> exportProject(const Project& project, ExportKind kind, const Path& path);

/// An SFZ file at `path`, with its samples in a folder beside it.
std::vector<Path> exportInstrument(const Instrument& instrument, const Path& path);

}  // namespace wavematch

#pragma once

#include "core/workflow/instruments/instrument_sources.h"

/// What was understood of a library, for its user.
namespace wavematch {

/// What is not known before a note is heard is missing. Dynamics and takes count from 1.
struct SourceRow {
  std::optional<int> key{};
  std::optional<Index> dynamic{};
  std::optional<Index> take{};
  std::vector<Path> files{};
};

/// All that sound in it.
std::vector<Path> filesOf(const NoteSource& source);

/// From the lowest key, and from the softest dynamic.
std::vector<SourceRow> rowsOf(const NoteSources& sources);

/// A few sentences: its keys, dynamics and takes, what is mixed, and what is left out.
std::vector<std::string> summaryOf(const NoteSources& sources);

}  // namespace wavematch

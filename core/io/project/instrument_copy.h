#pragma once

#include "core/io/files.h"
#include "core/model/instrument.h"

/// A copy of an instrument that is kept up while it is edited. Each note is a project in a folder beside an
/// index, so an edit costs one note and not all. It is for recovery only. Each function throws FileError.
namespace wavematch {

class InstrumentCopy {
 public:
  /// Writes the notes that the folder lacks, replaces the index in one step, and removes the notes that are
  /// no longer needed. If it is cancelled, the next call goes on from there.
  void save(const Path& index, const Instrument& instrument);

 private:
  struct WrittenNote {
    std::shared_ptr<const Note> note;
    std::optional<RecordingLink> recording;
    std::string file;
  };

  const WrittenNote& written(const PlacedNote& placed, const Path& folder);

  std::vector<WrittenNote> written_;
  std::uint64_t serial_ = 0;
};

Path notesFolderOf(const Path& index);

/// It also takes an ordinary instrument file, as version 0.1 left behind.
Instrument loadInstrumentCopy(const Path& index);

}  // namespace wavematch

#pragma once

#include <map>

#include "core/instrument/evenness.h"
#include "ui/controllers/messages.h"
#include "ui/document/instrument_document.h"

namespace wavematch::ui {

/// Measures an instrument's notes in the background, and compares each with its neighbours.
class InstrumentSurvey : public QObject {
  Q_OBJECT

 public:
  InstrumentSurvey(InstrumentDocument& document, Messages& messages);

  /// While it is not, no note stands out.
  bool isFresh() const { return !job_.running(); }
  /// Null until the note has been measured.
  const NoteTraits* traitsOf(const PlacedNote& placed) const;
  Unevenness unevennessOf(Index index) const {
    return index < std::ssize(unevenness_) ? unevenness_[index] : Unevenness();
  }
  Index standingOut() const;
  /// As one undo step.
  void evenOut();

 signals:
  void changed();

 private:
  using TraitsOfNotes = std::map<std::shared_ptr<const Note>, NoteTraits>;

  void survey();

  InstrumentDocument* document_;
  TraitsOfNotes traits_;
  std::vector<Unevenness> unevenness_;
  Job job_;
};

}  // namespace wavematch::ui

#pragma once

#include <QObject>
#include <optional>

#include "core/workflow/partials/partial_editing.h"
#include "core/workflow/partials/partial_survey.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// Knows which partials are picked and over what time, and changes them.
class PartialController : public QObject {
  Q_OBJECT

 public:
  /// How far the pick has been changed since it was made.
  struct Settings {
    Decibels level = 0;
    Cents interval = 0;

    bool operator==(const Settings&) const = default;
  };
  static constexpr Settings kLowest{-60, -1200};
  static constexpr Settings kHighest{24, 1200};

  explicit PartialController(Document& document);

  /// Of the open note.
  const PartialSurvey& survey() const;

  const PartialPick& pick() const { return pick_; }
  bool hasPick() const { return !pick_.keys.empty(); }
  /// Whether none of the pick is a mere harmonic of the cycle.
  bool isListed() const;
  void setPick(PartialPick pick);
  void pickOne(PartialId partial);
  /// The next higher or lower partial, over the same time.
  void pickNext(int direction);
  /// The one partial that the overtones lane shows: the loudest of the pick, else the note's first.
  std::optional<PartialId> lead() const;

  /// Muting is for whole overtones and resonances. With no pick, this and the solo act on the lead.
  bool canMute() const { return lead() && pick_.times.empty() && isListed(); }
  bool isMuted() const;
  void setMuted(bool muted);
  bool isSolo() const { return !document_->mix().soloPartials.empty(); }
  void setSolo(bool solo);

  const Settings& settings() const { return settings_; }
  /// All calls up to one that is not `held` are one undo step.
  void change(Settings wanted, bool held);
  bool isChanging() const { return gesture_ != 0 && gesture_ == document_->gesture(); }
  /// One undo step.
  void changeBy(Settings step);
  void remove();

  void tuneLeadResonance(Hertz frequency);
  void removeLeadResonance();

 signals:
  void pickChanged();
  /// The pick, its settings, or how it is heard.
  void changed();
  /// The user has stepped to a partial, so a lane that shows it should be in sight.
  void wanted();

 private:
  struct Step {
    Settings settings;
    Note note;
  };

  void followNote();
  void startFromNote();
  void pickLeadIfNone();
  std::optional<Side> editedSide() const;
  /// Switches on the layers that the pick is in, so that its change is heard.
  void unmuteLayers();

  Document* document_;
  mutable std::optional<PartialSurvey> survey_;
  PartialPick pick_;
  std::optional<PartialKey> lead_;
  Settings settings_;
  Note start_;               ///< What the settings act on.
  Note result_;              ///< What they make of it.
  std::vector<Step> steps_;  ///< Of this pick, so that Undo and Redo bring its settings back.
  std::uint64_t gesture_ = 0;
  QString gestureName_;
};

}  // namespace wavematch::ui

#pragma once

#include "core/workflow/instruments/instrument_adjusting.h"
#include "ui/controllers/adjuster.h"
#include "ui/controllers/note_trial.h"
#include "ui/controllers/task_queue.h"

namespace wavematch::ui {

/// The controls of Adjust for an instrument's selected notes, or for all while none is selected.
///
/// It remembers what each adjusted note was made from, and how. Notes that were adjusted alike start from
/// there again, so moving a control back loses nothing. While a slider is held, only the keys get the result.
class InstrumentAdjuster : public Adjuster {
 public:
  InstrumentAdjuster(InstrumentDocument& document, TaskQueue& tasks, Keyboard& keyboard, NoteTrial& trial,
                     Messages& messages);

  const NoteIndices& notes() const { return notes_; }
  bool actsOnAll() const { return notes_.size() == document_->instrument().notes.size(); }
  /// The one among them that the readings are of. Null if there are none.
  const PlacedNote* measuredNote() const;

  const InstrumentAdjustments& allSettings() const { return slide_ ? *slide_ : basis_.settings; }
  void changeAll(const QString& name, InstrumentAdjustments wanted, bool held);
  /// In each note. The controls start again for another range, and follow other fades.
  void mark(TimeRange range, Fades fades);

  Adjustments settings() const override { return allSettings().each; }
  bool isNeutral() const override { return allSettings().isNeutral(); }
  void change(const QString& name, Adjustments wanted, bool held) override;
  void reset() override;
  bool hasOvertones() const override;
  bool hasWidth() const override;
  void setWatched(bool watched) override;
  const std::optional<Readings>& readings() const override { return readings_; }
  void readSecondSound(const Path& path, Job& job, SecondSoundRead done) override;

  /// Whether an adjustment that was asked for is not in the instrument yet.
  bool pending() const { return !requests_.empty(); }
  /// Shows the progress until none is pending. Returns false if the user gives up waiting.
  bool finish(QWidget& window);

  bool busy() const { return !requests_.empty() || previewing_.running() || measuring_.running(); }

 private:
  struct Origin {
    PlacedNote start;
    Decibels gain = 0;  ///< As it was adjusted. The user may have changed it since.
    std::shared_ptr<const InstrumentAdjustments> settings;
  };

  /// Where the controls stand for some notes.
  struct Basis {
    InstrumentAdjustments settings{};
    bool afresh = false;  ///< They were not adjusted alike, so they start from what they now are.
  };

  struct Outcome {
    Instrument start;
    NoteIndices notes;
    InstrumentAdjustments settings;
    Instrument result{};
  };

  /// Its task owns it, so it is gone once that is cancelled.
  struct Request {
    QString name;
    std::set<NoteId> notes;
    Basis wanted;
    Job* job = nullptr;  ///< Once its turn has come.
    /// The names and settings that it has overtaken, for Undo.
    std::vector<std::pair<QString, InstrumentAdjustments>> overtaken{};
  };

  InstrumentAdjustments neutralSettings() const { return {.each = {.range = range_, .fades = fades_}}; }
  std::optional<Index> measuredIndex() const;
  /// Null if the note was not adjusted in that range.
  const Origin* originOf(const PlacedNote& placed, TimeRange range) const;
  /// With the requests that are still to be done.
  InstrumentAdjustments settingsOf(const PlacedNote& placed) const;
  void start(Job& job, NoteIndices notes, const Basis& wanted, std::function<void(Outcome)> done) const;
  void tellOfHeldNotes(const InstrumentAdjustments& wanted);
  void continuePreview();
  void request(const QString& name, InstrumentAdjustments wanted);
  /// Null if none is pending.
  std::shared_ptr<Request> lastRequest() const { return pending() ? requests_.back().lock() : nullptr; }
  void undoLastRequest();
  void run(const std::shared_ptr<Request>& request);
  void commit(const QString& name, const Outcome& outcome);
  void refresh();
  void measure();

  InstrumentDocument* document_;
  TaskQueue* tasks_;
  Keyboard* keyboard_;
  NoteTrial* trial_;
  Messages* messages_;
  TimeRange range_;
  Fades fades_;
  NoteIndices notes_;
  Basis basis_;
  std::optional<InstrumentAdjustments> slide_;  ///< While a control is held.
  std::optional<Outcome> preview_;              ///< What the keys play in place of the instrument.
  std::vector<std::weak_ptr<Request>> requests_;
  std::map<std::weak_ptr<const Note>, Origin, std::owner_less<>> origins_;  ///< By the adjusted note.
  std::map<std::shared_ptr<const Note>, std::shared_ptr<const Instrument>>
      secondSounds_;  ///< By their first.
  bool watched_ = false;
  std::shared_ptr<const Note> measured_;
  std::optional<Readings> readings_;
  Job previewing_;
  Job measuring_;
};

}  // namespace wavematch::ui

#pragma once

#include "core/workflow/instruments/instrument_building.h"
#include "ui/controllers/exporter.h"
#include "ui/controllers/messages.h"
#include "ui/controllers/saver.h"
#include "ui/document/instrument_document.h"
#include "ui/document/recovery.h"

namespace wavematch::ui {

/// Building, opening, saving, exporting and recovering an instrument.
class InstrumentFiles : public QObject {
 public:
  using Chosen = std::function<void(const NoteSources&)>;
  /// Asks the user which part of a library is wanted. Unless that is cancelled, `Chosen` is called later.
  using ChooseInLibrary = std::function<void(const NoteSources&, Chosen)>;

  /// `note` is the editor's, whose files no export replaces either.
  InstrumentFiles(QWidget& window, InstrumentDocument& document, const Document& note, TaskQueue& tasks,
                  Messages& messages, ChooseInLibrary choose);

  /// Saving, exporting and leaving call this first, and are given up if it returns false.
  void waitFirstFor(std::function<bool()> finishEdits) { finishEdits_ = std::move(finishEdits); }

  /// Opens an instrument's file, or makes a new instrument of anything else.
  void open(const std::vector<Path>& paths);
  /// Adds their notes as one undo step.
  void add(const std::vector<Path>& paths);
  /// Opens or adds what was dropped, and asks which if both make sense.
  void take(const std::vector<Path>& paths);
  void chooseAndExport(bool everyKey);

  /// Each returns whether a save has begun.
  bool save();
  bool saveAs();
  bool saving() const { return saver_.busy(); }
  /// Asks about unsaved changes. Returns whether the instrument may now be left.
  bool mayLeave();

  /// The document takes up this work.
  void recover(const std::shared_ptr<AbandonedWork>& work);

 private:
  using Built = std::function<void(const NoteSources&, const BuiltInstrument&)>;

  /// Reads the library, asks if there is anything to choose, and matches it. An edit adds to the instrument.
  void build(const std::vector<Path>& paths, TaskKind kind, const Built& built);
  /// `loaded`, which asks once more if the instrument has changed by then.
  template <typename Loaded>
  auto unlessEditedSince(const Loaded& loaded);
  /// Asks whether the instrument may be left, reads in the background, then calls `loaded`.
  template <typename Read, typename Loaded>
  void load(const QString& doing, const Read& read, const Loaded& loaded);
  bool saveTo(const Path& path);

  QWidget* window_;
  InstrumentDocument* document_;
  TaskQueue* tasks_;
  Messages* messages_;
  ChooseInLibrary choose_;
  Exporter exporter_;
  std::vector<Path> inputs_;
  std::function<bool()> finishEdits_ = [] { return true; };
  Saver saver_;
  Recovery recovery_;
};

}  // namespace wavematch::ui

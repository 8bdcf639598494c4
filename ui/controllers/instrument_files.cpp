#include "ui/controllers/instrument_files.h"

#include "core/io/project/instrument_copy.h"
#include "core/io/project/instrument_file.h"
#include "core/system/disk.h"
#include "core/workflow/instruments/instrument_export.h"
#include "core/workflow/instruments/library_summary.h"
#include "ui/controllers/keeping.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/instrument_text.h"
#include "ui/widgets/note_text.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

constexpr qsizetype kMostLinesOfNotice = 4;

std::optional<UnsavedWork> unsavedInstrumentOf(const InstrumentDocument& document,
                                               const std::shared_ptr<InstrumentCopy>& copy) {
  if (!document.modified()) {
    return std::nullopt;
  }
  return UnsavedWork{
      QObject::tr("the instrument %1").arg(document.displayName()),
      document.file(),
      {},
      [instrument = document.instrument(), copy](const Path& index) { copy->save(index, instrument); }};
}

/// What a new instrument is called after: its folder or its one file, without an extension.
Path originOfNotes(const std::vector<Path>& paths) {
  Path first = normalPath(absolutePath(paths.front()));
  first = first.has_filename() ? first : first.parent_path();

  if (paths.size() > 1) {
    return first.parent_path();
  }
  return isFolder(first) ? first : first.replace_extension();
}

/// What concerns the whole library comes first.
void tellTroubles(const NoteSources& sources, const BuiltInstrument& built, Messages& messages,
                  QWidget* window) {
  const QStringList lines =
      textsOf(sources.warnings) + leftOutLinesOf(built.leftOut) + textsOf(built.warnings);
  if (lines.size() <= kMostLinesOfNotice) {
    emit messages.notice(lines.join('\n'));
    return;
  }
  emit messages.offer(lines.mid(0, kMostLinesOfNotice - 1).join('\n') +
                          QObject::tr("\nand %1 more").arg(lines.size() - kMostLinesOfNotice + 1),
                      {{QObject::tr("Show All"),
                        [window, lines] { showList(window, QObject::tr("Files with Troubles"), lines); }}});
}

}  // namespace

InstrumentFiles::InstrumentFiles(QWidget& window, InstrumentDocument& document, const Document& note,
                                 TaskQueue& tasks, Messages& messages, ChooseInLibrary choose)
    : window_(&window),
      document_(&document),
      tasks_(&tasks),
      messages_(&messages),
      choose_(std::move(choose)),
      exporter_(note, tasks, window),
      saver_(window, messages),
      recovery_(kInstrumentExtension, [&document, copy = std::make_shared<InstrumentCopy>()] {
        return unsavedInstrumentOf(document, copy);
      }) {
  connect(&document, &InstrumentDocument::historyChanged, &recovery_, &Recovery::follow);
  connect(&document, &InstrumentDocument::opened, this, [this] { inputs_.clear(); });
  connect(&recovery_, &Recovery::failed, this, [this](const QString& message) {
    emit messages_->remark(tr("No copy could be kept against a crash. %1").arg(message));
  });
}

template <typename Loaded>
auto InstrumentFiles::unlessEditedSince(const Loaded& loaded) {
  return [this, loaded, agreed = document_->instrument()](const auto&... result) {
    // The user may have gone on editing, or begun a save, in the meantime.
    if ((saver_.finishIfBusy() && document_->instrument() == agreed) || mayLeave()) {
      emit messages_->notice({});
      loaded(result...);
    }
  };
}

template <typename Read, typename Loaded>
void InstrumentFiles::load(const QString& doing, const Read& read, const Loaded& loaded) {
  if (mayLeave()) {
    tasks_->add(doing, TaskKind::Opening,
                [read, done = unlessEditedSince(loaded)](Job& job) { job.start(read, done); });
  }
}

void InstrumentFiles::build(const std::vector<Path>& paths, TaskKind kind, const Built& built) {
  const QString doing = tr("Matching the notes");
  const auto match = [this, kind, built](Job& job, const NoteSources& sources) {
    emit messages_->notice(sources.files.size() > 1 ? textsOf(summaryOf(sources)).join(' ') : QString());
    job.start([sources, earlier = kind == TaskKind::Edit ? document_->instrument() : Instrument()](
                  Progress& progress) { return instrumentOfSources(sources, {}, progress, earlier); },
              [sources, built](const BuiltInstrument& result) { built(sources, result); });
  };
  const auto offer = [this, doing, kind, match](const NoteSources& sources) {
    choose_(sources, [=, this](const NoteSources& chosen) {
      tasks_->add(doing, kind, [match, chosen](Job& job) { match(job, chosen); });
    });
  };
  tasks_->add(doing, kind, [=](Job& job) {
    job.start([paths](Progress&) { return noteSourcesOf(paths); },
              [=, &job](const NoteSources& sources) {
                sources.articulations.empty() && sources.microphones.empty() ? match(job, sources)
                                                                             : offer(sources);
              });
  });
}

void InstrumentFiles::open(const std::vector<Path>& paths) {
  if (paths.size() == 1 && isInstrumentFile(paths.front())) {
    // Its time is taken first: a save by someone else in the meantime must not pass for what was read.
    const ProjectFile file = ProjectFile::at(absolutePath(paths.front()));
    load(
        tr("Opening %1").arg(toText(file.path.filename())),
        [path = file.path](Progress&) { return loadInstrument(path); },
        [this, file](const Instrument& instrument) {
          rememberFile(file.path);
          document_->open(instrument, file, {}, false);
        });
  } else if (!paths.empty() && mayLeave()) {
    build(paths, TaskKind::Opening,
          unlessEditedSince([this, origin = originOfNotes(paths)](const NoteSources& sources,
                                                                  const BuiltInstrument& built) {
            document_->open(built.instrument, {}, origin, true);
            inputs_ = built.inputs;
            tellTroubles(sources, built, *messages_, window_);
          }));
  }
}

void InstrumentFiles::add(const std::vector<Path>& paths) {
  if (!document_->hasNotes()) {
    open(paths);
  } else if (!paths.empty()) {
    build(paths, TaskKind::Edit, [this](const NoteSources& sources, const BuiltInstrument& built) {
      std::ranges::copy(built.inputs, std::back_inserter(inputs_));
      document_->edit(tr("Add Notes"), built.instrument);
      tellTroubles(sources, built, *messages_, window_);
    });
  }
}

void InstrumentFiles::take(const std::vector<Path>& paths) {
  const bool mayAdd = document_->hasNotes() && std::ranges::none_of(paths, isInstrumentFile);
  const int answer =
      mayAdd
          ? ask(window_, tr("More Notes"),
                tr("Add these notes to %1, or make a new instrument of them?").arg(document_->displayName()),
                {tr("&Add"), tr("&New Instrument"), tr("Cancel")})
          : 1;
  if (answer < 2) {
    answer == 0 ? add(paths) : open(paths);
  }
}

void InstrumentFiles::chooseAndExport(bool everyKey) {
  const Path path = askToSave(window_, tr("Export SFZ"), document_->suggestedPath().replace_extension(".sfz"),
                              tr("SFZ instruments"));
  if (path.empty() || !finishEdits_()) {
    return;
  }
  std::vector<Path> inputs = recordingsOf(document_->instrument());
  std::ranges::copy(inputs_, std::back_inserter(inputs));
  inputs.push_back(document_->file().path);
  exporter_.write(
      path, std::move(inputs),
      [path, everyKey, instrument = document_->instrument()](Progress& progress) {
        return sfzOf(instrument, path, {.everyKey = everyKey}, progress);
      },
      [this](const Path& written) { emit messages_->remark(tr("Exported %1").arg(toText(written))); });
}

bool InstrumentFiles::save() {
  saver_.finish();
  const SaveWay way = wayToSave(window_, document_->file(), document_->displayName());
  return way == SaveWay::Elsewhere ? saveAs() : way == SaveWay::Here && saveTo(Path(document_->file().path));
}

bool InstrumentFiles::saveAs() {
  const Path path =
      askToSave(window_, tr("Save Instrument"), document_->suggestedPath(), tr("Wavematch instruments"));
  return !path.empty() && saveTo(path);
}

bool InstrumentFiles::saveTo(const Path& path) {
  if (!finishEdits_()) {
    return false;
  }
  const Instrument instrument = document_->instrument();
  saver_.start(
      path,
      [path, instrument, inputs = inputs_] {
        InputFiles(inputs).refuseToOverwrite(path);
        saveInstrument(path, instrument);
      },
      [this, instrument](const ProjectFile& file) { document_->markSaved(file, instrument); });
  return true;
}

bool InstrumentFiles::mayLeave() {
  if (!finishEdits_()) {
    return false;
  }
  saver_.finish();
  return !document_->modified() || askToKeep(window_, tr("Unsaved Instrument"),
                                             tr("Save the instrument %1?").arg(document_->displayName()),
                                             [this] { return save() && saver_.finish(); });
}

void InstrumentFiles::recover(const std::shared_ptr<AbandonedWork>& work) {
  load(
      tr("Recovering the instrument"),
      [path = work->copyPath()](Progress&) { return loadInstrumentCopy(path); },
      [this, work](const Instrument& instrument) {
        document_->open(instrument, work->projectFile(), {}, true);
        recovery_.takeOver(work);
      });
}

}  // namespace wavematch::ui

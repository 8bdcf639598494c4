#include "ui/controllers/file_controller.h"

#include "core/match/advice.h"
#include "core/system/paths.h"
#include "core/workflow/instruments/instrument_sources.h"
#include "ui/controllers/exporter.h"
#include "ui/controllers/keeping.h"
#include "ui/document/placed_slot.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/note_text.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

QString pitchDoubtOn(const Recording& recording) {
  return QObject::tr("The pitch is in doubt. The first guess was %1. If that sounds wrong, choose another.")
      .arg(noteText(recording.pitch));
}

/// What the user should know of a recording before matching it.
QStringList noticesOn(const Recording& recording) {
  QStringList notices;
  if (mayBeOneCycle(recording)) {
    notices << QObject::tr(
        "This file seems to hold a single cycle. To use it as one, open a recording, then press Load in the "
        "Cycle tab and choose this file.");
  } else if (!recording.otherPitches.empty()) {
    notices << (recording.pitched
                    ? pitchDoubtOn(recording)
                    : QObject::tr(
                          "This sound has no clear pitch. If you hear one, choose it here or type it in "
                          "the Cycle panel."));
  } else if (!recording.pitched) {
    notices << (isSilent(recording)
                    ? QObject::tr("This recording is silent.")
                    : QObject::tr(
                          "This sound has no clear pitch, so one repeated cycle cannot describe it well. "
                          "If you know its pitch, type it in the Cycle panel."));
  }
  if (const auto cancelled = recording.cancelled) {
    notices << QObject::tr(
                   "The mean of the channels loses %L1 dB of the harmonic at %L2 Hz. Stereo, or one channel, "
                   "keeps it.")
                   .arg(cancelled->loss, 0, 'f', 0)
                   .arg(cancelled->frequency, 0, 'f', 0);
  }
  if (recording.hum) {
    notices << QObject::tr(
                   "Mains hum at %1 Hz is left out of what you see, hear and measure. The file is unchanged.")
                   .arg(*recording.hum);
  }
  return notices;
}

Opened openAnyFile(const Path& path, const Path& cycleFile, Progress& progress) {
  if (isProjectFile(path)) {
    return openProject(path, progress);
  }
  const CycleFile cycle = cycleFile.empty() ? CycleFile() : readCycleOrFrame(cycleFile);
  Opened opened = openRecording(
      path, {.channel = kBothChannels, .cycle = cycle.harmonics, .monoIfAlike = true}, progress);
  std::ranges::copy(cycle.warnings, std::back_inserter(opened.warnings));
  return opened;
}

std::optional<UnsavedWork> unsavedWorkOf(const Document& document) {
  if (!document.modified()) {
    return std::nullopt;
  }
  return UnsavedWork{document.displayName(), document.projectFile(),
                     document.state().link.value_or(RecordingLink{}).path,
                     [project = document.project()](const Path& copy) { saveProject(copy, project); }};
}

}  // namespace

FileController::FileController(QWidget& window, Document& document, TaskQueue& tasks, Messages& messages,
                               CycleController& cycle, NoticeBar& notices)
    : window_(&window),
      document_(&document),
      tasks_(&tasks),
      messages_(&messages),
      cycle_(&cycle),
      notices_(&notices),
      saver_(window, messages),
      recovery_(kProjectExtension, [&document] { return unsavedWorkOf(document); }) {
  connect(&document, &Document::historyChanged, &recovery_, &Recovery::follow);
  connect(&document, &Document::removedChanged, this, [this](bool removed) {
    notices_->post(
        removed ? tr("The note that was open is no longer in its instrument. Undo or Redo brings it back.")
                : "");
  });
  connect(&recovery_, &Recovery::failed, this, [this](const QString& message) {
    emit messages_->remark(tr("No copy could be kept against a crash. %1").arg(message));
  });
}

FileController::Loaded FileController::loadedFrom(Opened opened) {
  Loaded loaded{editStateOf(std::move(opened.open)), textsOf(opened.warnings),
                QString::fromStdString(opened.recordingProblem)};
  if (opened.loudest) {
    loaded.isScale = true;
    loaded.notices << tr("This file holds %1 notes, and the loudest is open. Click another in the strip "
                         "at the top, or drag over any stretch.")
                          .arg(loaded.state.take->notes.size());
  }
  if (loaded.state.recording) {
    loaded.notices << noticesOn(*loaded.state.recording);
  }
  return loaded;
}

void FileController::load(const Path& path, Read read, std::function<void(Loaded)> loaded) {
  if (!mayLeave()) {
    return;
  }
  const auto work = [path, read = std::move(read)](Progress& progress) {
    // Its time is taken first: a save by someone else in the meantime must not pass for what was read.
    const ProjectFile file = isProjectFile(path) ? ProjectFile::at(absolutePath(path)) : ProjectFile{};
    Loaded result = loadedFrom(read(progress));
    result.file = file;
    return result;
  };
  const auto done = [this, loaded = std::move(loaded), agreed = document_->project()](Loaded result) {
    // The user may have gone on editing, or begun a save, while the file was read.
    (saver_.finishIfBusy() && document_->project() == agreed) || mayLeave() ? loaded(std::move(result))
                                                                            : tasks_->stopWorkOnNote();
  };
  tasks_->add(tr("Opening %1").arg(toText(path.filename())), TaskKind::Opening,
              [work, done](Job& job) { job.start(work, done); });
}

std::vector<Offer> FileController::pitchOffersOn(const Recording& recording) {
  std::vector<Hertz> pitches = mayBeOneCycle(recording) ? std::vector<Hertz>() : recording.otherPitches;
  if (!pitches.empty() && recording.pitched) {
    pitches.insert(pitches.begin(), recording.pitch);  // The way back, to compare.
  }
  std::vector<Offer> offers;
  offers.reserve(pitches.size());
  for (const Hertz pitch : pitches) {
    offers.push_back({tr("%1 (%L2 Hz)").arg(noteText(pitch)).arg(pitch, 0, 'f', 0),
                      [this, pitch] { cycle_->correctPitchTo(pitch); }});
  }
  return offers;
}

void FileController::withdrawPitchDoubt() {
  QStringList notices = notices_->text().split('\n');
  if (!notices_->isHidden() && notices.removeAll(pitchDoubt_) > 0) {
    notices_->post(notices.join('\n'), otherOffers_);
  }
}

void FileController::show(const Loaded& loaded, bool modified) {
  document_->open(loaded.state, loaded.file, modified);
  postNotices(loaded);
}

void FileController::postNotices(const Loaded& loaded) {
  if (loaded.recordingProblem.isEmpty()) {
    const auto& recording = loaded.state.recording;
    pitchDoubt_ = recording ? pitchDoubtOn(*recording) : QString();
    otherOffers_.clear();
    if (recording && recording->cancelled) {
      otherOffers_.push_back({tr("Use Both Channels"), [this] { chooseChannel(kBothChannels); }});
      otherOffers_.push_back({tr("Use Channel 1"), [this] { chooseChannel(1); }});
    }
    if (loaded.isScale) {
      otherOffers_.push_back({tr("Make an Instrument"),
                              [this, path = loaded.state.take->path] { emit instrumentWanted({path}); }});
    }
    std::vector<Offer> offers = recording ? pitchOffersOn(*recording) : std::vector<Offer>();
    std::ranges::copy(otherOffers_, std::back_inserter(offers));
    notices_->post(loaded.notices.join('\n'), offers);
  } else {
    notices_->post(tr("Where is the recording? The note plays without it. %1").arg(loaded.recordingProblem),
                   {{tr("Locate…"), [this] { locateRecording(); }}});
  }
}

void FileController::openNoteOf(InstrumentDocument& instrument, const PlacedNote& placed,
                                std::function<void()> opened) {
  load(
      placed.name,
      [project = Project{*placed.note, placed.recording}](Progress& progress) {
        return openedProject(project, progress);
      },
      [this, &instrument, placed, opened = std::move(opened)](const Loaded& loaded) {
        // It may have been changed or removed on the map while its recording was read.
        const PlacedNote* now = instrument.find(placed.id);
        if (now != nullptr && now->note != placed.note) {
          openNoteOf(instrument, PlacedNote(*now), opened);
        } else if (now != nullptr) {
          document_->openIn(std::make_unique<PlacedSlot>(instrument, *now, loaded.state), loaded.state);
          postNotices(loaded);
          opened();
        }
      });
}

void FileController::open(const Path& path, const Path& cycleFile) {
  if (isSetOfNotes(path)) {
    emit instrumentWanted({path});
    return;
  }
  load(
      path, [path, cycleFile](Progress& progress) { return openAnyFile(path, cycleFile, progress); },
      [this, path, cycleFile](const Loaded& loaded) {
        rememberFile(path);
        show(loaded);
        document_->addInput(cycleFile);
      });
}

void FileController::openExample(const Path& path) {
  load(
      path, [path](Progress& progress) { return openAnyFile(path, {}, progress); },
      [this](Loaded loaded) {
        loaded.file = {};
        show(loaded);
      });
}

void FileController::chooseAndOpen() {
  if (const Path path = askToOpen(window_, tr("Open"), FileKinds::Anything); !path.empty()) {
    open(path);
  }
}

void FileController::locateRecording() {
  const Path path = askToOpen(window_, tr("Locate the Recording"), FileKinds::Audio);
  if (!path.empty()) {
    relink(tr("Locate Recording"), [path](const OpenNote& open, Progress& progress) {
      return withRecordingAt(
          open, path,
          open.link
              .value_or(RecordingLink{.path = {}, .channel = isStereo(open.note) ? kBothChannels : Channel()})
              .channel,
          progress);
    });
  }
}

void FileController::relink(const QString& step, std::function<Opened(const OpenNote&, Progress&)> change,
                            std::function<void()> done) {
  tasks_->addForThisNote(tr("Reading the recording"),
                         [this, step, change = std::move(change), done = std::move(done)](Job& job) {
                           job.start([state = document_->state(), change](
                                         Progress& progress) { return loadedFrom(change(state, progress)); },
                                     [this, step, done](const Loaded& loaded) {
                                       document_->edit(step, loaded.state);
                                       notices_->post(loaded.notices.join('\n'));
                                       if (done) {
                                         done();
                                       }
                                     });
                         });
}

void FileController::takeChannel(const QString& step, Channel channel, std::function<void()> done) {
  relink(
      step,
      [channel](const OpenNote& open, Progress& progress) {
        return withChannelChosen(open, channel, progress);
      },
      std::move(done));
}

void FileController::turnToMono() {
  takeChannel(tr("Turn to Mono"), std::nullopt, [this] {
    emit messages_->remark(
        tr("The note is mono. Match in Stereo, in the Match menu, brings the other channel back."));
  });
}

void FileController::turnToStereo(std::function<void()> match) {
  takeChannel(tr("Turn to Stereo"), kBothChannels, std::move(match));
}

void FileController::openExcerpt(TimeRange times) {
  if (const auto take = document_->state().take) {
    load(
        take->path,
        [take, times](Progress& progress) {
          return wavematch::openExcerpt(take, {.times = times}, progress);
        },
        [this](const Loaded& loaded) { show(loaded); });
  }
}

void FileController::openExcerptOf(const Path& path, TimeRange times) {
  openAfresh(path, {.channel = kBothChannels, .times = times, .monoIfAlike = true});
}

void FileController::openAfresh(const Path& path, OpeningOptions options) {
  load(
      path,
      [path, options = std::move(options)](Progress& progress) {
        return openRecording(path, options, progress);
      },
      [this](const Loaded& loaded) { show(loaded); });
}

void FileController::chooseChannel(Channel channel) {
  const Document& document = *document_;
  const auto link = document.state().link;
  if (!link || link->channel == channel) {
    return;
  }
  if (document.modified() || document.isInInstrument() || !document.projectPath().empty()) {
    takeChannel(tr("Choose Channel"), channel, [this, channel] {
      if (channel == kBothChannels) {
        emit messages_->remark(tr("Both channels sound the same until you match again."));
      }
    });
  } else {
    openAfresh(link->path, {.channel = channel, .times = timesInTake(document.state())});
  }
}

bool FileController::save() {
  if (document_->isInInstrument()) {
    emit instrumentSaveWanted();
    return true;
  }
  saver_.finish();
  const SaveWay way = wayToSave(window_, document_->projectFile(), document_->displayName());
  return way == SaveWay::Elsewhere ? saveAs()
                                   : way == SaveWay::Here && saveTo(Path(document_->projectPath()));
}

bool FileController::saveAs() {
  const Path path =
      askToSave(window_, tr("Save Project"), suggestedPath(*document_, std::string(kProjectExtension)),
                tr("Wavematch projects"));
  return !path.empty() && saveTo(path);
}

bool FileController::saveTo(const Path& path) {
  const Project project = document_->project();
  saver_.start(
      path,
      [path, project, recording = document_->recordingPath()] {
        refuseToOverwrite(recording, path);  // The project does not know of one that is set aside.
        saveProject(path, project);
      },
      [this, project](const ProjectFile& file) { document_->markSaved(file, project); });
  return true;
}

bool FileController::mayLeave() {
  saver_.finish();
  const QString question = document_->projectPath().empty() ? tr("Save your match of %1 as a project?")
                                                            : tr("Save the changes to %1?");
  return !document_->modified() ||
         askToKeep(window_, tr("Unsaved Project"), question.arg(document_->displayName()),
                   [this] { return save() && saver_.finish(); });
}

void FileController::close() {
  if (mayLeave()) {
    tasks_->stopWorkOnNote();
    show({});
  }
}

void FileController::recover(const std::shared_ptr<AbandonedWork>& work) {
  load(
      work->copyPath(), [path = work->copyPath()](Progress& progress) { return openProject(path, progress); },
      [this, work](Loaded loaded) {
        loaded.file = work->projectFile();
        if (loaded.file.changedElsewhere()) {
          loaded.notices << tr("%1 has been saved since this work was left. Use Save As to keep both.")
                                .arg(work->displayName());
        }
        show(loaded, true);
        recovery_.takeOver(work);
      });
}

std::shared_ptr<const AbandonedWork> FileController::offerRecovery() {
  const std::shared_ptr<AbandonedWork> work = askToRecover(window_, kProjectExtension);
  if (work) {
    recover(work);
  }
  return work;
}

}  // namespace wavematch::ui

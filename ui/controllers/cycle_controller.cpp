#include "ui/controllers/cycle_controller.h"

#include "core/match/cycle/starting_note.h"
#include "core/match/cycle_points/taken_cycle.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/pitch_name.h"
#include "core/workflow/correcting_pitch.h"
#include "ui/document/disposal.h"
#include "ui/document/editing.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {

CycleController::CycleController(Document& document, TaskQueue& tasks, Messages& messages)
    : document_(&document), tasks_(&tasks), messages_(&messages) {
  connect(&document, &Document::recordingChanged, this, [this] { corrections_.reset(); });
}

void CycleController::takeFromRecording(std::optional<Seconds> time) {
  tasks_->addForThisNote(tr("Taking the cycle"), [this, time](Job& job) {
    if (document_->recording()) {
      job.start(
          [state = document_->state(), time](Progress&) {
            return withCycleFrom(state.note, *state.recording, time ? *time : steadyTimeOf(*state.recording));
          },
          [this](Note note) { replaceCycle(tr("Take Another Cycle"), std::move(note)); });
    }
  });
}

void CycleController::replaceCycle(const QString& name, Note note) {
  const bool dropsPoints = note.cyclePoints.empty() && !document_->note().cyclePoints.empty();
  document_->edit(name, std::move(note));
  if (dropsPoints) {
    emit messages_->remark(tr("The note is one cycle again. Undo brings its cycle points back."));
  }
}

void CycleController::addPoint(Seconds time) {
  document_->cancelGesture();
  const Insertion added = withRecordedCycleAt(document_->state(), time);
  document_->edit(tr("Add Cycle Point"), added.note, PointIds{added.point});
  remarkOnPoint(added.note.cyclePoints[added.point.index].time);
}

void CycleController::remarkOnPoint(Seconds time) {
  const EditState& state = document_->state();
  if (state.recording && !isInStepAt(state.note, *state.recording, time)) {
    emit messages_->remark(
        tr("The wave has the recording's shape there, but is out of step with it. Trace the pitch to line "
           "them up."));
  } else if (state.recording && state.note.cyclePoints.size() == 2 && !state.note.cycle.sourceTime) {
    emit messages_->remark(
        tr("The other point holds the note's one cycle. Drag it to take the recording's."));
  }
}

void CycleController::chooseFile(QWidget* parent) {
  const Path path = askToOpen(parent, tr("Load a Single Cycle"), FileKinds::Audio);
  if (path.empty()) {
    return;
  }
  tasks_->add(tr("Loading the cycle"), TaskKind::Edit, [this, path](Job& job) {
    job.start(
        [path, note = document_->note(), point = selectedCyclePoint(*document_)](Progress&) {
          CycleFile file = readCycleOrFrame(path);
          const auto inPoint = [&](const Note& channel, Side) {
            return withPointWave(channel, point.value_or(0), file.harmonics);
          };
          return std::pair(point ? withEachSide(note, inPoint) : withCycle(note, file.harmonics),
                           std::move(file.warnings));
        },
        [this, path](const std::pair<Note, std::vector<std::string>>& loaded) {
          document_->addInput(path);
          replaceCycle(tr("Load Cycle"), loaded.first);
          for (const std::string& warning : loaded.second) {
            emit messages_->notice(QString::fromStdString(warning));
          }
        });
  });
}

void CycleController::correctPitchBy(double ratio) {
  tasks_->addForThisNote(tr("Following the pitch"), [this, ratio](Job& job) {
    correctPitch(ratio * document_->note().cycle.frequency, Given::Pitch, job);
  });
}

void CycleController::correctPitchTo(Hertz pitch) {
  tasks_->addForThisNote(tr("Following the pitch"),
                         [this, pitch](Job& job) { correctPitch(pitch, Given::Pitch, job); });
}

void CycleController::correctPitchTo(const QString& text) {
  if (const std::optional<Hertz> typed = parsePitch(text.toStdString())) {
    tasks_->addForThisNote(
        tr("Following the pitch"),
        [this, pitch = *typed, given = isNoteName(text.toStdString()) ? Given::Key : Given::Pitch](Job& job) {
          correctPitch(pitch, given, job);
        });
  } else {
    emit messages_->remark(
        tr("“%1” is not a pitch. Type a frequency, such as 440, or a note, such as A4.").arg(text));
  }
}

void CycleController::correctPitch(Hertz pitch, Given given, Job& job) {
  if (!isUsablePitch(pitch, document_->note().sampleRate)) {
    emit messages_->remark(tr("A pitch of %L1 Hz is out of range.").arg(pitch, 0, 'f', 1));
    return;
  }
  const EditState before =
      corrections_ && corrections_->after == document_->note() ? corrections_->before : document_->state();
  job.start(
      [before, pitch, given](Progress& progress) {
        if (pitch == before.note.cycle.frequency && before.note.pitched) {
          return EditState(before);
        }
        EditState corrected{given == Given::Key ? withKeyCorrected(before, pitch, progress)
                                                : withPitchCorrected(before, pitch, progress),
                            {},
                            before.recordedWaves};
        corrected.recording = disposable(std::move(corrected.recording));
        return corrected;
      },
      [this, before](const EditState& corrected) {
        document_->edit(tr("Correct Pitch"), corrected);
        corrections_ = {before, corrected.note};
        const bool strays = corrected.note.resonances.size() > before.note.resonances.size();
        emit messages_->remark((strays ? tr("The pitch is now taken to be %L1 Hz. Partials that do not fit "
                                            "it have become resonances.")
                                       : tr("The pitch is now taken to be %L1 Hz."))
                                   .arg(corrected.note.cycle.frequency, 0, 'f', 1));
      });
}

}  // namespace wavematch::ui

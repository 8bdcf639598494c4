#include "ui/controllers/adjust_controller.h"

#include <QScopedValueRollback>

#include "core/synth/rendering.h"

namespace wavematch::ui {
namespace {

constexpr int kReadingPauseMs = 200;
constexpr std::size_t kStagesRemembered = 200;

/// Only the length, the pitch and a morph that acts on the whole note, with these marks.
Adjustments retimingOf(const Adjustments& settings, TimeRange range, Fades fades) {
  return {.range = range,
          .duration = settings.duration,
          .pitch = settings.pitch,
          .fades = fades,
          .morph = settings.morph.wholeNote ? settings.morph : Morphing()};
}

bool actsWithinRange(const Adjustments& settings) {
  return settings != retimingOf(settings, settings.range, settings.fades);
}

}  // namespace

AdjustController::AdjustController(Document& document, ViewState& view, Messages& messages)
    : document_(&document),
      view_(&view),
      messages_(&messages),
      adjusting_([this, failed = messages.failureOf(tr("The adjustment"))](const QString& cause) {
        document_->cancelGesture();
        followDocument();
        failed(cause);
      }),
      measuring_(messages.failureOf(tr("The note's measurements"))) {
  connect(&document, &Document::opened, this, [this] {
    pastStages_.clear();
    memory_ = std::make_shared<MorphMemory>();
    marked_ = {};
    measuring_.cancel();
    readings_.reset();
    emit opened();
  });
  connect(&document, &Document::contentChanged, this, [this] {
    readingsStale_ = document_->isOpen();
    showRange();
    followDocument();
    measure();
  });
  connect(&view, &ViewState::rangeChanged, this, [this] {
    if (!showingRange_) {
      marked_ = view_->range();
      followDocument();
    }
  });
  connect(&view, &ViewState::fadesMoved, this, &AdjustController::followFades);
  // Another notice takes the place of this controller's, and is not for it to withdraw.
  connect(&messages, &Messages::notice, this, [this] { noticeShown_ = false; });
  connect(&messages, &Messages::offer, this, [this] { noticeShown_ = false; });
  // In a drag the sound needs the processor more.
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &AdjustController::measure);
  connect(&measuring_, &Job::finished, this,
          [this] { pause_.start(document_->inGesture() ? kReadingPauseMs : 0); });
}

bool AdjustController::isNeutral() const {
  return settings() == Adjustments{.range = settings().range, .fades = settings().fades};
}

void AdjustController::showRange() {
  if (const Seconds duration = document_->note().duration();
      document_->isOpen() && view_->duration() != duration) {
    const QScopedValueRollback showing(showingRange_, true);
    view_->setDuration(duration);
    if (!marked_.empty()) {
      view_->setRange(marked_, slide_ ? slide_->wanted.fades : stage_.settings.fades);
    }
  }
}

AdjustController::Stage AdjustController::presentStage() const {
  const Note& note = document_->note();
  auto known = std::ranges::find_if(pastStages_, [&](const Stage& stage) {
    return stage.settings.range == marked_ && stage.result == note;
  });
  if (known == pastStages_.end()) {
    known = std::ranges::find_if(pastStages_, [&](const Stage& stage) {
      return !actsWithinRange(stage.settings) && stage.result == note;
    });
  }
  Stage stage = known != pastStages_.end() ? *known : Stage{note, {}, note, note.duration()};
  if (!actsWithinRange(stage.settings)) {
    stage.settings = retimingOf(stage.settings, marked_, view_->fades());
  }
  return stage;
}

void AdjustController::followDocument() {
  if (slide_ && slide_->gesture == document_->gesture()) {
    return;
  }
  slide_.reset();
  adjusting_.cancel();
  stage_ = presentStage();
  // A range past the note's end is kept only for what has been adjusted in it.
  if (view_->range().empty() && !marked_.empty() && !actsWithinRange(stage_.settings)) {
    marked_ = {};
    stage_ = presentStage();
  }
  view_->setFades(stage_.settings.fades);
  tellOfRecording();
  emit changed();
}

void AdjustController::followFades(bool held) {
  Adjustments wanted = settings();
  wanted.fades = view_->fades();
  if (slide_ || actsWithinRange(wanted)) {
    change(tr("Adjust Fade"), wanted, held);
    view_->setFades(settings().fades);
  } else {
    stage_.settings = wanted;
  }
}

void AdjustController::tellOfRecording() {
  const bool aside = stage_.recorded.link && !document_->state().link;
  if (std::exchange(recordingAside_, aside) == aside) {
    return;
  }
  if (aside) {
    const auto bringBack = [this] {
      Adjustments wanted = settings();
      wanted.duration = wanted.pitch = std::nullopt;
      change(tr("Reset Length and Pitch"), wanted, false);
    };
    emit messages_->offer(
        tr("The note now has another length or pitch than its recording, so that is set aside. "
           "The note will be saved without it."),
        {{tr("Reset Length and Pitch"), bringBack}});
    noticeShown_ = true;
  } else if (noticeShown_) {
    emit messages_->notice({});
  }
}

void AdjustController::change(const QString& name, Adjustments wanted, bool held) {
  if (!slide_ || slide_->gesture != document_->gesture()) {
    document_->cancelGesture();
    followDocument();
    wanted.range = stage_.settings.range;
    if (wanted == stage_.settings || !document_->isOpen()) {
      return;
    }
    if (document_->state().link || !leavesRecording(stage_.start, stage_.settings)) {
      stage_.recorded = document_->state();
    }
    document_->beginGesture();
  }
  wanted.range = stage_.settings.range;
  slide_ = Slide{name, wanted, document_->gesture(), held};
  continueSlide();
  emit changed();
}

AdjustController::Stage AdjustController::stageFor(Stage stage, const Adjustments& settings,
                                                   MorphMemory& memory) {
  const Adjustments before = std::exchange(stage.settings, settings);
  stage.result = adjusted(stage.start, settings, memory);
  stage.basis.reset();
  if (isActive(settings.morph)) {
    stage.basis = memory.morphed(stage.start, settings);
  } else if (settings.duration && *settings.duration < stage.start.duration()) {
    stage.basis = adjusted(stage.start, {.duration = settings.duration});
  }
  if (!settings.duration) {
    stage.ownDuration = stage.result.duration();
  } else if (before.attack != settings.attack || before.attackTime != settings.attackTime ||
             before.decay != settings.decay) {
    stage.ownDuration = ownDurationOf(stage.start, settings);
  }
  prepareNoise(stage.result);
  return stage;
}

void AdjustController::continueSlide() {
  // A running job is left to finish, or a moving slider would never be heard.
  if (!slide_ || adjusting_.running()) {
    return;
  }
  if (slide_->wanted != stage_.settings) {
    adjusting_.start([stage = stage_, settings = slide_->wanted,
                      memory = memory_](Progress&) { return stageFor(stage, settings, *memory); },
                     [this](Stage stage) {
                       if (slide_ && slide_->gesture == document_->gesture()) {
                         stage_ = std::move(stage);
                         document_->previewBeside(
                             stage_.result,
                             leavesRecording(stage_.start, stage_.settings) ? EditState() : stage_.recorded);
                         continueSlide();
                       } else {
                         followDocument();
                       }
                     });
  } else if (!slide_->held) {
    const QString name = slide_->name;
    slide_.reset();
    stage_.result = document_->note();
    pastStages_.push_front(stage_);
    pastStages_.resize(std::min(pastStages_.size(), kStagesRemembered));
    document_->endGesture(name);
    followDocument();
  }
}

void AdjustController::whenSettled(const std::function<void()>& next) {
  if (!slide_ || slide_->held || !adjusting_.running()) {
    next();
    return;
  }
  connect(
      &adjusting_, &Job::runningChanged, this,
      [this, next] {
        QMetaObject::invokeMethod(this, [this, next] { whenSettled(next); }, Qt::QueuedConnection);
      },
      Qt::SingleShotConnection);
}

void AdjustController::reset() {
  change(tr("Reset Adjustments"), {.fades = settings().fades}, false);
}

void AdjustController::setWatched(bool watched) {
  watched_ = watched;
  measure();
}

void AdjustController::readSecondSound(const Path& path, Job& job, SecondSoundRead done) {
  job.start(
      [path, note = document_->note()](Progress& progress) { return secondSoundFrom(path, note, progress); },
      [this, path, done = std::move(done)](Note sound) {
        document_->addInput(path);
        done(std::make_shared<const Note>(std::move(sound)));
      });
}

void AdjustController::measure() {
  if (!watched_ || !readingsStale_ || measuring_.running() || pause_.isActive() || !document_->isOpen()) {
    return;
  }
  readingsStale_ = false;
  // A shorter note has its own basis.
  const bool longer = stage_.settings.duration && !stage_.basis;
  measuring_.start(
      [note = document_->note(), start = stage_.basis.value_or(stage_.start), settings = stage_.settings,
       longer, before = readings_](Progress&) {
        return longer ? readingsAtOtherLength(note, start, settings, before)
                      : readingsOf(note, start, before);
      },
      [this](const Readings& readings) {
        readings_ = readings;
        emit changed();
      });
}

}  // namespace wavematch::ui

#include "ui/controllers/adjust_controller.h"

#include "core/adjust/vibrato.h"
#include "core/synth/rendering.h"

namespace wavematch::ui {
namespace {

constexpr int kReadingPauseMs = 200;
constexpr std::size_t kStagesRemembered = 200;

}  // namespace

AdjustController::AdjustController(Document& document, ViewState& view, TaskQueue& tasks, Messages& messages)
    : document_(&document),
      view_(&view),
      tasks_(&tasks),
      adjusting_([this, failed = messages.failureOf(tr("The adjustment"))](const QString& cause) {
        document_->cancelGesture();
        followDocument();
        failed(cause);
      }),
      measuring_(messages.failureOf(tr("The note's measurements"))) {
  connect(&document, &Document::opened, this, [this] {
    pastStages_.clear();
    measuring_.cancel();
    readings_.reset();
  });
  connect(&document, &Document::contentChanged, this, [this] {
    readingsStale_ = document_->isOpen();
    followDocument();
    measure();
  });
  connect(&view, &ViewState::rangeChanged, this, &AdjustController::followDocument);
  // In a drag the sound needs the processor more.
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &AdjustController::measure);
  connect(&measuring_, &Job::finished, this,
          [this] { pause_.start(document_->inGesture() ? kReadingPauseMs : 0); });
}

void AdjustController::followDocument() {
  if (slide_ && slide_->gesture == document_->gesture()) {
    return;
  }
  slide_.reset();
  adjusting_.cancel();
  const Note& note = document_->note();
  const TimeRange range = view_->range().empty() ? TimeRange{} : view_->range();
  const auto known = std::ranges::find_if(
      pastStages_, [&](const Stage& stage) { return stage.settings.range == range && stage.result == note; });
  stage_ = known != pastStages_.end() ? *known : Stage{note, {.range = range}, note};
  emit changed();
}

void AdjustController::change(const QString& name, Adjustments wanted, bool held) {
  if (!slide_ || slide_->gesture != document_->gesture()) {
    document_->cancelGesture();
    followDocument();
    wanted.range = stage_.settings.range;
    if (wanted == stage_.settings || !document_->isOpen()) {
      return;
    }
    document_->beginGesture();
  }
  wanted.range = stage_.settings.range;
  slide_ = Slide{name, wanted, document_->gesture(), held};
  continueSlide();
  emit changed();
}

void AdjustController::continueSlide() {
  // A running job is left to finish, or a moving slider would never be heard.
  if (!slide_ || adjusting_.running()) {
    return;
  }
  if (slide_->wanted != stage_.settings) {
    adjusting_.start(
        [start = stage_.start, settings = slide_->wanted](Progress&) {
          Stage stage{start, settings, adjusted(start, settings)};
          prepareNoise(stage.result);
          return stage;
        },
        [this](Stage stage) {
          if (slide_ && slide_->gesture == document_->gesture()) {
            stage_ = std::move(stage);
            document_->preview(stage_.result);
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

void AdjustController::reset() {
  change(tr("Reset Adjustments"), {}, false);
}

void AdjustController::takeFrom(const Path& project, Trait trait) {
  tasks_->addForThisNote(tr("Taking from a project"), [this, project, trait](Job& job) {
    job.start([note = document_->note(), project, trait,
               range = view_->range()](Progress&) { return withTraitFrom(note, project, trait, range); },
              [this, project, trait](Note note) {
                const QStringList names{tr("Take Vibrato"), tr("Take Attack and Decay"), tr("Take Timbre")};
                document_->addInput(project);
                document_->edit(names.at(static_cast<int>(trait)), std::move(note));
              });
  });
}

void AdjustController::setWatched(bool watched) {
  watched_ = watched;
  measure();
}

void AdjustController::measure() {
  if (!watched_ || !readingsStale_ || measuring_.running() || pause_.isActive() || !document_->isOpen()) {
    return;
  }
  readingsStale_ = false;
  measuring_.start(
      [note = document_->note(), start = stage_.start, before = readings_](Progress&) {
        const Character character = characterOf(note);
        if (before && before->start == start) {
          return Readings{character, before->ownRate, before->ownAttack, start};
        }
        const Timing timing = exactTimingOf(start);
        return Readings{character, vibratoOf(start, timing).rate, timing.attackTime, start};
      },
      [this](const Readings& readings) {
        readings_ = readings;
        emit changed();
      });
}

}  // namespace wavematch::ui

#include "ui/controllers/morph_controller.h"

#include <numeric>

#include "core/adjust/morph/morph_memory.h"
#include "core/model/curve_points.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

// The first curve leaves the attack to the note, and the release to the second sound.
constexpr TimeRange kFirstRamp{0.1, 0.8};
constexpr Index kProbesOfAmount = 100;

}  // namespace

MorphController::MorphController(Adjuster& adjusting, TaskQueue& tasks)
    : adjusting_(&adjusting), tasks_(&tasks) {
  connect(&adjusting, &Adjuster::changed, this, &MorphController::followAdjustments);
  connect(&adjusting, &Adjuster::opened, this, [this] {
    morph_ = {};
    names_.clear();
    emit changed();
  });
}

void MorphController::followAdjustments() {
  const Morphing present = adjusting_->settings().morph;
  if (Morphing next = present.toward ? present : Morphing{.toward = morph_.toward, .traits = morph_.traits};
      next != morph_) {
    morph_ = std::move(next);
    emit changed();
  }
}

QString MorphController::name() const {
  const auto known = names_.find(morph_.toward.get());
  return known != names_.end() ? known->second : QString();
}

void MorphController::choose(const Path& path) {
  tasks_->addForThisNote(tr("Reading the second sound"), [this, path](Job& job) {
    adjusting_->readSecondSound(path, job, [this, path](std::shared_ptr<const Note> sound) {
      Morphing morph = morph_;
      morph.amount = isActive(morph) ? morph.amount : Curve::constant(kUsualAmount);
      morph.toward = std::move(sound);
      names_[morph.toward.get()] = toText(path.filename());
      apply(tr("Morph"), std::move(morph), false);
      emit chosen();
      emit adjusting_->wanted();
    });
  });
}

void MorphController::remove() {
  apply(tr("Remove Morph"), {}, false);
}

void MorphController::setAmount(const Curve& amount, bool held) {
  apply(tr("Morph"), {morph_.toward, amount, morph_.traits}, held);
}

void MorphController::setDrawn(bool drawn) {
  const std::vector<double> amounts = morph_.amount.sampled(probesOver({0, 1}, kProbesOfAmount));
  const double percent = std::round(100 * std::reduce(amounts.begin(), amounts.end()) / kProbesOfAmount);
  setAmount(drawn ? Curve({{kFirstRamp.start, 0}, {kFirstRamp.end, 1}}) : Curve::constant(percent / 100),
            false);
}

void MorphController::setTraits(MorphedTraits traits) {
  apply(tr("Morph"), {morph_.toward, morph_.amount, traits}, false);
}

void MorphController::apply(const QString& name, Morphing morph, bool held) {
  Adjustments wanted = adjusting_->settings();
  // A range that is marked later, perhaps only to hear it, does not end a morph of the whole note.
  morph.wholeNote = wanted.morph.toward ? wanted.morph.wholeNote : wanted.range.empty();
  // At 0 the adjustments are neutral again. A curve stays, so that it can be drawn on.
  wanted.morph = isActive(morph) || morph.amount.size() > 1 ? morph : Morphing();
  adjusting_->change(name, wanted, held);
  morph_ = std::move(morph);
  emit changed();
}

}  // namespace wavematch::ui

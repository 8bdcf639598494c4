#include "ui/controllers/audition.h"

#include "core/match/curves/contour_points.h"

namespace wavematch::ui {
namespace {

constexpr Index kUsualMethods = 4;
constexpr Decibels kClearLead = 0.02;  // In level error.

class ShapingStep : public QUndoCommand {
 public:
  ShapingStep(Audition& audition, Index method, std::optional<Formula> before)
      : QUndoCommand(Audition::tr("Shape Curve")),
        audition_(&audition),
        method_(method),
        before_(before),
        after_(audition.byHand(method)) {}

  void undo() override { audition_->setByHand(method_, before_); }
  void redo() override { audition_->setByHand(method_, after_); }

 private:
  Audition* audition_;
  Index method_;
  std::optional<Formula> before_;
  std::optional<Formula> after_;
};

}  // namespace

Audition::Audition(Document& document, Playback& playback, TaskQueue& tasks, Messages& messages)
    : document_(&document), playback_(&playback), tasks_(&tasks), job_(messages.failureOf(tr("The curve"))) {
  for (const EnvelopeMethod& method : envelopeMethods()) {
    methods_.push_back({method.standardValues()});
  }
  connect(&document, &Document::opened, this, [this] {
    document_->addInput(lender_);
    chosen_.reset();
    for (Method& method : methods_) {
      method.curve.reset();
      method.byHand.reset();
    }
  });
  connect(&document, &Document::historyChanged, &shapings_, &QUndoStack::clear);
  connect(&document, &Document::recordingChanged, this, &Audition::invalidate);
  connect(&document, &Document::heardNoteChanged, this, &Audition::followNote);
}

void Audition::followNote() {
  const Note& note = document_->note();
  const Note before = std::exchange(seen_, note);
  const bool auditioning = chosen_.has_value();
  if (withAmplitudeOf(before, note) != before) {
    chosen_.reset();  // An edit of the amplitude must be heard.
  }
  if (withAmplitudeOf(withCurve(before, CurveId::Frequency, note.frequency), note) != note) {
    invalidate();
  } else if (auditioning) {
    announce();
  }
}

void Audition::invalidate() {
  for (Method& method : methods_) {
    method.stale = true;
  }
  job_.cancel();
  announce();
}

void Audition::announce() {
  const TracedCurve* curve = chosenCurve();
  document_->setTrial(curve != nullptr ? std::optional(curve->heard) : std::nullopt);
  traceNext();
  emit changed();
}

TraceRequest Audition::requestFor(Index method) const {
  return {.method = &envelopeMethods().at(method),
          .values = methods_.at(method).values,
          .note = document_->shown().mono,
          .recording = document_->recording(),
          .borrowed = borrowed_,
          .reshaping = reshaping_,
          .usesLower = usesLower_,
          .byHand = borrowed_ ? std::nullopt : methods_.at(method).byHand,
          .wholeNote = document_->note(),
          .wholeRecording = document_->state().recording};
}

void Audition::traceNext() {
  if (job_.running() || !document_->isOpen()) {
    return;
  }
  const auto needed = [this](const Method& method) { return method.stale && (active_ || method.staysDrawn); };
  const Index index = chosen_ && methods_[*chosen_].stale
                          ? *chosen_
                          : std::ranges::find_if(methods_, needed) - methods_.begin();
  if (index == std::ssize(methods_)) {
    return;
  }
  job_.start([request = requestFor(index)](Progress&) { return traceCurve(request); },
             [this, index, revision = methods_[index].revision](TracedCurve curve) {
               methods_[index].curve = std::make_shared<const TracedCurve>(std::move(curve));
               // A setting that is being turned is heard step by step, not only when it comes to rest.
               methods_[index].stale = methods_[index].revision != revision;
               announce();
             });
}

void Audition::setActive(bool active) {
  active_ = active;
  active ? announce() : choose(std::nullopt);
}

void Audition::choose(std::optional<Index> method) {
  if (std::exchange(chosen_, method) != method) {
    shapings_.clear();
  }
  if (method) {
    document_->setHearsKept(false);
    emit wanted();
    playback_->leaveRecording();
  }
  announce();
}

void Audition::step(int direction) {
  const Index count = std::ssize(methods_);
  Index method = chosen_.value_or(direction > 0 ? -1 : 0);
  do {
    method = (method + direction + count) % count;
  } while (!isListed(method));
  choose(method);
}

std::optional<Index> Audition::closest() const {
  const auto errorOf = [this](const Method& method) {
    return method.curve->levelError - (&method == methods_.data() ? kClearLead : 0);
  };
  const bool known = std::ranges::all_of(
      methods_, [](const Method& method) { return method.curve && !std::isnan(method.curve->levelError); });
  return known ? std::optional(std::ranges::min_element(methods_, {}, errorOf) - methods_.begin())
               : std::nullopt;
}

bool Audition::isListed(Index method) const {
  const Index best = closest().value_or(0);
  const Index first = best < kUsualMethods ? 0 : best;
  return listsAll_ || chosen_ == method || staysDrawn(method) || method == first ||
         (method > 0 && method < kUsualMethods);
}

void Audition::setListsAll(bool all) {
  listsAll_ = all;
  emit changed();
}

void Audition::setStaysDrawn(Index method, bool stays) {
  methods_.at(method).staysDrawn = stays;
  announce();
}

void Audition::setValue(Index method, Index setting, double value) {
  methods_.at(method).values.at(setting) = value;
  methods_[method].byHand.reset();
  shapings_.clear();
  revise(method);
}

void Audition::revise(Index method) {
  methods_.at(method).stale = true;
  ++methods_[method].revision;
  announce();
}

std::optional<Formula> Audition::chosenFormula() const {
  const TracedCurve* curve = chosenCurve();
  if (!chosen_ || curve == nullptr || !curve->formula) {
    return std::nullopt;
  }
  return methods_[*chosen_].byHand.value_or(*curve->formula);
}

void Audition::setByHand(Index method, std::optional<Formula> shape) {
  document_->setHearsKept(false);
  methods_.at(method).byHand = shape;
  revise(method);
}

void Audition::rememberShaping(std::optional<Formula> before) {
  if (chosen_ && before != byHand(*chosen_)) {
    shapings_.push(new ShapingStep(*this, *chosen_, before));
  }
}

void Audition::setReshaping(const Reshaping& reshaping) {
  reshaping_ = reshaping;
  invalidate();
  choose(chosen_.value_or(0));
}

void Audition::setUsesLower(bool uses) {
  usesLower_ = uses;
  invalidate();
}

void Audition::borrowFrom(const Path& path) {
  if (path.empty()) {
    lender_.clear();
    borrowed_.reset();
    invalidate();
    return;
  }
  tasks_->add(tr("Reading the curve"), TaskKind::Other, [this, path](Job& job) {
    job.start([path](Progress&) { return std::make_shared<const Recording>(readLender(path)); },
              [this, path](std::shared_ptr<const Recording> recording) {
                lender_ = path;
                document_->addInput(path);
                borrowed_ = std::move(recording);
                invalidate();
                choose(chosen_.value_or(0));
              });
  });
}

void Audition::apply() {
  if (!chosen_) {
    return;
  }
  tasks_->add(tr("Applying the curve"), TaskKind::Edit, [this, method = *chosen_](Job& job) {
    // Traced afresh, in case a setting has only just changed.
    job.start(
        [request = requestFor(method), count = points_](Progress&) {
          return withAmplitudeDrawnLike(request.note, traceCurve(request).heard, count, true);
        },
        [this](const Note& note) {
          document_->edit(tr("Apply Curve"), withAmplitudeOf(document_->note(), note));
          choose(std::nullopt);
        });
  });
}

}  // namespace wavematch::ui

#include "ui/controllers/audition.h"

#include "core/match/contour_fit.h"
#include "core/synth/synth.h"
#include "ui/window/session.h"

namespace wavematch::ui {
namespace {

/// All that tracing one curve reads.
struct TraceOrder {
  const EnvelopeMethod* method;
  SettingValues values;
  EditState state;
  std::shared_ptr<const Recording> borrowed;
  Reshaping reshaping;
  bool usesLower;
};

Contour scaledContour(const Contour& contour, double gain) {
  const auto scale = [gain](double value) { return gain * value; };
  return {mapped(contour.upper, scale),
          contour.lower ? std::optional(mapped(*contour.lower, scale)) : std::nullopt};
}

TracedCurve trace(const TraceOrder& order) {
  const Note& note = order.state.note;
  const auto& own = order.state.recording;
  // Without a recording, the note itself stands in for it.
  const auto reference = own ? own : std::make_shared<const Recording>(analyseRecording(render(note)));
  const Recording& source = order.borrowed ? *order.borrowed : *reference;
  const Envelope envelope = order.method->trace(source, order.values);

  TracedCurve traced;
  traced.drawn = reshaped(contourOf(envelope, source.signal.sampleRate), order.reshaping, note.duration());
  if (const float peak = peakOf(source.signal.samples); order.borrowed && peak > 0) {
    traced.drawn = scaledContour(traced.drawn, peakOf(reference->signal.samples) / peak);
  }
  traced.heard = withContour(note, traced.drawn, rmsOf(reference->signal.samples), order.usesLower);
  traced.readings = readingsOf(traced.drawn.upper);
  if (order.reshaping == Reshaping{}) {
    std::ranges::copy(envelope.readings, std::back_inserter(traced.readings));
  }
  traced.levelError = own ? compare(*own, render(traced.heard)).levelError : NAN;
  return traced;
}

Note withAmplitudeOf(Note taker, const Note& giver) {
  taker.amplitude = giver.amplitude;
  taker.lowerAmplitude = giver.lowerAmplitude;
  return taker;
}

}  // namespace

Audition::Audition(Session& session) : session_(&session) {
  for (const EnvelopeMethod& method : envelopeMethods()) {
    methods_.push_back({method.standardValues()});
  }
  const Document* document = &session.document();
  connect(document, &Document::opened, this, [this] {
    chosen_.reset();
    for (Method& method : methods_) {
      method.curve.reset();
    }
  });
  connect(document, &Document::recordingChanged, this, &Audition::invalidate);
  connect(document, &Document::noteChanged, this, &Audition::followNote);
  connect(&job_, &Job::failed, &session, &Session::notice);
}

void Audition::followNote() {
  const Note& note = session_->document().note();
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
  session_->playback().setStandIn(
      curve != nullptr ? std::optional(withAmplitudeOf(session_->document().note(), curve->heard))
                       : std::nullopt);
  traceNext();
  emit changed();
}

void Audition::traceNext() {
  if (job_.running() || !session_->document().isOpen()) {
    return;
  }
  const auto needed = [this](const Method& method) { return method.stale && (active_ || method.staysDrawn); };
  const Index index = chosen_ && methods_[*chosen_].stale
                          ? *chosen_
                          : std::ranges::find_if(methods_, needed) - methods_.begin();
  if (index == std::ssize(methods_)) {
    return;
  }
  const TraceOrder order{&envelopeMethods()[index],
                         methods_[index].values,
                         session_->document().state(),
                         borrowed_,
                         reshaping_,
                         usesLower_};
  job_.start([order](Progress&) { return trace(order); },
             [this, index, values = order.values](TracedCurve curve) {
               methods_[index].curve = std::make_shared<const TracedCurve>(std::move(curve));
               // A setting that is being turned is heard step by step, not only when it comes to rest.
               methods_[index].stale = methods_[index].values != values;
               announce();
             });
}

void Audition::setActive(bool active) {
  active_ = active;
  chosen_ = active ? chosen_ : std::nullopt;
  announce();
}

void Audition::choose(std::optional<Index> method) {
  chosen_ = method;
  if (method) {
    emit wanted();
    if (session_->playback().source() == Source::Recording) {
      session_->playback().setSource(Source::Synthetic);
    }
  }
  announce();
}

void Audition::step(int direction) {
  const Index count = std::ssize(methods_);
  choose((chosen_.value_or(direction > 0 ? -1 : 0) + direction + count) % count);
}

void Audition::setStaysDrawn(Index method, bool stays) {
  methods_.at(method).staysDrawn = stays;
  announce();
}

void Audition::setValue(Index method, Index setting, double value) {
  methods_.at(method).values.at(setting) = value;
  methods_[method].stale = true;
  announce();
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
  session_->startTask(
      tr("Reading the curve"),
      [path](Progress&) {
        Recording recording = analyseRecording(isProjectFile(path) ? render(loadProject(path).note)
                                                                   : readAudioFile(path).signal);
        if (peakOf(recording.signal.samples) == 0) {
          throw FileError(path, "it is silent, so it has no curve to lend");
        }
        return recording;
      },
      [this, path](Recording recording) {
        lender_ = path;
        borrowed_ = std::make_shared<const Recording>(std::move(recording));
        invalidate();
        choose(chosen_.value_or(0));
      });
}

void Audition::apply() {
  if (!chosen_) {
    return;
  }
  // Traced afresh, in case a setting has only just changed.
  const TraceOrder order{&envelopeMethods()[*chosen_],
                         methods_[*chosen_].values,
                         session_->document().state(),
                         borrowed_,
                         reshaping_,
                         usesLower_};
  session_->startEditTask(
      tr("Applying the curve"),
      [order, count = points_](Progress&) {
        return withAmplitudeLike(order.state.note, trace(order).heard, count);
      },
      [this](Note note) {
        session_->document().edit(tr("Apply Curve"), std::move(note));
        choose(std::nullopt);
      });
}

}  // namespace wavematch::ui

#include "ui/controllers/instrument_survey.h"

#include "core/dsp/parallel.h"

namespace wavematch::ui {

InstrumentSurvey::InstrumentSurvey(InstrumentDocument& document, Messages& messages)
    : document_(&document), job_(messages.failureOf(tr("The comparison of the notes"))) {
  connect(&document, &InstrumentDocument::changed, this, &InstrumentSurvey::survey);
  connect(&job_, &Job::finished, this, &InstrumentSurvey::changed);
}

void InstrumentSurvey::survey() {
  unevenness_.clear();
  job_.start(
      [instrument = document_->instrument(), known = traits_](Progress& progress) {
        std::vector<NoteTraits> traits(instrument.notes.size());
        forEachInParallel(std::ssize(traits), [&](Index i) {
          progress.check();
          const auto found = known.find(instrument.notes[i].note);
          traits[i] = found != known.end() ? found->second : wavematch::traitsOf(*instrument.notes[i].note);
        });
        TraitsOfNotes ofNotes;
        for (std::size_t i = 0; i < traits.size(); ++i) {
          ofNotes[instrument.notes[i].note] = traits[i];
        }
        return std::pair(std::move(ofNotes), wavematch::unevennessOf(instrument, traits));
      },
      [this](auto result) { std::tie(traits_, unevenness_) = std::move(result); });
}

const NoteTraits* InstrumentSurvey::traitsOf(const PlacedNote& placed) const {
  const auto found = traits_.find(placed.note);
  return found == traits_.end() ? nullptr : &found->second;
}

Index InstrumentSurvey::standingOut() const {
  return std::ranges::count_if(unevenness_,
                               [](const Unevenness& own) { return own.outOfTune() || own.outOfLevel(); });
}

void InstrumentSurvey::evenOut() {
  if (standingOut() > 0) {
    document_->edit(tr("Even Out"), evenedOut(document_->instrument(), unevenness_));
  }
}

}  // namespace wavematch::ui

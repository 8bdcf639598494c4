#include "ui/panels/placed_note_panel.h"

#include <QFormLayout>

#include "ui/widgets/instrument_text.h"

namespace wavematch::ui {
namespace {

/// In the order of the list.
constexpr std::array<std::optional<bool>, 3> kSustainChoices{std::nullopt, true, false};

QStringList allKeyTexts() {
  QStringList texts;
  for (int key = 0; key <= kHighestKey; ++key) {
    texts << keyText(key);
  }
  return texts;
}

}  // namespace

PlacedNotePanel::PlacedNotePanel(InstrumentDocument& document, const InstrumentSurvey& survey)
    : document_(&document),
      survey_(&survey),
      name_(makeHeading({})),
      key_(makeChoice(tr("Key"), tr("The key on which the note plays as it was recorded"), allKeyTexts())),
      lowest_(new NumberField(tr("Lowest velocity"), tr("Where the note's layer begins"), 1, kHighestVelocity,
                              0)),
      highest_(
          new NumberField(tr("Highest velocity"), tr("Where the note's layer ends"), 1, kHighestVelocity, 0)),
      gain_(new NumberField(tr("Gain"), tr("It brings the note to its level at velocity 127"),
                            -kLargestNoteGain, kLargestNoteGain, 1, tr(" dB"))),
      sustain_(makeChoice(tr("Sustain"), tr("Whether the note goes on for as long as its key is held"),
                          {"", tr("Held"), tr("Dies away")})),
      remark_(makeText()) {
  name_->setAccessibleName(tr("Note's name"));
  name_->setWordWrap(false);
  remark_->setAccessibleName(tr("Note's remark"));
  remark_->setAlignment(Qt::AlignTop);
  remark_->setMinimumHeight(2 * fontMetrics().lineSpacing());
  auto* form = new QFormLayout(this);
  form->setContentsMargins(4, 0, 4, 0);
  form->setVerticalSpacing(4);
  form->addRow(name_);
  form->addRow(tr("Key"), makeRow({key_, nullptr, new QLabel(tr("Gain")), gain_}));
  form->addRow(tr("Velocities"), makeRow({lowest_, new QLabel(tr("to")), highest_, nullptr}));
  form->addRow(tr("Sustain"), sustain_);
  form->addRow(remark_);
  setFixedWidth(19 * fontMetrics().height());

  connect(key_, &QComboBox::activated, this, &PlacedNotePanel::place);
  connect(sustain_, &QComboBox::activated, this, &PlacedNotePanel::chooseSustain);
  lowest_->onChange([this](double low) {
    highest_->display(std::max(low, highest_->value()));
    place();
  });
  highest_->onChange([this](double high) {
    lowest_->display(std::min(high, lowest_->value()));
    place();
  });
  gain_->onChange([this](Decibels gain) {
    if (const std::optional<Index> index = document_->selected()) {
      Instrument edited = document_->instrument();
      edited.notes[*index].gain = gain;
      document_->edit(tr("Change Gain"), std::move(edited), true);
    }
  });
  connect(&document, &InstrumentDocument::selectionChanged, this, &PlacedNotePanel::showSelected);
  connect(&survey, &InstrumentSurvey::changed, this, &PlacedNotePanel::showSelected);
  showSelected();
}

void PlacedNotePanel::showSelected() {
  const PlacedNote* placed = document_->selectedNote();
  setEnabled(placed != nullptr);
  remark_->setText(
      placed != nullptr ? unevennessText(survey_->unevennessOf(document_->selected().value_or(0))) : "");
  if (placed == nullptr) {
    name_->setText(tr("No note is selected"));
    return;
  }
  name_->setText(
      name_->fontMetrics().elidedText(QString::fromStdString(placed->name), Qt::ElideMiddle, width() - 8));
  key_->setCurrentIndex(placed->placement.key);
  lowest_->display(placed->placement.velocities.low);
  highest_->display(placed->placement.velocities.high);
  gain_->display(placed->gain);
  const std::optional<bool> chosen = placed->note->sustain.held;
  const NoteTraits* traits = survey_->traitsOf(*placed);
  const QString found =
      traits != nullptr && traits->outline.loop ? tr("Automatic: held") : tr("Automatic: dies away");
  sustain_->setItemText(0, chosen || traits == nullptr ? tr("Automatic") : found);
  sustain_->setCurrentIndex(
      static_cast<int>(std::ranges::find(kSustainChoices, chosen) - kSustainChoices.begin()));
}

void PlacedNotePanel::place() {
  if (const std::optional<Index> index = document_->selected()) {
    const Placement placement{key_->currentIndex(),
                              {static_cast<int>(lowest_->value()), static_cast<int>(highest_->value())}};
    document_->edit(tr("Move Note"), withNoteMoved(document_->instrument(), *index, placement), true);
  }
}

void PlacedNotePanel::chooseSustain() {
  if (const std::optional<Index> index = document_->selected()) {
    const Sustain before = document_->instrument().notes[*index].note->sustain;
    const std::optional<bool> held = kSustainChoices.at(sustain_->currentIndex());
    // Back to automatic, a loop that the user drew is forgotten.
    document_->edit(tr("Choose Sustain"),
                    withSustain(document_->instrument(), *index,
                                {held, !held && before.held ? TimeRange() : before.loop}));
  }
}

}  // namespace wavematch::ui

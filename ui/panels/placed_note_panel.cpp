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

PlacedNotePanel::PlacedNotePanel(InstrumentDocument& document, const InstrumentSurvey& survey,
                                 QWidget* confirm)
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
      remark_(makeText()),
      confirm_(confirm) {
  name_->setAccessibleName(tr("Note's name"));
  name_->setWordWrap(false);
  remark_->setAccessibleName(tr("Note's remark"));
  remark_->setAlignment(Qt::AlignTop);
  remark_->setFixedHeight(3 * fontMetrics().lineSpacing());
  auto* form = new QFormLayout(this);
  form->setContentsMargins(4, 0, 4, 0);
  form->setVerticalSpacing(4);
  form->addRow(name_);
  form->addRow(tr("Key"), makeRow({key_, nullptr, new QLabel(tr("Gain")), gain_}));
  form->addRow(tr("Velocities"), makeRow({lowest_, new QLabel(tr("to")), highest_, nullptr}));
  form->addRow(tr("Sustain"), sustain_);
  sustain_->setPlaceholderText(tr("Various"));
  auto* remarks = new QHBoxLayout;
  remarks->addWidget(remark_, 1);
  remarks->addWidget(confirm_, 0, Qt::AlignTop);
  form->addRow(remarks);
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
    if (const PlacedNote* placed = document_->selectedNote()) {
      document_->edit(tr("Change Gain"),
                      withGainsRaised(document_->instrument(), document_->selection(), gain - placed->gain),
                      true);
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
      placed != nullptr ? remarkOn(*placed, survey_->unevennessOf(document_->selected().value_or(0))) : "");
  remark_->setToolTip(remark_->text());
  confirm_->setVisible(placed != nullptr && placed->doubtfulPitch);
  if (placed == nullptr) {
    name_->setText(tr("No note is selected"));
    key_->setCurrentIndex(-1);
    for (NumberField* field : {lowest_, highest_, gain_}) {
      field->clear();
    }
    sustain_->setItemText(0, {});
    sustain_->setCurrentIndex(0);
    return;
  }
  const std::size_t others = document_->selection().size() - 1;
  const QString more = others > 0 ? tr(" and %1 more").arg(others) : QString();
  const QFontMetrics metrics = name_->fontMetrics();
  name_->setText(metrics.elidedText(QString::fromStdString(placed->name), Qt::ElideMiddle,
                                    width() - 8 - metrics.horizontalAdvance(more)) +
                 more);
  const bool oneDynamic = shareOneDynamic(document_->instrument(), document_->selection());
  lowest_->setEnabled(oneDynamic);
  highest_->setEnabled(oneDynamic);
  key_->setCurrentIndex(placed->placement.key);
  lowest_->display(placed->placement.velocities.low);
  highest_->display(placed->placement.velocities.high);
  gain_->display(placed->gain);
  showSustain(*placed);
}

void PlacedNotePanel::showSustain(const PlacedNote& placed) {
  const std::optional<bool> chosen = placed.note->sustain.held;
  const NoteTraits* traits = document_->selection().size() == 1 ? survey_->traitsOf(placed) : nullptr;
  const bool alike = std::ranges::all_of(document_->selection(), [&](Index i) {
    return document_->instrument().notes[i].note->sustain.held == chosen;
  });
  const QString found =
      traits != nullptr && traits->outline.isHeld() ? tr("Automatic: held") : tr("Automatic: dies away");
  sustain_->setItemText(0, chosen || traits == nullptr ? tr("Automatic") : found);
  sustain_->setCurrentIndex(
      alike ? static_cast<int>(std::ranges::find(kSustainChoices, chosen) - kSustainChoices.begin()) : -1);
}

void PlacedNotePanel::place() {
  if (const PlacedNote* placed = document_->selectedNote()) {
    const Placement placement{key_->currentIndex(),
                              {static_cast<int>(lowest_->value()), static_cast<int>(highest_->value())}};
    document_->edit(
        document_->stepName(tr("Move Note"), tr("Move Notes")),
        withNotesMoved(document_->instrument(), document_->selection(), placed->placement, placement), true);
  }
}

void PlacedNotePanel::chooseSustain() {
  document_->edit(tr("Choose Sustain"), withNotesHeld(document_->instrument(), document_->selection(),
                                                      kSustainChoices.at(sustain_->currentIndex())));
}

}  // namespace wavematch::ui

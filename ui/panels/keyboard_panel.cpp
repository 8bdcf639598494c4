#include "ui/panels/keyboard_panel.h"

#include <QVBoxLayout>

#include "ui/panels/midi_menu.h"
#include "ui/panels/piano_keys.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/style_fields.h"

namespace wavematch::ui {
namespace {

/// A line at the right of its room, which gives up its end where it does not fit.
class StatusLine : public QLabel {
 public:
  explicit StatusLine(const QString& text) : QLabel(text) {
    setTextFormat(Qt::PlainText);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter(this).drawText(rect(), Qt::AlignRight | Qt::AlignVCenter,
                            fontMetrics().elidedText(text(), Qt::ElideRight, width()));
  }
};

}  // namespace

KeyboardPanel::KeyboardPanel(Keyboard& keyboard, StyleFields* style, QWidget* extra)
    : QDockWidget(tr("Keyboard")), keys_(new PianoKeys(keyboard)), morph_(new LiveMorphBar(keyboard)) {
  setFeatures(DockWidgetClosable);
  setTitleBarWidget(new QWidget(this));
  QLabel* help = makeText();
  auto* status = new StatusLine(keyboard.midiStatus());
  status->setAccessibleName(tr("MIDI"));
  help->setWordWrap(false);
  help->setForegroundRole(QPalette::PlaceholderText);

  auto* commands = new QHBoxLayout;
  commands->setSpacing(6);
  commands->addWidget(morph_, 1);
  if (extra != nullptr) {
    commands->addWidget(extra);
    commands->addSpacing(8);
  }
  commands->addWidget(makeButton(tr("Silence"), tr("End all sound, and lift all keys and pedals"),
                                 [&keyboard] { keyboard.silence(); }));
  commands->addWidget(makeMidiButton(keyboard));
  auto* remarks = new QHBoxLayout;
  remarks->setSpacing(16);
  remarks->addWidget(help);
  remarks->addWidget(status, 1);

  auto* content = new QWidget;
  auto* layout = new QVBoxLayout(content);
  layout->setContentsMargins(8, 2, 6, 4);
  layout->setSpacing(4);
  layout->addWidget(style);
  layout->addLayout(commands);
  layout->addLayout(remarks);
  layout->addWidget(keys_);
  content->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  setWidget(content);
  setFocusProxy(keys_);
  style->leaveFocusWith(*keys_);

  const auto explain = [help](const QString& down, const QString& up) {
    help->setText(
        tr("Click a key, then letters play. %1, %2: octave. Shift: pedal. Esc: edit").arg(down, up));
  };
  explain("Z", "X");
  connect(keys_, &PianoKeys::octaveKeysNamed, help, explain);
  connect(&keyboard, &Keyboard::midiChanged, this, [status, &keyboard] {
    status->setText(keyboard.midiStatus());
    status->setToolTip("<qt>" + keyboard.midiStatus().toHtmlEscaped());
  });
}

KeyboardPanel* makeNoteKeys(const Document& document, Keyboard& keyboard) {
  auto* style =
      new StyleFields([&keyboard](const StyleFields::Change& change) { keyboard.setStyle(change.style); });
  style->display(keyboard.style());
  QCheckBox* formants = makeCheckBox(
      QObject::tr("Keep the formants"),
      QObject::tr("Leave the spectral envelope where it is, whatever the key"),
      [&keyboard](bool keeps) { keyboard.setFormants(keeps ? Formants::Kept : Formants::Moved); });
  formants->setChecked(keyboard.formants() == Formants::Kept);
  auto* panel = new KeyboardPanel(keyboard, style, formants);
  // An instrument has its own settings, in its window.
  QObject::connect(&keyboard, &Keyboard::instrumentChanged, panel, [style, formants, &keyboard] {
    style->display(keyboard.playedStyle());
    formants->setChecked(keyboard.playsInstrument() || keyboard.formants() == Formants::Kept);
    style->setEnabled(!keyboard.playsInstrument());
    formants->setEnabled(!keyboard.playsInstrument());
  });
  panel->setObjectName("keyboardPanel");
  panel->hide();
  QObject::connect(&document, &Document::opened, panel, [panel, &document] {
    panel->centreOn(document.note().cycle.frequency);
    if (!document.isOpen()) {
      panel->hide();
    }
  });
  return panel;
}

}  // namespace wavematch::ui

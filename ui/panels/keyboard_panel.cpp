#include "ui/panels/keyboard_panel.h"

#include <QGridLayout>

#include "ui/panels/piano_keys.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/device_menu.h"

namespace wavematch::ui {
namespace {

QPushButton* makeSourceButton(Keyboard& keyboard) {
  QPushButton* button = makeButton(QObject::tr("MIDI Input"),
                                   QObject::tr("Choose the keyboard or program to listen to"), [] {});
  auto* menu = new QMenu(button);
  button->setMenu(menu);
  QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, &keyboard] {
    fillWithDevices(*menu, QObject::tr("The &First Found"), midiSourceNames(), Keyboard::chosenSource(),
                    [&keyboard](const QString& name) { keyboard.chooseSource(name); });
  });
  return button;
}

}  // namespace

KeyboardPanel::KeyboardPanel(const Document& document, Keyboard& keyboard) : QDockWidget(tr("Keyboard")) {
  setObjectName("keyboardPanel");
  setFeatures(DockWidgetClosable);
  setTitleBarWidget(new QWidget(this));
  auto* keys = new PianoKeys(keyboard);
  QLabel* help = makeText();
  QLabel* status = makeText();
  status->setAccessibleName(tr("MIDI"));
  status->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  status->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  help->setWordWrap(false);
  status->setWordWrap(false);

  QCheckBox* formants = makeCheckBox(
      tr("Keep the formants"), tr("Leave the spectral envelope where it is, whatever the key"),
      [&keyboard](bool keeps) { keyboard.setFormants(keeps ? Formants::Kept : Formants::Moved); });
  formants->setChecked(keyboard.formants() == Formants::Kept);

  auto* content = new QWidget;
  auto* layout = new QGridLayout(content);
  layout->setContentsMargins(8, 2, 6, 4);
  layout->addWidget(help, 0, 0);
  layout->addWidget(status, 0, 1);
  layout->addWidget(formants, 0, 2);
  layout->addWidget(makeSourceButton(keyboard), 0, 3);
  layout->addWidget(keys, 1, 0, 1, 4);
  layout->setColumnStretch(1, 1);
  layout->setHorizontalSpacing(16);
  content->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  setWidget(content);
  setFocusProxy(keys);
  hide();

  const auto explain = [help](const QString& down, const QString& up) {
    help->setText(
        tr("Click a key, then letters play. %1, %2: octave. Shift: pedal. Esc: edit").arg(down, up));
  };
  explain("Z", "X");
  connect(keys, &PianoKeys::octaveKeysNamed, help, explain);
  connect(&keyboard, &Keyboard::midiChanged, this,
          [status, &keyboard] { status->setText(keyboard.midiStatus()); });
  connect(&document, &Document::opened, this, [this, keys, &document] {
    keys->centreOn(document.note().cycle.frequency);
    if (!document.isOpen()) {
      hide();
    }
  });
}

}  // namespace wavematch::ui

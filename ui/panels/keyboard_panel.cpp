#include "ui/panels/keyboard_panel.h"

#include <QGridLayout>

#include "ui/panels/piano_keys.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/device_menu.h"
#include "ui/widgets/style_fields.h"

namespace wavematch::ui {
namespace {

QPushButton* makeSourceButton(Keyboard& keyboard) {
  QPushButton* button = makeButton(QObject::tr("MIDI Input"),
                                   QObject::tr("Choose the keyboard or program to listen to"), [] {});
  auto* menu = new QMenu(button);
  button->setMenu(menu);
  QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, &keyboard] {
    fillWithDevices(*menu, QObject::tr("The &First Found"), keyboard.findSources(), Keyboard::chosenSource(),
                    [&keyboard](const QString& name) { keyboard.chooseSource(name); });
  });
  return button;
}

}  // namespace

KeyboardPanel::KeyboardPanel(Keyboard& keyboard, QWidget* settings)
    : QDockWidget(tr("Keyboard")), keys_(new PianoKeys(keyboard)) {
  setFeatures(DockWidgetClosable);
  setTitleBarWidget(new QWidget(this));
  QLabel* help = makeText();
  QLabel* status = makeText(keyboard.midiStatus());
  status->setAccessibleName(tr("MIDI"));
  status->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  status->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  help->setWordWrap(false);
  help->setForegroundRole(QPalette::PlaceholderText);
  status->setWordWrap(false);

  auto* content = new QWidget;
  auto* layout = new QGridLayout(content);
  layout->setContentsMargins(8, 2, 6, 4);
  layout->addWidget(settings, 0, 0);
  layout->addWidget(status, 0, 1);
  layout->addWidget(makeSourceButton(keyboard), 0, 2);
  layout->addWidget(help, 1, 0, 1, 3);
  layout->addWidget(keys_, 2, 0, 1, 3);
  layout->setColumnStretch(1, 1);
  layout->setHorizontalSpacing(16);
  layout->setVerticalSpacing(2);
  content->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  setWidget(content);
  setFocusProxy(keys_);

  const auto explain = [help](const QString& down, const QString& up) {
    help->setText(
        tr("Click a key, then letters play. %1, %2: octave. Shift: pedal. Esc: edit").arg(down, up));
  };
  explain("Z", "X");
  connect(keys_, &PianoKeys::octaveKeysNamed, help, explain);
  connect(&keyboard, &Keyboard::midiChanged, this,
          [status, &keyboard] { status->setText(keyboard.midiStatus()); });
}

KeyboardPanel* makeNoteKeys(const Document& document, Keyboard& keyboard) {
  auto* style = new StyleFields([&keyboard](PlayingStyle chosen) { keyboard.setStyle(chosen); });
  style->display(keyboard.style());
  QCheckBox* formants = makeCheckBox(
      QObject::tr("Keep the formants"),
      QObject::tr("Leave the spectral envelope where it is, whatever the key"),
      [&keyboard](bool keeps) { keyboard.setFormants(keeps ? Formants::Kept : Formants::Moved); });
  formants->setChecked(keyboard.formants() == Formants::Kept);
  QWidget* settings = makeRow({style, formants});
  settings->layout()->setSpacing(16);
  auto* panel = new KeyboardPanel(keyboard, settings);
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

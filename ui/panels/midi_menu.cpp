#include "ui/panels/midi_menu.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/device_menu.h"

namespace wavematch::ui {
namespace {

void fillWithChannels(QMenu& menu, Keyboard& keyboard) {
  constexpr int kDrumChannel = 9;
  const auto add = [&](const QString& text, bool ticked, ChannelSet channels) {
    QAction* action = menu.addAction(text, &menu, [&keyboard, channels] { keyboard.setChannels(channels); });
    action->setCheckable(true);
    action->setChecked(ticked);
  };
  const ChannelSet chosen = keyboard.channels();
  const ChannelSet noDrums = ChannelSet(kAllChannels).reset(kDrumChannel);
  menu.clear();
  add(QObject::tr("&All"), chosen.all(), kAllChannels);
  add(QObject::tr("All but the &Drums on 10"), chosen == noDrums, noDrums);
  menu.addSeparator();
  // So one click goes from all channels to one.
  const ChannelSet ticked = chosen.all() || chosen == noDrums ? ChannelSet() : chosen;
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    add(QString::number(channel + 1), ticked[channel], ChannelSet(ticked).flip(channel));
  }
}

}  // namespace

QPushButton* makeMidiButton(Keyboard& keyboard) {
  QPushButton* button = makeButton(QObject::tr("MIDI Input"),
                                   QObject::tr("Choose the keyboard or program to listen to"), [] {});
  auto* menu = new QMenu(button);
  auto* channels = new QMenu(QObject::tr("&Channels"), button);
  menu->setToolTipsVisible(true);
  button->setMenu(menu);
  QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, channels, &keyboard] {
    fillWithDevices(*menu, QObject::tr("The &First Keyboard"), keyboard.findSources(),
                    Keyboard::chosenSource(),
                    [&keyboard](const QString& name) { keyboard.chooseSource(name); });
    menu->addSeparator();
    fillWithChannels(*channels, keyboard);
    menu->addMenu(channels);
    QAction* mpe =
        menu->addAction(QObject::tr("&MPE"), menu, [&keyboard] { keyboard.setMpe(!keyboard.mpe()); });
    mpe->setCheckable(true);
    mpe->setChecked(keyboard.mpe());
    mpe->setToolTip(QObject::tr("For a keyboard that gives each finger a channel, but does not say so"));
  });
  return button;
}

}  // namespace wavematch::ui

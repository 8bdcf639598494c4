#include "ui/panels/midi_menu.h"

#include <QMouseEvent>

#include "ui/widgets/controls.h"
#include "ui/widgets/device_menu.h"

namespace wavematch::ui {
namespace {

/// It stays open while channels are ticked.
class ChannelMenu : public QMenu {
 public:
  ChannelMenu(Keyboard& keyboard, QWidget* parent) : QMenu(tr("&Channels"), parent), keyboard_(&keyboard) {
    constexpr int kDrumChannel = 9;
    addChoice(*this, tr("&All"), kAllChannels);
    addChoice(*this, tr("All but the &Drums on 10"), ChannelSet(kAllChannels).reset(kDrumChannel));
    QMenu* only = addMenu(tr("&Only"));
    addSeparator();
    for (int channel = 0; channel < kMidiChannels; ++channel) {
      addChoice(*only, QString::number(channel + 1), ChannelSet().set(channel));
      switches_.at(channel) = addAction(QString::number(channel + 1), this,
                                        [this, channel] { choose(keyboard_->channels().flip(channel)); });
      switches_.at(channel)->setCheckable(true);
    }
    connect(this, &QMenu::aboutToShow, this, &ChannelMenu::showTicks);
  }

 protected:
  void mouseReleaseEvent(QMouseEvent* event) override {
    if (!flip(actionAt(event->position().toPoint()))) {
      QMenu::mouseReleaseEvent(event);
    }
  }

  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() != Qt::Key_Space || !flip(activeAction())) {
      QMenu::keyPressEvent(event);
    }
  }

 private:
  void addChoice(QMenu& menu, const QString& text, ChannelSet channels) {
    QAction* action = menu.addAction(text, this, [this, channels] { choose(channels); });
    action->setCheckable(true);
    choices_.emplace_back(action, channels);
  }

  /// Returns false if the item is not a channel's.
  bool flip(QAction* item) {
    const bool isSwitch = std::ranges::count(switches_, item) > 0;
    if (isSwitch) {
      item->trigger();
    }
    return isSwitch;
  }

  void choose(ChannelSet channels) {
    keyboard_->setChannels(channels);
    showTicks();
  }

  void showTicks() {
    for (const auto& [action, channels] : choices_) {
      action->setChecked(channels == keyboard_->channels());
    }
    for (int channel = 0; channel < kMidiChannels; ++channel) {
      switches_.at(channel)->setChecked(keyboard_->channels()[channel]);
    }
  }

  Keyboard* keyboard_;
  std::vector<std::pair<QAction*, ChannelSet>> choices_;
  std::array<QAction*, kMidiChannels> switches_{};
};

}  // namespace

QPushButton* makeMidiButton(Keyboard& keyboard) {
  QPushButton* button = makeButton(QObject::tr("MIDI Input"),
                                   QObject::tr("Choose the keyboard or program to listen to"), [] {});
  auto* menu = new QMenu(button);
  auto* channels = new ChannelMenu(keyboard, button);
  menu->setToolTipsVisible(true);
  button->setMenu(menu);
  QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, channels, &keyboard] {
    fillWithDevices(*menu, QObject::tr("The &First Keyboard"), keyboard.findSources(),
                    Keyboard::chosenSource(),
                    [&keyboard](const QString& name) { keyboard.chooseSource(name); });
    menu->addSeparator();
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

#include "ui/lanes/channel_switch.h"

#include <QMenu>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

QString nameOf(ChannelView view) {
  return QStringList{QObject::tr("Left"), QObject::tr("Right"), QObject::tr("Both")}.at(
      static_cast<int>(view));
}

ChannelSwitch::ChannelSwitch(Document& document, QWidget* parent) : QToolButton(parent) {
  describe(*this, tr("Channel shown"), tr("Which channel the lanes show. You always hear both."));
  setFocusPolicy(Qt::NoFocus);  // The View menu has it for the keyboard.
  setPopupMode(InstantPopup);
  auto* choices = new QMenu(this);
  for (const ChannelView view : {ChannelView::Left, ChannelView::Right, ChannelView::Both}) {
    choices->addAction(nameOf(view), this, [&document, view] { document.setChannelView(view); });
  }
  setMenu(choices);
  hide();
  connect(&document, &Document::noteChanged, this, [this, &document] {
    setText(nameOf(document.channelView()));
    setVisible(isStereo(document.note()));
  });
}

}  // namespace wavematch::ui

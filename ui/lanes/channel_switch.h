#pragma once

#include <QToolButton>

#include "ui/document/document.h"

namespace wavematch::ui {

/// Chooses which channels of a stereo note the lanes show. For a mono note it hides.
class ChannelSwitch : public QToolButton {
 public:
  ChannelSwitch(Document& document, QWidget* parent);
};

QString nameOf(ChannelView view);

}  // namespace wavematch::ui

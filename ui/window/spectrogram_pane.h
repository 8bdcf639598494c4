#pragma once

#include <QWidget>
#include <vector>

#include "ui/document/spectrogram_view.h"
#include "ui/window/session.h"

namespace wavematch::ui {

/// One spectrogram, or two side by side. While partials are picked, their controls lie over it.
class SpectrogramPane : public QWidget {
 public:
  SpectrogramPane(Session& session, SpectrogramView& view);

 protected:
  void resizeEvent(QResizeEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  /// At the top, unless it would hide the pick there.
  /// Not while there is no recording.
  bool isCompared() const;
  void placeBar();

  const Document* document_;
  PartialController* partials_;
  const SpectrogramView* view_;
  QWidget* bar_ = nullptr;
};

/// An option of the spectrogram, as a button and the View menu offer it.
struct SpectrogramSwitch {
  SpectrogramView::Option option;
  const char* name;
  QString buttonText;
  QString menuText;
  QString keys;
  QString tip;
};

std::vector<SpectrogramSwitch> spectrogramSwitches();
/// A row of their buttons.
QWidget* makeSpectrogramSwitches(SpectrogramView& view);

}  // namespace wavematch::ui

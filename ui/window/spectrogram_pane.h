#pragma once

#include <QWidget>
#include <vector>

#include "ui/document/spectrogram_view.h"
#include "ui/widgets/notice_bar.h"
#include "ui/window/session.h"

namespace wavematch::ui {

/// One spectrogram, or two side by side. While partials are picked, their controls lie over it.
class SpectrogramPane : public QWidget {
 public:
  SpectrogramPane(Session& session, SpectrogramView& view);

  /// Keeps the bar off the time scales that spectrograms have side by side.
  void keepScalesClearOf(NoticeBar& notices) const;

 protected:
  void resizeEvent(QResizeEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  /// Not while there is no recording.
  bool isCompared() const;
  /// At the top, unless it would hide the pick there.
  void placeBar();

  const Document* document_;
  PartialController* partials_;
  const SpectrogramView* view_;
  QWidget* recording_ = nullptr;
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

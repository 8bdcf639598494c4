#pragma once

#include <QObject>
#include <optional>
#include <set>

#include "ui/document/document.h"
#include "ui/widgets/plot.h"

namespace wavematch::ui {

/// What the spectrograms share: their frequency axis, in octaves above 1 Hz, and how they are laid out.
class SpectrogramView : public QObject {
  Q_OBJECT

 public:
  enum class Option : std::uint8_t {
    Compared,  ///< The recording is shown beside the synthetic sound.
    Filled,    ///< The spectrogram has the whole window.
    Table,     ///< The table of partials is shown beside the lanes.
  };

  SpectrogramView(const Document& document, QObject* parent);

  AxisRange visible() const { return zoomed_.value_or(whole()); }
  void setVisible(AxisRange octaves);
  /// `factor` above 1 zooms in; `anchor` stays where it is.
  void zoom(double factor, double anchor);
  void pan(double octaves);
  /// Pans, if none of `octaves` is in sight.
  void reveal(AxisRange octaves);
  void fit() { setVisible(whole()); }

  bool isOn(Option option) const { return options_.contains(option); }
  void setOn(Option option, bool on);

 signals:
  void axisChanged();
  void optionsChanged();

 private:
  AxisRange whole() const;

  const Document* document_;
  std::optional<AxisRange> zoomed_;
  std::set<Option> options_;
};

}  // namespace wavematch::ui

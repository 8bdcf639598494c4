#pragma once

#include <QBoxLayout>

#include "core/model/instrument.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// The settings of a `PlayingStyle` in a row, or in two where that is too wide.
class StyleFields : public QWidget {
 public:
  struct Change {
    PlayingStyle style;
    QString name;  ///< For an undo step.
    bool merges;   ///< It is of a number, which may go up or down in many small steps.
  };

  explicit StyleFields(std::function<void(const Change&)> changed);

  /// Shows a style without reporting it.
  void display(PlayingStyle style);

  /// So that a change of a setting does not end the playing.
  void leaveFocusWith(QWidget& keys);

  QSize minimumSizeHint() const override;

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  /// The field shows the setting times `scale`.
  QWidget* addNumber(const QString& label, NumberField* field, double PlayingStyle::* setting, double scale);

  std::function<void(const Change&)> changed_;
  PlayingStyle style_;
  std::vector<std::function<void()>> showNumbers_;
  QComboBox* ending_;
  QCheckBox* legato_;
  std::array<QWidget*, 2> halves_{};
  QBoxLayout* layout_;
};

}  // namespace wavematch::ui

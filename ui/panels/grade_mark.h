#pragma once

#include <QWidget>
#include <optional>

#include "core/analysis/measures/grades.h"

namespace wavematch::ui {

/// Says poor, fair or close: as a word, and as one to three coloured dots.
class GradeMark : public QWidget {
 public:
  GradeMark();

  void setGrade(std::optional<Grade> grade);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  std::optional<Grade> grade_;
};

}  // namespace wavematch::ui

#pragma once

#include "core/workflow/strokes.h"
#include "ui/controllers/layer_controller.h"

namespace wavematch::ui {

/// Turns a finished stroke into points. Each stroke is a task, and one undo step.
class StrokeController : public QObject {
 public:
  StrokeController(Document& document, LayerController& layers, TaskQueue& tasks, Messages& messages)
      : document_(&document), layers_(&layers), tasks_(&tasks), messages_(&messages) {}

  /// The points follow the recording over the stroke's times if it is `snapped`, and otherwise the stroke.
  void lay(CurveId curve, std::vector<StrokeSample> stroke, bool snapped);

 private:
  Document* document_;
  LayerController* layers_;
  TaskQueue* tasks_;
  Messages* messages_;
};

}  // namespace wavematch::ui

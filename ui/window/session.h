#pragma once

#include "ui/controllers/adjust_controller.h"
#include "ui/controllers/audition.h"
#include "ui/controllers/clip_watch.h"
#include "ui/controllers/cycle_controller.h"
#include "ui/controllers/keyboard.h"
#include "ui/controllers/layer_controller.h"
#include "ui/controllers/live_measures.h"
#include "ui/controllers/morph_controller.h"
#include "ui/controllers/stroke_controller.h"

namespace wavematch::ui {

/// One window's document and controllers. Only the window knows it, and gives each view the parts that it
/// uses.
class Session : public QObject {
 public:
  Session();

  Messages& messages() { return messages_; }
  Document& document() { return document_; }
  ViewState& view() { return view_; }
  TaskQueue& tasks() { return tasks_; }
  WaveRenderer& waves() { return waves_; }
  Playback& playback() { return playback_; }
  Keyboard& keyboard() { return keyboard_; }
  LiveMeasures& measures() { return measures_; }
  ClipWatch& clipping() { return clipping_; }
  Audition& audition() { return audition_; }
  CycleController& cycle() { return cycle_; }
  StrokeController& strokes() { return strokes_; }
  MatchController& matching() { return matching_; }
  LayerController& layers() { return layers_; }
  AdjustController& adjusting() { return adjusting_; }
  MorphController& morphing() { return morphing_; }

 private:
  Messages messages_;
  Document document_;
  ViewState view_;
  TaskQueue tasks_{[this](const QString& message) { emit messages_.error(message); }};
  WaveRenderer waves_{document_, view_, messages_};
  Playback playback_{document_, view_, messages_};
  Keyboard keyboard_{document_, playback_, messages_};
  LiveMeasures measures_{document_, messages_};
  ClipWatch clipping_{document_, messages_};
  Audition audition_{document_, playback_, tasks_, messages_};
  CycleController cycle_{document_, tasks_, messages_};
  MatchController matching_{document_, view_, waves_, tasks_, messages_};
  LayerController layers_{document_, matching_, tasks_, messages_};
  StrokeController strokes_{document_, layers_, tasks_, messages_};
  AdjustController adjusting_{document_, view_, messages_};
  MorphController morphing_{adjusting_, tasks_};
};

}  // namespace wavematch::ui

#pragma once

#include <QObject>

#include "core/analysis/measures/measures.h"
#include "core/model/background.h"
#include "ui/controllers/match_controller.h"
#include "ui/controllers/partial_controller.h"

namespace wavematch::ui {

/// Switches and fits the layers.
class LayerController : public QObject {
  Q_OBJECT

 public:
  LayerController(Document& document, MatchController& matching, TaskQueue& tasks, Messages& messages);

  bool isOn(Part part) const;
  /// Switching on a layer that the note lacks fits it first.
  void setOn(Part part, bool on);
  void setSolo(std::optional<Part> part);

  const LayerOptions& options() const { return matching_->layerOptions(); }
  void setPartialPoints(Index points) { matching_->setPartialPoints(points); }
  void setNoisePoints(Index points) { matching_->setNoisePoints(points); }
  /// Fits the overtones and resonances, with the noise if there is any; or the noise and the background
  /// alone.
  void fit(Part part);

  PartialController& partials() { return partials_; }
  /// The partial that the overtones lane shows.
  std::optional<PartialId> picked() const { return partials_.lead(); }

  void addResonance();
  void addGuitarBody();

  /// While true, `contribution` is kept up to date.
  void setWatched(bool watched);
  struct Contribution {
    Decibels match = 0;
    Decibels toneError = 0;
    Decibels levelError = 0;
    Decibels fineError = 0;
  };
  /// The measures with the part and those before it.
  std::optional<Contribution> contribution(Part part) const {
    return contributions_.at(static_cast<std::size_t>(part));
  }

 signals:
  void changed();

 private:
  using Contributions = std::array<std::optional<Contribution>, kAllParts.size()>;

  template <typename Change>
  void changeMix(Change change);
  void startFit(Part part, Job& job);
  void measure();
  void addResonances(const QString& name, Note note);

  Document* document_;
  MatchController* matching_;
  TaskQueue* tasks_;
  Messages* messages_;
  PartialController partials_;
  bool watched_ = false;
  Contributions contributions_;
  Job measuring_;
};

}  // namespace wavematch::ui

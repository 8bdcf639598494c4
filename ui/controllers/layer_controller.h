#pragma once

#include <QObject>

#include "core/analysis/measures.h"
#include "core/match/layer_fit.h"
#include "core/model/layers.h"
#include "ui/controllers/job.h"

namespace wavematch::ui {

class Session;

/// Switches and fits the layers, and knows which partial is picked.
class LayerController : public QObject {
  Q_OBJECT

 public:
  explicit LayerController(Session& session);

  bool isOn(Part part) const;
  /// Switching on a layer that the note lacks fits it first.
  void setOn(Part part, bool on);
  void setSolo(std::optional<Part> part);

  LayerOptions options() const;
  void setPartialPoints(Index points) { options_.partialPoints = points; }
  void setNoisePoints(Index points) { options_.noisePoints = points; }
  /// Fits the overtones and resonances, with the noise if there is any; or the noise alone.
  void fit(Part part);

  std::optional<PartialId> picked() const { return picked_; }
  void pick(std::optional<PartialId> partial);
  void pickNext(int direction);
  bool isPickedMuted() const;
  void setPickedMuted(bool muted);
  bool isPickedSolo() const;
  void setPickedSolo(bool solo);

  void addResonance();
  void addGuitarBody();
  void tunePickedResonance(Hertz frequency);
  void removePickedResonance();

  /// While true, `contribution` is kept up to date.
  void setWatched(bool watched);
  /// The measures with the part, less those with only the parts before it; for the cycle, its own.
  std::optional<Measures> contribution(Part part) const {
    return contributions_.at(static_cast<std::size_t>(part));
  }

 signals:
  void changed();
  /// The user has picked a partial, so its lane should be in sight.
  void partialWanted();

 private:
  using Contributions = std::array<std::optional<Measures>, kParts.size()>;

  template <typename Change>
  void changeMix(Change change);
  void followNote();
  void measure();
  void addResonances(const QString& name, Note note);

  Session* session_;
  LayerOptions options_;
  std::optional<PartialId> picked_;
  bool watched_ = false;
  Contributions contributions_;
  Job measuring_;
};

}  // namespace wavematch::ui

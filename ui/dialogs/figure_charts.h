#pragma once

#include <optional>

#include "core/analysis/measures/mean_spectrum.h"
#include "core/model/cycle.h"
#include "ui/widgets/printed_plot.h"

/// The panels of a figure that are not lanes.
namespace wavematch::ui {

struct ComparedCycles {
  Hertz pitch = 440;
  std::optional<Seconds> time{};  ///< Nothing if the wave is the same throughout, and stands alone.
  Harmonics synthetic{};
  Harmonics recorded{};  ///< Empty if there is none.
};

struct ComparedSpectra {
  Hertz pitch = 440;
  TimeRange times{};
  MeanSpectrum synthetic{};
  MeanSpectrum recorded{};  ///< Without levels if there is none.
};

FigurePanel cyclePanelOf(const ComparedCycles& cycles, QSize size);
FigurePanel harmonicsPanelOf(const ComparedCycles& cycles, QSize size);
FigurePanel spectrumPanelOf(const ComparedSpectra& spectra, QSize size);

}  // namespace wavematch::ui

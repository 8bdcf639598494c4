#include "ui/lanes/timbre_lane.h"

#include "core/dsp/spline.h"
#include "core/synth/synth.h"
#include "ui/widgets/cell_map.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr Index kMappedCoefficients = 13;

/// What a view draws: one value, or several in strips from the bottom up.
std::vector<double> valuesOf(const HarmonicDescriptors& frame, TimbreLane::View view) {
  if (view == TimbreLane::View::Tristimulus) {
    return {frame.tristimulus[0], 1 + frame.tristimulus[1], 2 + frame.tristimulus[2]};
  }
  return view == TimbreLane::View::OddAndEven ? Row{frame.odd, 1 + frame.even} : Row{frame.brightness};
}

}  // namespace

TimbreLane::TimbreLane(Document& document, ViewState& view, Messages& messages)
    : Lane(document, view, tr("Timbre lane")),
      job_(*this, messages.failureOf(tr("The picture of the timbre")), [this](Job& job) { compute(job); }) {
  setMinimumHeight(44);
  connect(&document, &Document::playedNoteChanged, &job_, &LaneJob::invalidate);
  connect(&document, &Document::recordingChanged, this, [this] {
    recorded_.reset();
    synthetic_.reset();
    job_.restart();
  });
}

void TimbreLane::setView(View shown) {
  view_ = shown;
  redraw();
}

void TimbreLane::compute(Job& job) {
  job.start(
      [heard = document().playedChannel(document().shownSide()), recording = document().recording(),
       known = recorded_](Progress&) {
        const Hertz pitch = std::clamp(heard.cycle.frequency, 10.0, 0.45 * heard.sampleRate);
        return std::pair(
            known || !recording ? known : std::make_shared<const Description>(describeTimbre(*recording)),
            std::make_shared<const Description>(
                describeTimbre(analyseRecording(wavematch::render(heard), pitch))));
      },
      [this](const auto& both) {
        std::tie(recorded_, synthetic_) = both;
        brightest_ = 2;
        for (const auto& description : {recorded_, synthetic_}) {
          const std::vector<bool> loud = description ? description->loudFrames() : std::vector<bool>();
          for (std::size_t t = 0; t < loud.size(); ++t) {
            brightest_ = std::max(brightest_, loud[t] ? description->frames[t].harmonic.brightness : 0);
          }
        }
        redraw();
      });
}

AxisRange TimbreLane::yRange() const {
  return std::array<AxisRange, 4>{{{0.5, 1.2 * brightest_}, {0, 3}, {0, 2}, {0.5, kMappedCoefficients + 0.5}}}
      .at(static_cast<std::size_t>(view_));
}

AxisStyle TimbreLane::yStyle() const {
  const std::array<std::vector<Tick>, 4> ticks{{{},
                                                {{0.5, "1"}, {1.5, "2–4"}, {2.5, tr("5 up")}},
                                                {{0.5, tr("Odd")}, {1.5, tr("Even")}},
                                                {{1, tr("Level")}, {5, "c5"}, {9, "c9"}, {12, "c12"}}}};
  return {.grid = view_ == View::Brightness, .ticks = ticks.at(static_cast<std::size_t>(view_))};
}

void TimbreLane::paintCourses(QPainter& painter, const Description& description, const QColor& colour) const {
  const std::vector<bool> loud = description.loudFrames();
  for (std::size_t strip = 0; strip < valuesOf({}, view_).size(); ++strip) {
    Row course(loud.size());
    for (std::size_t t = 0; t < loud.size(); ++t) {
      course[t] = loud[t] ? valuesOf(description.frames[t].harmonic, view_)[strip]
                          : std::numeric_limits<double>::quiet_NaN();
    }
    drawFunction(
        painter, map(), {Mfcc::timeOf(0), description.frames.back().time},
        [&](Seconds time) { return valueBetween(course, (time - Mfcc::timeOf(0)) * kMfccRate / kMfccHop); },
        colour);
    if (strip > 0) {
      painter.fillRect(
          QRectF(map().area.left(), map().yOf(static_cast<double>(strip)), map().area.width(), 1),
          withAlpha(colours().text, 0.15F));
    }
  }
}

void TimbreLane::paintDifference(QPainter& painter) const {
  Rows cells = trajectoriesOf(recorded_->mfcc, 0, kMappedCoefficients);
  const Rows synthetic = trajectoriesOf(synthetic_->mfcc, 0, kMappedCoefficients);
  for (std::size_t q = 0; q < cells.size(); ++q) {
    std::ranges::transform(cells[q], synthetic[q], cells[q].begin(), std::minus());
  }
  const PlotMap plot = map();
  drawCells(painter,
            {plot.pointOf(Mfcc::timeOf(0), plot.y.high),
             plot.pointOf(Mfcc::timeOf(recorded_->mfcc.size()), plot.y.low)},
            cells, 8, colours());
}

void TimbreLane::paintBackdrop(QPainter& painter) {
  const Colours colour = colours();
  if (!synthetic_) {
    return;
  }
  if (view_ != View::MfccDifference) {
    if (recorded_) {
      paintCourses(painter, *recorded_, colour.recording);
    }
    paintCourses(painter, *synthetic_, colour.synthetic);
    drawLegend(painter, map().area, {{tr("While within 20 dB of the peak"), colour.faintText}}, colour);
  } else if (recorded_) {
    paintDifference(painter);
  } else {
    drawLegend(painter, map().area, {{tr("There is no recording"), colour.text}}, colour);
  }
}

Hint TimbreLane::hintAt(const Pointer& /*pointer*/) {
  return {QStringList{
      tr("The mean harmonic number. Where blue lies above orange, the synthetic wave is too dull."),
      tr("The shares of harmonic 1, of harmonics 2 to 4 and of the rest, each from 0 to 1."),
      tr("The shares of the odd harmonics from 3 and of the even ones, each from 0 to 1."),
      tr("Blue where the recording's coefficient is higher, orange where the synthetic wave's is; pale where "
         "they agree.")}
              .at(static_cast<int>(view_))};
}

}  // namespace wavematch::ui

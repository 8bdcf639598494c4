#include <benchmark/benchmark.h>

#include <QElapsedTimer>
#include <QSlider>
#include <QTest>

#include "core/model/edits/retiming.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

constexpr QSize kWindow(1600, 900);

void reportTimes(benchmark::State& state, std::vector<double> milliseconds) {
  std::ranges::sort(milliseconds);
  state.counters["median_ms"] = milliseconds[milliseconds.size() / 2];
  state.counters["p95_ms"] = milliseconds[milliseconds.size() * 95 / 100];
}

/// Notes each time that a widget has been painted.
class PaintCounter : public QObject {
 public:
  explicit PaintCounter(QWidget& widget) { widget.findChild<QWidget*>()->installEventFilter(this); }
  int count() const { return count_; }

 protected:
  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    count_ += event->type() == QEvent::Paint ? 1 : 0;
    return false;
  }

 private:
  int count_ = 0;
};

/// From a mouse move until the window is repainted, with the measures running behind.
void measureDrag(benchmark::State& state, Editor& editor, QWidget& plot, QPointF start, double sideways) {
  const PaintCounter paints(editor.waves());
  std::vector<double> times;
  press(plot, start);
  while (state.KeepRunning()) {
    const int step = static_cast<int>(times.size() % 2) * 20 + static_cast<int>(times.size() % 7);
    const int before = paints.count();
    QElapsedTimer timer;
    timer.start();
    // To either side in turn, or a crowded point would rest against one neighbour and change nothing.
    moveTo(plot, start + QPointF(sideways * (step - 13), 20 + step));
    while (paints.count() == before && timer.elapsed() < 1000) {
      QApplication::processEvents();
    }
    times.push_back(timer.nsecsElapsed() / 1e6);
    QTest::qWait(4);
  }
  release(plot, start);
  reportTimes(state, times);
}

void measureDrag(benchmark::State& state, Editor& editor, PointId point) {
  measureDrag(state, editor, editor.waves(), editor.waves().handleOf(point), 1);
}

/// The worst case: the dragged point is alone in the middle, so that every sample changes.
void drag(benchmark::State& state, CurveId curve, Seconds duration, bool inDecibels = false) {
  Editor editor(kWindow);
  editor.open(shaped(harmonicTone(duration, vibratoCycles(220, 10), sawLevels(12)),
                     [=](Seconds t) { return 1 - 0.5 * t / duration; }));
  pressKey(curve == CurveId::Frequency ? "R" : "A");
  if (inDecibels) {
    pressKey("D");
  }
  doubleClick(editor.waves(), editor.at(duration / 2, 0.1));
  editor.settle();
  measureDrag(state, editor, *editor.document().selection().begin());
}
BENCHMARK_CAPTURE(drag, amplitude_5s, CurveId::Amplitude, 5)->Iterations(300)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(drag, frequency_5s, CurveId::Frequency, 5)->Iterations(300)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(drag, amplitude_60s, CurveId::Amplitude, 60)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(drag, frequency_60s, CurveId::Frequency, 60)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(drag, amplitude_5s_decibels, CurveId::Amplitude, 5, true)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(drag, frequency_5s_decibels, CurveId::Frequency, 5, true)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);

/// From a move of a slider until the player has the new note, which its next block then plays. The note has 5
/// s and all layers.
void adjust(benchmark::State& state, const char* control, bool stereo) {
  const PulseServer server;
  Editor editor(kWindow);
  const auto channel = [](unsigned seed) {
    return shaped(mixed(harmonicTone(5, vibratoCycles(220, 15), sawLevels(40)), whiteNoise(5, 0.01, seed)),
                  [seed](Seconds t) {
                    return std::min({1.0, t / 0.1, (5 - t) / 0.5}) *
                           (0.5 + 0.05 * std::sin(kTwoPi * 5.5 * t + seed));
                  });
  };
  editor.open(stereo ? Sound::stereo(channel(1), channel(2)) : Sound::mono(channel(1)));
  for (const char* action : {"autoMatch", "fitOvertones", "fitNoise", "adjust"}) {
    editor.choose(action);
  }
  if (QString(control).startsWith("Morph")) {
    Note other = withPitch(adjusted(editor.document().note(), {.vibratoRate = 7, .brightness = -4}), 330);
    for (NoiseBand& band : other.noise.bands) {
      band.low += 1;  // Else it would be the note's own noise, which is less work.
    }
    saveProject(editor.folder() / "other.wavematch", {other, std::nullopt});
    chooseNextFile(editor.folder() / "other.wavematch");
    editor.choose("morph");
    activate(editor.window());
    editor.settle();
  }
  pressKey("L");
  pressKey("Space");
  server.listenFor(0.3);
  auto& slider = dynamic_cast<QSlider&>(editor.widget(control));
  const auto placeAt = [&](double share) {
    return QPointF(7 + share * (slider.width() - 14), slider.height() / 2.0);
  };
  bool handed = false;
  QElapsedTimer timer;
  std::vector<double> times;
  const auto watch = QObject::connect(&editor.document(), &ui::Document::playedNoteChanged, [&] {
    times.push_back(timer.nsecsElapsed() / 1e6);
    handed = true;
  });
  press(slider, placeAt(static_cast<double>(slider.value()) / slider.maximum()));
  while (state.KeepRunning()) {
    handed = false;
    timer.start();
    moveTo(slider, placeAt(times.size() % 2 == 0 ? 0.8 : 0.1 + 0.01 * static_cast<double>(times.size() % 9)));
    while (!handed && timer.elapsed() < 1000) {
      QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    QTest::qWait(16);
  }
  QObject::disconnect(watch);
  release(slider, placeAt(0.5));
  reportTimes(state, times);
}

[[maybe_unused]] const bool kAdjustRegistered = [] {
  for (const bool stereo : {false, true}) {
    for (const char* control : {"Vibrato", "Vibrato Rate", "Added Vibrato", "Attack", "Decay", "Brightness",
                                "Even Harmonics", "Inharmonicity", "Formants", "Width", "Morph Amount"}) {
      if (const std::string name = control; stereo || name != "Width") {
        benchmark::RegisterBenchmark(((stereo ? "adjust/stereo/" : "adjust/mono/") + name).c_str(), adjust,
                                     control, stereo)
            ->Iterations(40)
            ->Unit(benchmark::kMillisecond);
      }
    }
  }
  return true;
}();

/// A middle point of a matched note. With `layers`, all are on and playing, and dropouts are counted.
void dragMatched(benchmark::State& state, CurveId curve, Seconds duration, bool layers,
                 std::optional<ui::ChannelView> stereo = std::nullopt) {
  const PulseServer server;
  Editor editor(kWindow);
  const auto channel = [duration](unsigned seed, Seconds delay) {
    const Signal tone =
        excerpt(harmonicTone(duration, vibratoCycles(220, 10), sawLevels(40)), {-delay, duration - delay});
    return shaped(mixed(tone, whiteNoise(duration, 0.01, seed)),
                  [=](Seconds t) { return 0.5 + 0.2 * std::sin(40 * (t - delay) / duration); });
  };
  editor.open(stereo ? Sound::stereo(channel(1, 0), channel(2, 0.02)) : Sound::mono(channel(1, 0)));
  editor.document().setChannelView(stereo.value_or(ui::ChannelView::Left));
  editor.choose("autoMatch");
  if (layers) {
    editor.choose("fitOvertones");
    editor.choose("fitNoise");
    pressKey("L");
    pressKey("Space");
    server.listenFor(0.3);
  }
  const Frames first = server.capturedFrames();
  pressKey(curve == CurveId::Frequency ? "R" : "A");
  measureDrag(state, editor, {curve, curveOf(editor.note(), curve).countUpTo(duration / 2)});
  if (layers) {
    state.counters["dropouts"] = static_cast<double>(dropoutsIn(server.captured(first)));
  }
}
BENCHMARK_CAPTURE(dragMatched, frequency_60s, CurveId::Frequency, 60, false)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, amplitude_layers, CurveId::Amplitude, 5, true)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, frequency_layers, CurveId::Frequency, 5, true)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, amplitude_layers_60s, CurveId::Amplitude, 60, true)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, frequency_layers_60s, CurveId::Frequency, 60, true)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);

BENCHMARK_CAPTURE(dragMatched, amplitude_layers_right, CurveId::Amplitude, 5, true, ui::ChannelView::Right)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, amplitude_layers_both, CurveId::Amplitude, 5, true, ui::ChannelView::Both)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, frequency_layers_right, CurveId::Frequency, 5, true, ui::ChannelView::Right)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, frequency_layers_both, CurveId::Frequency, 5, true, ui::ChannelView::Both)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragMatched, frequency_60s_both, CurveId::Frequency, 60, false, ui::ChannelView::Both)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);

/// A string of 5 s that was matched with a few cycles. Without a curve, it drags a bar of the middle cycle
/// point.
void dragAmongCycles(benchmark::State& state, std::optional<CurveId> curve) {
  Editor editor(kWindow);
  editor.open(mixed(signalOf(5,
                             [](Seconds t) {
                               double sum = 0;
                               for (int k = 1; k <= 40; ++k) {
                                 sum += 0.2 / k * gainOfDecibels(-(6 + k) * std::sqrt(t)) *
                                        std::cos(kTwoPi * (220 + 0.01 * k * k) * k * t);
                               }
                               return sum;
                             }),
                    whiteNoise(5, 1e-4)));
  editor.session().matching().setDepth(ui::Depth::FewCycles);
  editor.choose("autoMatch");
  editor.showTab("Cycle");
  const CurveId id = curve.value_or(CurveId::Cycle);
  const PointId point{id, curveOf(editor.note(), id).countUpTo(2.5) - 1};
  editor.document().select({point});
  editor.settle();
  state.counters["cycle_points"] = static_cast<double>(editor.note().cyclePoints.size());
  curve ? measureDrag(state, editor, point)
        : measureDrag(state, editor, editor.widget("Harmonic levels"), {80, 60}, 0);
}
BENCHMARK_CAPTURE(dragAmongCycles, amplitude, CurveId::Amplitude)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragAmongCycles, cycle_point, CurveId::Cycle)
    ->Iterations(300)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(dragAmongCycles, bar, std::nullopt)->Iterations(300)->Unit(benchmark::kMillisecond);

/// From an edit of a silent note until its sound has come back out of a PulseAudio sink's monitor.
void editToSound(benchmark::State& state) {
  const PulseServer server(44100, 0.002);
  Editor editor(kWindow);
  editor.open(steadyTone(5, 440, {0.5}));
  const Note loud = editor.note();
  const Note silent = withCurve(loud, CurveId::Amplitude, Curve::constant(0));
  pressKey("L");
  pressKey("Space");
  std::vector<double> times;
  while (state.KeepRunning()) {
    editor.document().edit("Silence", silent);
    QTest::qWait(200);
    const Frames first = server.capturedFrames();
    QElapsedTimer timer;
    timer.start();
    editor.document().edit("Sound", loud);
    waitUntil([&] { return peakOf(server.captured(first)) > 0.01; });
    times.push_back(timer.nsecsElapsed() / 1e6);
  }
  reportTimes(state, times);
}
BENCHMARK(editToSound)->Iterations(40)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace wavematch::test

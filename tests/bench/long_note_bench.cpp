// How long an event may have to wait while a ten-minute note with every layer is worked on.

#include <benchmark/benchmark.h>

#include <QElapsedTimer>
#include <QTest>
#include <QTimer>
#include <iostream>

#include "core/io/audio/wav_writer.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"
#include "ui/lanes/spectrogram_lane.h"
#include "ui/lanes/timbre_lane.h"

namespace wavematch::test {
namespace {

constexpr Seconds kLongNote = 600;
constexpr int kOddRate = 44000;  // No device runs at it, so the recording must be converted too.

/// The longest gap between the ticks of a fast timer is the longest that any event has waited.
class StallMeter {
 public:
  StallMeter() {
    QObject::connect(&timer_, &QTimer::timeout, [this] { tick(); });
    timer_.setTimerType(Qt::PreciseTimer);
    timer_.start(1);
    sinceTick_.start();
  }

  /// Since the last call.
  double takeLongestMs() {
    tick();
    return static_cast<double>(std::exchange(longestMs_, 0));
  }

 private:
  void tick() { longestMs_ = std::max(longestMs_, sinceTick_.restart()); }

  QTimer timer_;
  QElapsedTimer sinceTick_;
  qint64 longestMs_ = 0;
};

/// The same for a thread that does nothing but tick: how long the machine itself has stood still.
class PauseMeter {
 public:
  double takeLongestMs() { return static_cast<double>(longestMs_.exchange(0)); }

 private:
  std::atomic<qint64> longestMs_ = 0;
  std::jthread ticker_{[this](const std::stop_token& stop) {
    QElapsedTimer sinceTick;
    for (sinceTick.start(); !stop.stop_requested();
         std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
      longestMs_ = std::max(longestMs_.load(), sinceTick.restart());
    }
  }};
};

/// 32 points of each kind, 40 overtones and 3 resonances in about 4,000 points, and 40 bands of noise.
Note longLayeredNote() {
  std::mt19937 random(1);
  const auto curve = [&](int points, double low, double high, double slope = 0) {
    std::vector<Point> all;
    for (int i = 0; i < points; ++i) {
      const Seconds time = i * kLongNote / (points - 1);
      all.push_back({time, slope * time + uniform(random, low, high)});
    }
    return Curve(std::move(all), CurveShape::Smooth);
  };
  Note note = sineNote(220, 0.5, kLongNote, kOddRate);
  note.amplitude = curve(32, 0.2, 0.3);
  note.frequency = curve(32, -2, 2, 220);
  for (int k = 1; k <= 40; ++k) {
    note.overtones.push_back({k, 1.0 * k, curve(46, 0.3 / k, 0.5 / k), curve(46, -1, 1)});
    note.noise.bands.push_back({400.0 * k, 400.0 * (k + 1), curve(37, 0, 0.002)});
  }
  for (const Hertz frequency : {97.0, 181.0, 391.0}) {
    note.resonances.push_back({frequency, curve(46, 0, 0.01), curve(46, -1, 1)});
  }
  return note;
}

void dragSlowly(Editor& editor, CurveId curve) {
  const QPointF start = editor.waves().handleOf({curve, 16});
  press(editor.waves(), start);
  for (int step = 1; step <= 60; ++step) {
    moveTo(editor.waves(), start + QPointF(step % 9, step));
    QTest::qWait(10);
  }
  release(editor.waves(), start);
}

std::vector<std::pair<const char*, std::function<void()>>> actsOn(Editor& editor) {
  const auto keys = [](const std::vector<const char*>& all) {
    return [all] {
      for (const char* key : all) {
        pressKey(key);
        QTest::qWait(300);
      }
    };
  };
  const auto drawn = [&](const char* key, const std::function<bool()>& drawing) {
    return [=] {
      pressKey(key);
      QTest::qWait(100);
      eventually([&] { return !drawing(); });
      pressKey("F5");
    };
  };
  return {
      {"open", [&] { editor.open(editor.folder() / "long.wavematch"); }},
      {"play", keys({"Space", "1", "3", "2"})},
      {"drag_amplitude", [&] { dragSlowly(editor, CurveId::Amplitude); }},
      {"drag_frequency", [&] { dragSlowly(editor, CurveId::Frequency); }},
      {"undo", keys({"Ctrl+Z", "Ctrl+Y"})},
      {"zoom", keys({"Z", "-", "PgDown", "F", "W", "F"})},
      {"switch_layers", keys({"Ctrl+4", "Ctrl+4", "Space"})},
      {"keys",
       [&] {
         pressKey("Ctrl+K");
         click(editor.widget("Keys"));
         QTest::qWait(500);
         pressKey("Ctrl+K");
       }},
      {"spectrogram",
       drawn(
           "F6",
           [&] { return dynamic_cast<ui::SpectrogramLane&>(editor.lane("Spectrogram lane")).isDrawing(); })},
      {"timbre",
       drawn("F8", [&] { return dynamic_cast<ui::TimbreLane&>(editor.lane("Timbre lane")).isDrawing(); })},
      {"curve",
       [&] {
         pressKey("]");
         eventually([&] { return editor.session().audition().chosenCurve() != nullptr; });
         QTest::qWait(300);
         editor.showTab("Cycle");
       }},
      {"take_cycle", [&] { editor.choose("steadyCycle"); }},
      {"correct_pitch", keys({"Ctrl+Down"})},
      {"cancel_match", keys({"Ctrl+Z", "M", "Esc"})},
      {"export", [&] { editor.exportThrough(editor.folder() / "out.wav", [](QWidget&) {}); }},
      {"save_and_close", keys({"Ctrl+S", "Ctrl+W"})},
  };
}

void longNote(benchmark::State& state) {
  const PulseServer server;
  Editor editor({1600, 900});
  const Note note = longLayeredNote();
  writeWav(editor.folder() / "long.wav", render(note), SampleFormat::Float);
  Note edited =
      withCurve(note, CurveId::Amplitude, mapped(note.amplitude, [](double gain) { return 0.9 * gain; }));
  edited.noise.seed = 2;  // Its tables are then not yet made.
  saveProject(editor.folder() / "long.wavematch", {edited, RecordingLink{editor.folder() / "long.wav"}});
  while (state.KeepRunning()) {
    StallMeter meter;
    PauseMeter machine;
    double longest = 0;
    for (const auto& [name, act] : actsOn(editor)) {
      act();
      // The measures are left running, as they would be under a user's next act.
      QTest::qWait(1000);
      eventually(
          [&] { return !editor.session().tasks().running() && editor.session().waves().isComplete(); });
      const double waited = meter.takeLongestMs();
      std::cout << name << ": " << waited << " ms; an idle thread waited " << machine.takeLongestMs()
                << " ms\n"
                << std::flush;
      longest = std::max(longest, waited);
    }
    state.counters["longest_wait_ms"] = longest;
  }
}
BENCHMARK(longNote)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace wavematch::test

#include <benchmark/benchmark.h>

#include <QElapsedTimer>
#include <QTimer>

#include "core/io/audio/wav_writer.h"
#include "core/workflow/instruments/instrument_building.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

/// 300 stereo notes of 4 s with all layers: 50 keys in three dynamics of two takes.
Instrument largeInstrumentIn(const Path& folder) {
  writeSound(folder / "note.wav", spacedPair(4, 220), SampleFormat::Float);
  Progress progress;
  const PlacedNote matched = buildInstrument({folder / "note.wav"}, {}, progress).instrument.notes.front();
  Instrument instrument{std::vector(300, matched)};
  for (int i = 0; PlacedNote & placed : instrument.notes) {
    placed.note = std::make_shared<const Note>(*matched.note);
    placed.id = newNoteId();
    placed.placement = {36 + i / 6, evenLayer(i % 3, 3)};
    placed.keyOffset = placed.placement.key - matched.placement.key;
    ++i;
  }
  return instrument;
}

/// From a typed value until all notes have it, and the longest that the window does not answer meanwhile.
void adjustInstrument(benchmark::State& state) {
  const PulseServer server;
  Editor editor;
  ui::InstrumentWindow& window = editor.window().instrumentWindow();
  window.document().open(largeInstrumentIn(editor.folder() / ""), {}, {}, false);
  window.bringUp();
  eventually([&] { return window.survey().isFresh(); });
  activate(window);
  QElapsedTimer sinceTick;
  qint64 longestWait = 0;
  QTimer tick;
  QObject::connect(&tick, &QTimer::timeout,
                   [&] { longestWait = std::max(longestWait, sinceTick.restart()); });
  sinceTick.start();
  tick.start(1);
  int tilt = 0;
  while (state.KeepRunning()) {
    typeInto(widgetNamed(window, "Brightness value"), QString::number(--tilt));
    eventually([&] { return !window.tasks().running(); });
  }
  state.counters["longest_wait_ms"] = static_cast<double>(longestWait);
  state.counters["steps"] = window.document().history().index();
}
BENCHMARK(adjustInstrument)->Iterations(5)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace wavematch::test

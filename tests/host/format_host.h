#pragma once

#include <mutex>
#include <optional>

#include "app/plugin/parameters.h"
#include "core/dsp/sound.h"
#include "core/io/files.h"

namespace wavematch::test {

using plugin::Control;

enum class Format : std::uint8_t { Clap, Vst3 };
inline constexpr std::array kFormats{Format::Clap, Format::Vst3};
inline std::string nameOf(Format format) {
  return format == Format::Clap ? "Clap" : "Vst3";
}

/// What the plug-in has told its host of a control.
struct ToldEdit {
  enum class Kind : std::uint8_t { Begin, Value, End };

  Kind kind = Kind::Value;
  Control control = Control::Gain;
  double value = 0;
};

/// An instance of the built plug-in in a small host, which knows it only through its format. It is active at
/// 48 kHz from the start. One other thread may send and run.
class FormatHost {
 public:
  static constexpr Frames kLongestBlock = 8192;

  FormatHost(const FormatHost&) = delete;
  FormatHost& operator=(const FormatHost&) = delete;
  virtual ~FormatHost() = default;

  /// Deactivates it first. Returns false if it declines the rate.
  virtual bool activate(double sampleRate) = 0;
  virtual void setOffline(bool offline) = 0;

  /// Each adds to the events of the next block, in the order of their frames.
  virtual void send(MidiMessage message, Frames frame) = 0;
  void send(MidiMessage message) { send(message, 0); }
  virtual void sendExclusive(std::string_view bytes) = 0;
  virtual void automate(Control control, double value, Frames frame) = 0;
  void automate(Control control, double value) { automate(control, value, 0); }

  /// The host itself neither allocates nor locks here, unless the plug-in tells it of an edit.
  void runBlock(Frames frames);
  /// Runs blocks of 256 frames.
  Sound hear(Seconds duration);
  std::span<const float> left() const { return std::span(left_).first(lastFrames_); }
  std::span<const float> right() const { return std::span(right_).first(lastFrames_); }

  virtual double value(Control control) = 0;
  virtual std::string textOf(Control control, double value) = 0;
  virtual std::optional<double> valueOfText(Control control, const std::string& text) = 0;

  /// The streams move at most `streamPiece` bytes at a time.
  virtual std::string save() = 0;
  virtual bool restore(std::string_view bytes) = 0;
  /// Restores a song that names these files and holds nothing else.
  void load(const Path& file, const Path& second = {});

  /// Within a window of the system's. Returns its width and height, or nothing if it cannot be opened.
  virtual std::optional<std::pair<int, int>> openWindow(std::uintptr_t parent,
                                                        std::optional<double> scale) = 0;
  virtual void closeWindow() = 0;
  /// One turn of the main thread: the callback that was asked for, and the timers.
  virtual void idle() = 0;

  /// CLAP tells of them in the next block.
  std::vector<ToldEdit> edits() const;

  std::size_t streamPiece = 1U << 20U;
  int changesTold = 0;

 protected:
  FormatHost() = default;

  virtual void process(std::span<float*, 2> outputs, Frames frames) = 0;
  void noteEdit(ToldEdit edit);

  int sampleRate = 0;

 private:
  std::vector<float> left_ = std::vector<float>(kLongestBlock);
  std::vector<float> right_ = std::vector<float>(kLongestBlock);
  Frames lastFrames_ = 0;
  mutable std::mutex mutex_;
  std::vector<ToldEdit> edits_;
};

std::unique_ptr<FormatHost> hostOf(Format format);

}  // namespace wavematch::test

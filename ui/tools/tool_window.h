#pragma once

#include <QDialog>
#include <QFormLayout>
#include <QGridLayout>
#include <QHideEvent>
#include <QTimer>

#include "ui/controllers/exporter.h"
#include "ui/controllers/file_controller.h"
#include "ui/tools/play_bar.h"
#include "ui/tools/sound_choice.h"
#include "ui/widgets/chart.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_list.h"

namespace wavematch::ui {

/// What of the editor a tool works with.
struct ToolContext {
  Document* document;
  Playback* playback;
  FileController* files;
};

/// The frame that the tools share: controls beside charts, over play buttons and a line of status with
/// progress. It stays open beside the editor. Esc cancels the work under way, or else closes it.
class ToolWindow : public QDialog {
 public:
  /// Whether any job of the tool is under way, or about to be.
  bool busy() const;
  void reject() override;

 protected:
  ToolWindow(const ToolContext& context, QWidget* parent, const QString& title, const QString& purpose);

  Document& document() const { return *context_.document; }
  Playback& playback() const { return *context_.playback; }
  FileController& files() const { return *context_.files; }
  /// Its exports run beside the tool's own work, so no change of a setting stops them.
  Exporter& exporter() { return exporter_; }
  QFormLayout& controls() const { return *controls_; }
  QGridLayout& charts() const { return *charts_; }
  PlayBar& playBar() const { return *playBar_; }
  /// Adds a chart, whose hints go to the status line.
  void place(Chart* chart, int row, int column, int columns = 1);
  /// At the bottom right.
  QPushButton* addCommand(const QString& text, const QString& tip, std::function<void()> clicked);

  /// Has `compute` called once, soon.
  void invalidate() { recompute_.start(); }
  virtual void compute() = 0;
  /// As `Job::start`, with progress, a way to cancel, and its failure told.
  template <typename Work, typename Done>
  void start(const QString& doing, Work work, Done done) {
    doing_ = doing;
    job_.start(std::move(work), [this, done = std::move(done)](auto&& result) {
      enableCommands(true);
      done(std::forward<decltype(result)>(result));
    });
  }

  void say(const QString& text);
  /// For a tool's further jobs.
  Job::Failed sayFailure() {
    return [this](const QString& message) { say(message); };
  }
  /// Empties the charts and the sounds, and disables the commands until the next result.
  void showNothing(const QString& why);
  /// Says the first of a collection's troubles, with the rest in a tooltip; else `otherwise`.
  void sayTroubles(std::vector<std::string> troubles, const std::vector<std::string>& more,
                   const QString& otherwise);
  /// Asks for a name, writes the file and says so; then calls `written`, if it is given.
  void exportFile(const Exporter::Question& question, std::vector<Path> inputs, Exporter::MakeBytes make,
                  Exporter::Written written = {});
  /// The same for a WAV, as float if it would clip.
  void exportSound(SharedSound sound, const std::string& ending, std::vector<Path> inputs,
                   Exporter::Written written = {});

  void hideEvent(QHideEvent* event) override;
  void showEvent(QShowEvent* event) override;

 private:
  void enableCommands(bool enabled);
  QWidget* makeStatusRow();

  ToolContext context_;
  QFormLayout* controls_;
  QGridLayout* charts_;
  QHBoxLayout* commands_;
  PlayBar* playBar_;
  QList<QPushButton*> commandButtons_;
  QLabel* status_;
  QString said_;
  QString doing_;
  bool interrupted_ = false;
  QTimer recompute_;
  Job job_;
  TaskQueue exports_;
  Exporter exporter_;
};

}  // namespace wavematch::ui

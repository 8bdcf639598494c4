#pragma once

#include <QDialog>
#include <QFormLayout>
#include <QGridLayout>
#include <QHideEvent>
#include <QTimer>

#include "ui/tools/play_bar.h"
#include "ui/tools/sound_choice.h"
#include "ui/widgets/chart.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_list.h"
#include "ui/window/session.h"

namespace wavematch::ui {

/// The frame that the tools share: controls beside charts, over play buttons and a line of status with
/// progress. It stays open beside the editor. Esc cancels the work under way, or else closes it.
class ToolWindow : public QDialog {
 public:
  bool busy() const { return job_.running() || recompute_.isActive(); }
  void reject() override;

 protected:
  ToolWindow(Session& session, QWidget* parent, const QString& title, const QString& purpose);

  Session& session() const { return *session_; }
  Document& document() const { return session_->document(); }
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
  /// Empties the charts and the sounds, and disables the commands until the next result.
  void showNothing(const QString& why);
  /// Says the first of a collection's troubles, with the rest in a tooltip; else `otherwise`.
  void sayTroubles(std::vector<std::string> troubles, const std::vector<std::string>& more,
                   const QString& otherwise);
  /// Asks for a name and writes a WAV, as float if it would clip. Returns the name, or nothing.
  Path exportSound(const Signal& sound, const std::string& ending, const std::vector<Path>& inputs);

  void hideEvent(QHideEvent* event) override;
  void showEvent(QShowEvent* event) override;

 private:
  void enableCommands(bool enabled);
  QWidget* makeStatusRow();

  Session* session_;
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
};

}  // namespace wavematch::ui

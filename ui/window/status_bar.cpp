#include "ui/window/status_bar.h"

#include <QProgressBar>
#include <QShortcut>

#include "ui/widgets/controls.h"

namespace wavematch::ui {
namespace {

constexpr int kPartsOfTask = 3;
constexpr int kRemarkMs = 6000;

}  // namespace

StatusBar::StatusBar(const Messages& messages, TaskQueue& tasks, Playback& playback) {
  connect(&messages, &Messages::remark, this, [this](const QString& text) { showMessage(text, kRemarkMs); });
  addTask(tasks);
  addDevice(playback);
}

StatusBar::StatusBar(Session& session, const Canvas& canvas)
    : StatusBar(session.messages(), session.tasks(), session.playback()) {
  auto* time = new QLabel;
  describe(*time, tr("Time"), tr("The time at the pointer"));
  time->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  time->setFixedSize(fontMetrics().horizontalAdvance("0000.0000 s"), fontMetrics().height());
  insertPermanentWidget(kPartsOfTask, time);
  connect(&canvas, &Canvas::pointedAt, this, [time, &session](Seconds seconds) {
    time->setText(QString("%L1 s").arg(std::clamp(seconds, 0.0, session.view().duration()), 0, 'f',
                                       session.view().visible().length() < 0.5 ? 4 : 3));
  });
  connect(&session.document(), &Document::opened, time, &QLabel::clear);
}

void StatusBar::showHint(const QString& text) {
  // Only a new hint replaces a remark, so that a twitch of the mouse does not.
  const QString before = std::exchange(hint_, text);
  if (currentMessage().isEmpty() || currentMessage() == before ||
      (text != before && !text.isEmpty() && !before.isEmpty())) {
    showMessage(text);
  }
}

void StatusBar::addTask(TaskQueue& tasks) {
  QLabel* name = makeText();
  name->setWordWrap(false);
  auto* bar = new QProgressBar;
  bar->setAccessibleName(tr("Progress"));
  bar->setTextVisible(false);
  bar->setFixedSize(120, fontMetrics().height() - 2);
  QPushButton* cancel = makeButton(tr("Cancel"), tr("Stop this task (Esc)"), [&tasks] { tasks.cancel(); });
  cancel->setFixedHeight(fontMetrics().height() + 4);
  const std::array<QWidget*, kPartsOfTask> parts{name, bar, cancel};
  for (QWidget* part : parts) {
    addPermanentWidget(part);
    part->hide();
  }
  setMinimumHeight(cancel->height() + 6);

  // A task that is over at once never shows.
  auto* timer = new QTimer(this);
  timer->setInterval(120);
  connect(timer, &QTimer::timeout, this, [=, &tasks] {
    const double share = tasks.share();
    name->setText(tasks.waiting() == 0 ? tasks.name() + "…"
                                       : tr("%1, then %2 more…").arg(tasks.name()).arg(tasks.waiting()));
    bar->setRange(0, share > 0 ? 100 : 0);
    bar->setValue(static_cast<int>(100 * share));
    std::ranges::for_each(parts, &QWidget::show);
  });
  auto* escape = new QShortcut(Qt::Key_Escape, this, [&tasks] { tasks.cancel(); });
  escape->setEnabled(false);
  connect(&tasks, &TaskQueue::changed, this, [=, &tasks] {
    escape->setEnabled(tasks.running());
    if (tasks.running()) {
      timer->start();
    } else {
      timer->stop();
      std::ranges::for_each(parts, &QWidget::hide);
    }
  });
}

void StatusBar::addDevice(Playback& playback) {
  QLabel* device = makeText();
  device->setWordWrap(false);
  device->setAccessibleName(tr("Sound device"));
  device->setContentsMargins(12, 0, 4, 0);
  addPermanentWidget(device);
  const auto show = [device, &playback] {
    QFont font = device->font();
    font.setBold(playback.hasProblem());
    device->setFont(font);
    device->setText(device->fontMetrics().elidedText(playback.deviceStatus(), Qt::ElideRight, 340));
    device->setToolTip(playback.deviceStatus().toHtmlEscaped() +
                       tr("<p>Choose a device under Play. Playing tries again.</p>"));
  };
  connect(&playback, &Playback::changed, this, show);
  show();
}

}  // namespace wavematch::ui

#include <gtest/gtest.h>

#include <QCoreApplication>
#include <QStringList>
#include <numeric>

#include "core/dsp/cancellation.h"
#include "tests/support/linux/sound_server.h"
#include "ui/controllers/task_queue.h"

namespace wavematch::test {
namespace {

using ui::Job;
using ui::TaskKind;

bool runUntil(const std::function<bool()>& condition) {
  return waitUntil([&] {
    QCoreApplication::processEvents();
    return condition();
  });
}

/// Like the loops of core, it is handed no Progress.
int workUntilCancelled(Progress& /*progress*/) {
  while (true) {
    throwIfCancelled();
    std::this_thread::yield();
  }
}

TEST(Job, OnlyTheNewestResultArrivesAndWhole) {
  Job job([](const QString& message) { FAIL() << message.toStdString(); });
  std::vector<int> sums;
  for (int round = 0; round < 200; ++round) {
    job.start(
        [round](Progress&) { return std::vector<int>(1000, round); },
        [&](const std::vector<int>& values) { sums.push_back(std::reduce(values.begin(), values.end())); });
    if (round % 50 == 49) {
      ASSERT_TRUE(runUntil([&] { return !job.running(); }));
    }
  }
  EXPECT_EQ(sums, (std::vector{49000, 99000, 149000, 199000}));
}

TEST(Job, EveryFailureIsToldAndACancellationIsNone) {
  QStringList told;
  Job job([&](const QString& message) { told << message; });
  const auto never = [](int) { FAIL(); };
  job.start(workUntilCancelled, never);
  job.start([](Progress&) -> int { throw std::bad_alloc(); }, never);
  ASSERT_TRUE(runUntil([&] { return !job.running(); }));
  job.start([](Progress&) -> int { throw std::runtime_error("a.wav: no"); }, never);
  ASSERT_TRUE(runUntil([&] { return !job.running(); }));
  EXPECT_EQ(told, (QStringList{"There is not enough memory.", "a.wav: no"}));
  job.start(workUntilCancelled, never);  // Its end must stop this too.
}

class Tasks : public testing::Test {
 protected:
  void SetUp() override {
    QObject::connect(&queue, &ui::TaskQueue::interrupted, [this](const QString& remark) { log << remark; });
  }
  void add(
      const QString& name, TaskKind kind,
      const std::function<int(Progress&)>& work = [](Progress&) { return 0; }) {
    queue.add(name, kind, [=, this](Job& job) { job.start(work, [=, this](int) { log << name; }); });
  }
  QStringList finish() {
    EXPECT_TRUE(runUntil([&] { return !queue.running(); }));
    return log;
  }

  QStringList log;
  ui::TaskQueue queue{[this](const QString& message) { log << message; }};
};

TEST_F(Tasks, TheyRunInOrderAndNoneReplacesAnother) {
  add("Opening", TaskKind::Opening);
  add("Matching", TaskKind::Edit);
  queue.add("Needless", TaskKind::Edit, [](Job&) {});
  add("Exporting", TaskKind::Export);
  EXPECT_EQ(finish(), (QStringList{"Opening", "Matching", "Exporting"}));
}

TEST_F(Tasks, OpeningStopsTheEditsWithAWordButNoExport) {
  add("Matching", TaskKind::Edit, workUntilCancelled);
  add("Exporting", TaskKind::Export);
  add("Polishing", TaskKind::Edit);
  add("Opening", TaskKind::Opening);
  EXPECT_EQ(finish(),
            (QStringList{"Matching stopped, because you moved on from that note.", "Exporting", "Opening"}));
}

TEST_F(Tasks, AChangeOfTheNoteStopsOnlyEdits) {
  add("Opening", TaskKind::Opening);
  queue.stopEdits();
  finish();
  add("Matching", TaskKind::Edit, workUntilCancelled);
  queue.stopEdits();
  EXPECT_EQ(finish(), (QStringList{"Opening", "Matching stopped, because the note changed."}));
}

TEST_F(Tasks, CancelSparesTheExportsThatWait) {
  add("Matching", TaskKind::Edit, workUntilCancelled);
  add("Polishing", TaskKind::Edit);
  add("Exporting", TaskKind::Export);
  queue.cancel();
  EXPECT_EQ(finish(), (QStringList{"Polishing was cancelled too.", "Exporting"}));
}

TEST_F(Tasks, ACommittedTaskRunsToItsEnd) {
  add("Exporting", TaskKind::Export);
  queue.commit();
  queue.cancel();
  EXPECT_EQ(finish(), QStringList{"Exporting"});
}

TEST_F(Tasks, AnEditForThisNoteIsNotDoneToTheNext) {
  add("Opening", TaskKind::Opening);
  queue.addForThisNote("Relinking", [](Job&) { FAIL(); });
  EXPECT_EQ(finish(), (QStringList{"Relinking was not begun, because another note is opening.", "Opening"}));
}

TEST_F(Tasks, AnEditThatWaitedForAFileIsNotDoneToTheOldNote) {
  add("Opening", TaskKind::Opening, [](Progress&) -> int { throw std::runtime_error("a.wav: no"); });
  add("Matching", TaskKind::Edit);
  EXPECT_EQ(finish(), (QStringList{"Matching stopped, because the file did not open.", "a.wav: no"}));
}

}  // namespace
}  // namespace wavematch::test

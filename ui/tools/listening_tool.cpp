#include <QDateTime>
#include <QLineEdit>
#include <random>

#include "core/io/exports/timbre_csv.h"
#include "core/workflow/protection.h"
#include "core/workflow/timbre/collection.h"
#include "ui/tools/tools.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

class ListeningTool : public ToolWindow {
 public:
  ListeningTool(const ToolContext& context, QWidget* parent)
      : ToolWindow(context, parent, tr("Listening Test"),
                   tr("Find out whether a listener can tell matches from their recordings. They are played "
                      "blind, at one level and in a random order.")) {
    controls().addRow(files_);
    controls().addRow(tr("&Test"), kind_);
    controls().addRow(tr("&Repeats"), repeats_);
    controls().addRow(tr("&Listener"), listener_);
    controls().addRow(begin_);
    describe(*listener_, tr("Listener"), tr("Saved with each answer"));
    repeats_->display(10);
    question_->setAccessibleName(tr("Question"));
    outcome_->setAccessibleName(tr("Outcome"));
    question_->setAlignment(Qt::AlignCenter);
    question_->setMinimumHeight(3 * fontMetrics().height());
    rating_->setMinimumWidth(16 * fontMetrics().height());
    charts().addWidget(question_, 0, 0);
    charts().addWidget(&playBar(), 1, 0, Qt::AlignCenter);
    charts().addWidget(choices_, 2, 0);
    charts().addWidget(scale_, 3, 0);
    place(results_, 4, 0);
    charts().addWidget(outcome_, 5, 0);
    connect(kind_, &QComboBox::activated, this,
            [this](int index) { repeats_->display(index == 0 ? 10 : 1); });
    showTrial();
  }

 private:
  bool underWay() const { return test_ && !test_->finished() && !ended_; }

  void beginOrEnd() {
    if (underWay()) {
      ended_ = true;
      showTrial();
    } else if (files_->files().empty() && !document().recording()) {
      say(tr("Open a note with its recording, or add projects."));
    } else if (chooseLog()) {
      compute();
    }
  }

  bool chooseLog() {
    const Path chosen = askToSave(
        this, tr("Save the Answers"),
        suggestedPath(
            document(),
            QDateTime::currentDateTime().toString("'-answers-'yyyyMMdd-hhmmss'.csv'").toStdString()),
        tr("CSV"));
    std::vector<Path> inputs = document().inputs();
    std::ranges::copy(files_->files(), std::back_inserter(inputs));
    const std::string error = failureOf(chosen, [&] { protectedFiles(inputs).refuseToOverwrite(chosen); });
    say(QString::fromStdString(error));
    if (chosen.empty() || !error.empty()) {
      return false;
    }
    log_ = chosen;
    return true;
  }

  void compute() override {
    if (log_.empty() || underWay()) {
      return;
    }
    const auto kind = static_cast<TestKind>(kind_->currentIndex());
    start(
        tr("Preparing the sounds"),
        [files = files_->files(), kind, recording = document().state().recording,
         note = document().heardNote(), name = document().displayName().toStdString()](Progress& progress) {
          return files.empty() && recording
                     ? Collection<StereoStimuli>{{stereoStimuliOf(name, *recording, note, kind, progress)}}
                     : readStereoStimuli(files, kind, progress);
        },
        [this, kind](Collection<StereoStimuli> stimuli) {
          sayTroubles(stimuli.failures, stimuli.warnings,
                      tr("Each answer is saved at once in %1").arg(toText(log_)));
          if (stimuli.failures.empty() && !stimuli.items.empty()) {
            test_ = ListeningTest::inStereo(std::move(stimuli.items), kind, nearestWhole(repeats_->value()),
                                            std::random_device()());
            ended_ = false;
            playBar().setNames(kind == TestKind::Abx ? QStringList{"A", "B", "X"}
                                                     : QStringList{tr("Reference"), "X"});
            playback().connectDevice();
            if (playback().hasProblem()) {
              say(playback().deviceStatus() + tr(". Answers given now would mean nothing."));
            }
            showTrial();
          }
        });
  }

  void answer(int value) {
    if (!test_ || !underWay()) {
      return;
    }
    try {
      recordAnswer(*test_, value, listener_->text().toStdString(), log_);
      showTrial();
    } catch (const FileError& error) {
      showError(this, tr("The answer was not saved; give it again. %1").arg(QString::fromUtf8(error.what())));
    }
  }

  void showTrial() {
    const bool abx = test_ && test_->kind() == TestKind::Abx;
    playBar().stop();
    playBar().setVisible(underWay());
    choices_->setVisible(underWay() && abx);
    scale_->setVisible(underWay() && !abx);
    for (QWidget* setting : std::initializer_list<QWidget*>{files_, kind_, repeats_, listener_}) {
      setting->setEnabled(!underWay());
    }
    begin_->setText(underWay() ? tr("&End Now") : tr("&Begin…"));
    // Results would be hints, so they wait for the end.
    showResults(test_ && !underWay() ? test_->results() : std::vector<ListeningTest::Result>(), abx);
    if (!test_ || !underWay()) {
      question_->setText(test_ ? tr("The test is over.") : tr("Choose a test, and press Begin."));
      return;
    }
    question_->setText(tr("Trial %1 of %2: ").arg(test_->answers().size() + 1).arg(test_->trials().size()) +
                       (abx ? tr("is X the same as A or as B?") : tr("how like the reference is X?")));
    const Trial& trial = test_->trial();
    int index = 0;
    for (const Index version : abx ? std::vector{trial.a, trial.b, trial.x} : std::vector{trial.a, trial.x}) {
      playBar().setSound(index++, SharedSound::of(test_->soundOf(trial, version)));
    }
    rating_->setValue(50);
  }

  void showResults(const std::vector<ListeningTest::Result>& results, bool abx) {
    Series bars{.name = {}, .ink = {&Colours::recording}, .y = {}, .kind = Series::Kind::Bars};
    AxisStyle names{.grid = false};
    for (const auto& [name, answers, score, p] : results) {
      names.ticks.push_back(
          {static_cast<double>(bars.y.size()), QString::fromStdString(name).left(110 / std::ssize(results))});
      bars.y.push_back(abx ? 100 * score / std::max<Index>(1, answers) : score);
    }
    results_->display(results.empty() ? ChartContent{}
                                      : ChartContent{.series = {bars},
                                                     .y = AxisRange{0, 105},
                                                     .xStyle = names,
                                                     .yStyle = {.unit = abx ? " %" : ""}});
    outcome_->setText(abx && !results.empty()
                          ? tr("%1 of %2 correct; p = %L3, the chance of doing as well by guessing.")
                                .arg(results.back().score)
                                .arg(results.back().answers)
                                .arg(results.back().p, 0, 'g', 3)
                          : QString());
  }

  FileList* files_ = new FileList(FileKinds::Projects, tr("No projects: the open note is tested"));
  QComboBox* kind_ = makeChoice(
      tr("Test"),
      tr("ABX asks whether the two can be told apart. Ratings grade five versions and a hidden reference"),
      {tr("ABX"), tr("Similarity ratings")});
  NumberField* repeats_ =
      new NumberField(tr("Repeats"), tr("Of each project in ABX, or of each version in ratings"), 1, 100, 0);
  QLineEdit* listener_ = new QLineEdit;
  QPushButton* begin_ =
      makeButton(tr("&Begin…"), tr("Choose a file for the answers and begin; or end the test early"),
                 [this] { beginOrEnd(); });
  QLabel* question_ = makeHeading({});
  QWidget* choices_ =
      makeRow({nullptr, makeButton(tr("X is &A"), tr("Save this answer and go on"), [this] { answer(0); }),
               makeButton(tr("X is &B"), tr("Save this answer and go on"), [this] { answer(1); }), nullptr});
  QSlider* rating_ = makeSlider(tr("Rating"), tr("From 0 to 100"), 0, 100);
  QWidget* scale_ = makeRow(
      {nullptr, new QLabel(tr("Nothing alike")), rating_, new QLabel(tr("The same")),
       makeButton(tr("&Next"), tr("Save this rating and go on"), [this] { answer(rating_->value()); }),
       nullptr});
  Chart* results_ = new Chart(tr("Results, at the end"),
                              tr("The share of correct answers by project, or the mean rating by version."));
  QLabel* outcome_ = makeText();
  Path log_;
  std::optional<ListeningTest> test_;
  bool ended_ = false;
};

}  // namespace

ToolWindow* makeListeningTool(const ToolContext& context, QWidget* parent) {
  return new ListeningTool(context, parent);
}

}  // namespace wavematch::ui

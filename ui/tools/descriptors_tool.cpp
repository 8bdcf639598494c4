#include <QHeaderView>
#include <QTreeWidget>
#include <QTreeWidgetItem>

#include "core/dsp/parallel.h"
#include "core/io/exports/timbre_csv.h"
#include "ui/tools/tools.h"
#include "ui/widgets/mfcc_charts.h"

namespace wavematch::ui {
namespace {

struct Described {
  AudioFile audio;
  std::optional<Description> description{};
};

class DescriptorsTool : public ToolWindow {
 public:
  DescriptorsTool(const ToolContext& context, QWidget* parent)
      : ToolWindow(context, parent, tr("Descriptors"),
                   tr("Put numbers on how two sounds differ. Choose a row to see it over time.")) {
    controls().addRow(tr("&First"), choices_[0]);
    controls().addRow(tr("&Second"), choices_[1]);
    controls().addRow(table_);
    describe(*table_, tr("Summary"),
             tr("Harmonic descriptors are of each harmonic's highest level; the rest are means"));
    table_->setHeaderLabels({{}, tr("First"), tr("Second")});
    table_->setRootIsDecorated(false);
    table_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    table_->header()->setStretchLastSection(false);
    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    for (const DescriptorField& field : descriptorFields()) {
      new QTreeWidgetItem(table_, {QString::fromStdString(std::string(field.title))});
    }
    for (const QString& name : {tr("Inharmonicity"), tr("Shimmer"), tr("Jitter")}) {
      (new QTreeWidgetItem(table_, {name}))->setFlags(Qt::ItemIsEnabled);
    }
    table_->setCurrentItem(table_->topLevelItem(2));
    place(course_, 0, 0, 2);
    playBar().setNames({tr("First"), tr("Second")});
    for (int i = 0; i < 2; ++i) {
      place(maps_.at(i), 1, i);
      connect(choices_.at(i), &SoundChoice::soundChanged, this, [this] { invalidate(); });
      addCommand(i == 0 ? tr("Export First…") : tr("Export Second…"),
                 tr("All descriptors and MFCCs over time, as CSV"), [this, i] {
                   if (const auto& description = described_.at(i).description) {
                     exportFile({tr("Export Descriptors"), "-descriptors.csv", tr("CSV")},
                                {choices_[0]->path(), choices_[1]->path()},
                                [kept = *description, start = choices_.at(i)->place().times.start] {
                                  return csvOf(kept, start);
                                });
                   } else {
                     say(tr("Choose that sound first."));
                   }
                 });
    }
    connect(table_, &QTreeWidget::currentItemChanged, this, [this] { showCourse(); });
    connect(&playBar(), &PlayBar::moved, course_, &Chart::setMarker);
  }

 private:
  void compute() override {
    start(
        tr("Measuring"),
        [readers = std::array{choices_[0]->reader(), choices_[1]->reader()}](Progress&) {
          std::array<Described, 2> both;
          forEachInParallel(2, [&](Index i) {
            if (readers.at(i)) {
              both.at(i).audio = readers.at(i)();
              both.at(i).description = describeTimbre(analyseRecording(both.at(i).audio.signal));
            }
          });
          return both;
        },
        [this](std::array<Described, 2> both) {
          described_ = std::move(both);
          sayTroubles(described_[0].audio.warnings, described_[1].audio.warnings, {});
          showSound(0);
          showSound(1);
          showCourse();
        });
  }

  void showSound(int which) {
    auto& [audio, description] = described_.at(which);
    playBar().setSound(which,
                       description ? std::make_shared<const Signal>(std::move(audio.signal)) : nullptr);
    int row = 0;
    const auto put = [&, known = description.value_or(Description{})](bool needsPitch, const auto& valueOf) {
      const double value = valueOf(known);
      const QString text =
          value >= 100 ? QString::number(value, 'f', 0) : QString("%L1").arg(value, 0, 'g', 3);
      const bool shown = !known.frames.empty() && (known.pitched || !needsPitch);
      table_->topLevelItem(row++)->setText(which + 1, shown ? text : "–");
    };
    for (const DescriptorField& field : descriptorFields()) {
      put(field.needsPitch, [&](const Description& known) { return field.of(known.summary); });
    }
    put(true, std::mem_fn(&Description::inharmonicity));
    put(false, std::mem_fn(&Description::shimmer));
    put(true, std::mem_fn(&Description::jitter));
    maps_.at(which)->display(description ? trajectoryContent(description->mfcc, 12) : ChartContent{});
  }

  void showCourse() {
    const auto row = static_cast<std::size_t>(table_->currentIndex().row());
    ChartContent content{.xStyle = {.unit = " s"}};
    for (int i = 0; i < 2 && row < descriptorFields().size(); ++i) {
      const auto& description = described_.at(i).description;
      if (description && (description->pitched || !descriptorFields()[row].needsPitch)) {
        const std::vector<bool> loud = description->loudFrames();
        Row values(loud.size(), std::numeric_limits<double>::quiet_NaN());
        for (std::size_t t = 0; t < loud.size(); ++t) {
          values[t] = loud[t] || row == 0 ? descriptorFields()[row].of(description->frames[t]) : values[t];
        }
        content.series.push_back({choices_.at(i)->currentText(),
                                  {i == 0 ? &Colours::recording : &Colours::synthetic},
                                  values,
                                  {},
                                  Mfcc::timeOf(0),
                                  Mfcc::timeOf(1) - Mfcc::timeOf(0)});
      }
    }
    course_->display(content);
  }

  std::array<SoundChoice*, 2> choices_{
      new SoundChoice(document(), tr("First"), tr("Drawn in blue"), SoundChoice::Pick::Recording),
      new SoundChoice(document(), tr("Second"), tr("Drawn in orange"), SoundChoice::Pick::Synthetic)};
  QTreeWidget* table_ = new QTreeWidget;
  Chart* course_ = new Chart(tr("Over time, while within 20 dB of the peak"),
                             tr("In a fainter sound, descriptors would mostly describe noise."));
  std::array<Chart*, 2> maps_{new Chart(tr("MFCCs of the first"), tr("Blue above zero, orange below.")),
                              new Chart(tr("MFCCs of the second"), tr("Blue above zero, orange below."))};
  std::array<Described, 2> described_;
};

}  // namespace

ToolWindow* makeDescriptorsTool(const ToolContext& context, QWidget* parent) {
  return new DescriptorsTool(context, parent);
}

}  // namespace wavematch::ui

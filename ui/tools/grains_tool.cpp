#include <QGroupBox>
#include <QLineEdit>
#include <QLineF>
#include <QListWidgetItem>

#include "core/match/cycle/starting_note.h"
#include "core/model/pitch_name.h"
#include "core/workflow/timbre/patch_files.h"
#include "ui/tools/tools.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

/// By the usual bounds for a silhouette (Kaufman and Rousseeuw 1990).
QString separationText(double silhouette) {
  if (silhouette > 0.5) {
    return QObject::tr("are clearly apart");
  }
  return silhouette > 0.25 ? QObject::tr("overlap a little") : QObject::tr("overlap a lot");
}

class GrainsTool : public ToolWindow {
 public:
  GrainsTool(const ToolContext& context, QWidget* parent)
      : ToolWindow(context, parent, tr("Grains"),
                   tr("Turn any recording into a few steady sounds to play. It is cut into grains, and "
                      "grains that sound alike are joined into a patch.")) {
    controls().addRow(tr("&Sound"), choice_);
    controls().addRow(tr("&Clusters"), clusters_);
    controls().addRow(makeFeatureBoxes());
    controls().addRow(aligned_);
    controls().addRow(makeRow({tuned_, pitch_}));
    controls().addRow(equalPower_);
    controls().addRow(patches_);
    clusters_->setSpecialValueText(tr("Automatic"));
    describe(*pitch_, tr("Pitch"), tr("A note such as C4, or a frequency"));
    pitch_->setPlaceholderText(tr("the patch's own pitch"));
    describe(*patches_, tr("Patches"), tr("Click one to hear it"));
    patches_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    place(wave_, 0, 0);
    place(map_, 1, 0);
    charts().setRowStretch(1, 2);
    playBar().setNames({tr("Sound"), tr("Patch")});
    addCommand(tr("Export &WAVs…"), tr("Write every patch into a folder"), [this] { exportAll(false); });
    addCommand(tr("Export SF&Z…"), tr("Write every patch as a looped instrument too"),
               [this] { exportAll(true); });
    addCommand(tr("&Use as Cycle"),
               tr("Take this cluster's typical period into the editor, under the present points"),
               [this] { useAsCycle(); });

    connect(choice_, &SoundChoice::soundChanged, this, [this] { invalidate(); });
    clusters_->onChange([this](double) { invalidate(); });
    connect(pitch_, &QLineEdit::textChanged, this, [this] { showPatch(false); });
    connect(patches_, &QListWidget::currentRowChanged, this, [this] { showPatch(true); });
    connect(patches_, &QListWidget::itemClicked, this, [this] { showPatch(true); });
    wave_->onPoint([this](QPointF here, QPointF) {
      choose(grains_
                 ->grains[std::min(grains_->grains.size() - 1,
                                   static_cast<std::size_t>(here.x() / grainLength()))]
                 .cluster);
    });
    map_->onPoint([this](QPointF here, QPointF) { choose(clusterNear(here)); });
    invalidate();
  }

 private:
  QWidget* makeFeatureBoxes() {
    const QStringList names{tr("MFCCs"),         tr("Even bands"),      tr("13 log bands"),
                            tr("100 log bands"), tr("Zero crossings"),  tr("Spectral shape"),
                            tr("Roll-off"),      tr("Harmonic ratios"), tr("Level")};
    auto* box = new QGroupBox(tr("Sort by"));
    auto* grid = new QGridLayout(box);
    grid->setVerticalSpacing(2);
    for (int i = 0; i < names.size(); ++i) {
      const auto feature = static_cast<Feature>(i);
      QCheckBox* tick =
          makeCheckBox(names[i], tr("Grains that differ in this go apart"), [this, feature](bool on) {
            on ? void(options_.features.insert(feature)) : void(options_.features.erase(feature));
            invalidate();
          });
      tick->setChecked(options_.features.contains(feature));
      grid->addWidget(tick, i / 2, i % 2);
    }
    return box;
  }

  void compute() override {
    if (!choice_->reader() || options_.features.empty()) {
      grains_.reset();
      patches_->clear();
      joining_.cancel();
      showNothing(tr("Choose a sound, and something to sort by."));
      return;
    }
    options_.clusters =
        clusters_->value() > 1 ? std::optional<Index>(nearestWhole(clusters_->value())) : std::nullopt;
    start(
        tr("Clustering"),
        [read = choice_->reader(), options = options_](Progress& progress) {
          AudioFile audio = read();
          return std::pair(
              std::make_shared<const Grains>(clusterGrains(std::move(audio.signal), options, progress)),
              audio.warnings);
        },
        [this](const auto& result) {
          grains_ = result.first;
          sayTroubles(
              result.second, {},
              tr("%1 grains in %2 clusters, which %3.")
                      .arg(grains_->grains.size())
                      .arg(grains_->clusters)
                      .arg(separationText(grains_->silhouette.value_or(0))) +
                  (grains_->uninformative.empty() ? QString()
                                                  : tr(" A chosen feature is the same for every grain.")));
          playBar().setSound(0, std::shared_ptr<const Signal>(grains_, &grains_->sound));
          listPatches();
          showPatch(false);
        });
  }

  Seconds grainLength() const {
    return static_cast<double>(grains_->grainFrames()) / grains_->sound.sampleRate;
  }

  void listPatches() {
    const QSignalBlocker quiet(patches_);
    patches_->clear();
    for (Index cluster = 0; cluster < grains_->clusters; ++cluster) {
      const std::optional<Hertz> pitch = pitchOfCluster(*grains_, cluster);
      auto* item =
          new QListWidgetItem(tr("Patch %1: %2 grains, %3")
                                  .arg(cluster)
                                  .arg(grains_->membersOf(cluster).size())
                                  .arg(pitch ? QString::fromStdString(noteName(*pitch)) : tr("unpitched")),
                              patches_);
      item->setData(Qt::DecorationRole, wave_->colours().curve(static_cast<int>(cluster % 12)));
    }
    patches_->setCurrentRow(0);
  }

  void showCharts() {
    Series wave{.name = {},
                .ink = {},
                .y = {},
                .first = grainLength() / 2,
                .step = grainLength(),
                .kind = Series::Kind::Bars};
    Series marks{
        .name = {}, .ink = {&Colours::text}, .y = {}, .step = grainLength(), .kind = Series::Kind::Bars};
    Series dots{.name = {}, .ink = {}, .y = {}, .step = 0.5, .kind = Series::Kind::Dots};
    Series rings{.name = tr("Ringed: patch %1").arg(patches_->currentRow()),
                 .ink = {&Colours::text},
                 .y = {},
                 .step = 0.5,
                 .kind = Series::Kind::Rings};
    const double floor = -1.1 * peakOf(grains_->sound.samples);
    for (Index i = 0; i < std::ssize(grains_->grains); ++i) {
      const Grain& grain = grains_->grains[i];
      const Extent extent = extentOf(
          std::span(grains_->sound.samples).subspan(i * grains_->grainFrames(), grains_->grainFrames()));
      wave.low.push_back(extent.low);
      wave.y.push_back(extent.high);
      wave.inks.push_back(grain.cluster);
      if (grain.cluster >= 0) {
        dots.x.push_back(grain.place[0]);
        dots.y.push_back(grain.place[1]);
        dots.inks.push_back(grain.cluster);
      }
      if (grain.cluster == patches_->currentRow()) {
        rings.x.push_back(grain.place[0]);
        rings.y.push_back(grain.place[1]);
        marks.x.push_back(wave.xAt(i));
        marks.y.push_back(floor);
        marks.low.push_back(1.06 * floor);
      }
    }
    wave_->display({.series = {wave, marks}, .xStyle = {.unit = " s"}});
    map_->display({.series = {rings, dots}, .xStyle = {false, false}, .yStyle = {false, false}});
  }

  Index clusterNear(QPointF place) const {
    const PlotMap plot = map_->map();
    return std::ranges::min(grains_->grains, {},
                            [&](const Grain& grain) {
                              return grain.cluster < 0 ? 1e300
                                                       : QLineF(plot.pointOf(grain.place[0], grain.place[1]),
                                                                plot.pointOf(place.x(), place.y()))
                                                             .length();
                            })
        .cluster;
  }

  void choose(Index cluster) {
    if (cluster >= 0) {
      cluster == patches_->currentRow() ? showPatch(true)
                                        : patches_->setCurrentRow(static_cast<int>(cluster));
    }
  }

  PatchOptions patchOptions() const {
    const std::optional<Hertz> pitch = parsePitch(pitch_->text().toStdString());
    return {equalPower_->isChecked(), aligned_->isChecked(), tuned_->isChecked(),
            isUsablePitch(pitch.value_or(0), grains_->sound.sampleRate) ? pitch : std::nullopt};
  }

  void showPatch(bool play) {
    if (!grains_) {
      return;
    }
    showCharts();
    joining_.start([grains = grains_, cluster = patches_->currentRow(),
                    options = patchOptions()](Progress&) { return patchOf(*grains, cluster, options); },
                   [this, play](Signal patch) {
                     playBar().setSound(1, std::move(patch));
                     if (play) {
                       playBar().play(1);
                     }
                   });
  }

  void exportAll(bool playable) {
    const std::shared_ptr<const Grains> grains = grains_;
    const Path folder = grains ? askForFolder(this, tr("Export the Patches Into")) : Path();
    if (folder.empty() || !grains_) {
      return;
    }
    exporter().write(
        folder, {choice_->path()},
        [grains, options = patchOptions(), folder, playable](Progress& progress) {
          return patchFilesOf(*grains, options, folder, SampleFormat::Pcm24, playable, progress);
        },
        [this, count = grains->clusters](const Path& written) {
          say(tr("Exported %1 patches to %2").arg(count).arg(toText(written)));
        });
  }

  void useAsCycle() {
    const Harmonics cycle = grains_ ? cycleOfCluster(*grains_, patches_->currentRow()) : Harmonics();
    if (!document().isOpen() || rmsOf(cycle) == 0) {
      say(document().isOpen() ? tr("This patch has no pitch, so it has no period to take.")
                              : tr("Open a note first: the cycle goes under its points."));
      return;
    }
    document().edit(tr("Use Patch as Cycle"), withCycle(document().note(), cycle));
    say(tr("The note now repeats this cluster's period."));
  }

  SoundChoice* choice_ = new SoundChoice(document(), tr("Sound"),
                                         tr("Any recording; a long and varied one gives the most patches"),
                                         SoundChoice::Pick::WholeFile);
  NumberField* clusters_ = new NumberField(
      tr("Clusters"), tr("Automatic takes the number, from 2 to 12, that sets them furthest apart"), 1, 1000,
      0);
  QCheckBox* aligned_ =
      makeCheckBox(tr("&Join grains in step"),
                   tr("Against flutter: each is aligned with the one before, and all are equally loud"),
                   [this](bool) { showPatch(false); });
  QCheckBox* tuned_ = makeCheckBox(tr("&Tune to"), tr("Resample each grain to one pitch"),
                                   [this](bool) { showPatch(false); });
  QLineEdit* pitch_ = new QLineEdit;
  QCheckBox* equalPower_ =
      makeCheckBox(tr("&Equal-power fades, for noise"), tr("Noise dips in a linear fade"),
                   [this](bool) { showPatch(false); });
  QListWidget* patches_ = new QListWidget;
  Chart* wave_ =
      new Chart(tr("The sound, by cluster"),
                tr("Click to hear that grain's patch. The marks below are the chosen patch's grains."));
  Chart* map_ =
      new Chart(tr("Map of the grains"), tr("Grains of like timbre lie together. Click to hear a patch."));
  GrainOptions options_;
  std::shared_ptr<const Grains> grains_;
  Job joining_{sayFailure(), this};
};

}  // namespace

ToolWindow* makeGrainsTool(const ToolContext& context, QWidget* parent) {
  return new GrainsTool(context, parent);
}

}  // namespace wavematch::ui

#include "core/timbre/morph/morph.h"
#include "core/workflow/timbre/searching.h"
#include "ui/tools/tools.h"
#include "ui/widgets/mfcc_charts.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

constexpr Index kListed = 200;

Signal soundAt(const SoundPlace& place) {
  const Signal whole = readSound(place.path, kBothChannels).signal;
  return place.times.empty() ? whole : excerpt(whole, place.times);
}

class SimilarTool : public ToolWindow {
 public:
  SimilarTool(const ToolContext& context, QWidget* parent)
      : ToolWindow(context, parent, tr("Similar Sounds"),
                   tr("Find the sounds that are most like the target.")) {
    controls().addRow(tr("&Target"), choice_);
    controls().addRow(files_);
    controls().addRow(segmented_);
    controls().addRow(tr("&Coefficients"), coefficients_);
    controls().addRow(lengthFilter_);
    controls().addRow(withLevel_);
    controls().addRow(weighted_);
    weighted_->setChecked(true);
    controls().addRow(results_);
    describe(*results_, tr("Nearest sounds"), tr("The distance and the sound. Click one to hear it"));
    results_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    results_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    coefficients_->display(kMelBands - 1);
    place(targetMap_, 0, 0);
    place(chosenMap_, 0, 1);
    place(plane_, 1, 0);
    place(variance_, 1, 1);
    playBar().setNames({tr("Target"), tr("Chosen")});
    addCommands();

    const auto reread = [this] {
      corpusStale_ = true;
      invalidate();
    };
    connect(files_, &FileList::changed, this, reread);
    connect(segmented_, &QCheckBox::clicked, this, reread);
    connect(choice_, &SoundChoice::soundChanged, this, [this] {
      borrowed_.reset();
      corpusStale_ = corpusStale_ || files_->files().empty();
      invalidate();
    });
    coefficients_->onChange([this](double) { rank(); });
    connect(results_, &QListWidget::currentRowChanged, this, [this] { showChosen(results_->hasFocus()); });
    connect(results_, &QListWidget::itemClicked, this, [this] { showChosen(true); });
  }

 private:
  struct Search {
    AudioFile target;
    Mfcc mfcc{};
    std::optional<Corpus> corpus{};
  };

  void addCommands() {
    addCommand(tr("Clear the &Plane"), tr("Remove the drawn offsets"), [this] {
      plane_->reset();
      rank();
    });
    addCommand(tr("&Use as Target"), tr("Search from the chosen sound"), [this] {
      if (const auto index = chosen()) {
        borrowed_ = corpus_.items[*index];
        invalidate();
      }
    });
    addCommand(tr("&Open"), tr("Open the chosen sound in the editor"), [this] {
      if (const auto index = chosen()) {
        const auto [path, times] = corpus_.items[*index];
        times.empty() || isProjectFile(path) ? files().open(path) : files().openExcerptOf(path, times);
      }
    });
  }

  void compute() override {
    const SoundChoice::Reader read =
        borrowed_ ? [place = *borrowed_] { return AudioFile{soundAt(place), 1, {}}; } : choice_->reader();
    const bool own = files_->files().empty() && !choice_->path().empty();
    if (!read) {
      target_ = {};
      neighbours_.clear();
      results_->clear();
      corpusStale_ = true;
      showNothing(tr("Choose a target."));
      return;
    }
    start(
        tr("Analysing the sounds"),
        [read, stale = corpusStale_, paths = own ? std::vector{choice_->path()} : files_->files(),
         segmented = own || segmented_->isChecked(),
         cut = borrowed_ && !borrowed_->times.empty()](Progress& progress) {
          Search search{read()};
          search.mfcc = cut ? mfccOf(search.target.signal) : mfccOfNote(search.target.signal);
          search.corpus = stale ? std::optional(readCorpus(paths, segmented, progress)) : std::nullopt;
          return search;
        },
        [this, place = borrowed_.value_or(choice_->place())](Search search) {
          target_ = {std::move(search.mfcc),
                     {place.path,
                      place.times.empty() ? TimeRange{0, search.target.signal.duration()} : place.times}};
          playBar().setSound(0, std::move(search.target.signal));
          if (search.corpus) {
            neighbours_.clear();
            corpus_ = std::move(*search.corpus);
            corpusStale_ = false;
            variance_->display({.series = {{.name = {},
                                            .ink = {&Colours::difference},
                                            .y = varianceOver(corpus_.mfccs).mean,
                                            .first = 1,
                                            .kind = Series::Kind::Bars}},
                                .xStyle = countingAxis(kMelBands, 6, "c")});
          }
          rank();
        });
  }

  void rank() {
    if (target_.mfcc.frames.empty()) {
      return;
    }
    Rows taken = plane_->offsets();
    for (Row& row : taken) {
      std::ranges::transform(row, row.begin(), std::negate());
    }
    const SearchTarget wanted{withOffsets(target_.mfcc, taken), target_.place};
    targetMap_->display(trajectoryContent(wanted.mfcc, 12));
    neighbours_ = soundsLike(wanted, corpus_,
                             {nearestWhole(coefficients_->value()), withLevel_->isChecked(),
                              lengthFilter_->isChecked(), weighted_->isChecked()});
    sayTroubles(corpus_.failures, corpus_.warnings, summary());
    neighbours_.resize(std::min(kListed, std::ssize(neighbours_)));
    const QSignalBlocker quiet(results_);
    results_->clear();
    for (const auto& [index, distance] : neighbours_) {
      const SoundPlace& place = corpus_.items[index];
      results_->addItem(
          tr("%1%2:  distance %L3")
              .arg(toText(place.path.stem()),
                   place.times.empty() ? QString() : tr(", from %L1 s").arg(place.times.start, 0, 'f', 2))
              .arg(distance, 0, 'f', 0));
    }
    results_->setCurrentRow(0);
    showChosen(false);
  }

  QString summary() const {
    const bool filtered = lengthFilter_->isChecked();
    if (neighbours_.empty()) {
      return filtered ? tr("No sound is within a tenth of the target's length.")
                      : tr("There is nothing but the target to rank. Add some files.");
    }
    return (filtered ? tr("Ranked %1 of %2 sounds; the target itself and any of unlike length are left out.")
                     : tr("Ranked %1 of %2 sounds; the target itself is left out."))
        .arg(neighbours_.size())
        .arg(corpus_.items.size());
  }

  std::optional<Index> chosen() const {
    const int row = results_->currentRow();
    return row >= 0 && row < std::ssize(neighbours_) ? std::optional(neighbours_[row].index) : std::nullopt;
  }

  void showChosen(bool play) {
    const std::optional<Index> index = chosen();
    chosenMap_->display(index ? trajectoryContent(corpus_.mfccs[*index], 12) : ChartContent{});
    if (!index) {
      reading_.cancel();
      playBar().setSound(1, nullptr);
      return;
    }
    reading_.start([place = corpus_.items[*index]](Progress&) { return soundAt(place); },
                   [this, play](Signal sound) {
                     playBar().setSound(1, std::move(sound));
                     if (play) {
                       playBar().play(1);
                     }
                   });
  }

  SoundChoice* choice_ = new SoundChoice(document(), tr("Target"), tr("The sound to find others like"),
                                         SoundChoice::Pick::Recording);
  FileList* files_ = new FileList(FileKinds::AudioAndProjects, tr("No files: the target's own segments"));
  QCheckBox* segmented_ =
      makeCheckBox(tr("Cut the files at their on&sets"), tr("For recordings of many notes"), [](bool) {});
  NumberField* coefficients_ = new NumberField(
      tr("Coefficients"), tr("After the level. About ten hold most of the timbre"), 1, kMelBands - 1, 0);
  QCheckBox* lengthFilter_ = makeCheckBox(tr("Only sounds of like &length"),
                                          tr("Within a tenth of the target's"), [this](bool) { rank(); });
  QCheckBox* withLevel_ =
      makeCheckBox(tr("Count the le&vel too"), tr("Otherwise a quiet copy is as near as can be"),
                   [this](bool) { rank(); });
  QCheckBox* weighted_ = makeCheckBox(tr("Count &fine detail less"),
                                      tr("The finest coefficients follow the pitch more than the timbre"),
                                      [this](bool) { rank(); });
  QListWidget* results_ = new QListWidget;
  Chart* targetMap_ = new Chart(tr("The target, with the plane"),
                                tr("Its MFCC trajectories: blue above zero, orange below."));
  Chart* chosenMap_ =
      new Chart(tr("The chosen sound"), tr("Its MFCC trajectories: blue above zero, orange below."));
  DifferencePlane* plane_ = new DifferencePlane([this] { rank(); });
  Chart* variance_ = new Chart(tr("How much each coefficient wavers"),
                               tr("Its variance about a straight line, in the mean over these sounds."));
  std::optional<SoundPlace> borrowed_;
  bool corpusStale_ = true;
  Corpus corpus_;
  SearchTarget target_;
  std::vector<Neighbour> neighbours_;
  Job reading_{sayFailure(), this};
};

}  // namespace

ToolWindow* makeSimilarTool(const ToolContext& context, QWidget* parent) {
  return new SimilarTool(context, parent);
}

}  // namespace wavematch::ui

#include "core/io/project/shapes_file.h"
#include "core/model/folding.h"
#include "core/synth/synth.h"
#include "core/workflow/timbre/collection.h"
#include "ui/tools/tools.h"
#include "ui/tools/weight_editor.h"

namespace wavematch::ui {
namespace {

// No fifth of the numbered colours stands far enough from the first four.
constexpr std::array<Ink, kShapeCount> kShapeInks{
    {{.number = 0}, {.number = 1}, {.number = 2}, {.number = 3}, {.named = &Colours::text}}};

struct ShapeStudy {
  Shapes shapes;
  HarmonicEnvelopes own;
  Signal sound;
  Collection<NamedEnvelopes> set{};
};

/// Without a recording, the note's own sound is studied.
ShapeStudy studyOf(const EditState& state, const std::vector<Path>& files, std::optional<Shapes> loaded,
                   Progress& progress) {
  ShapeStudy study{
      {},
      {},
      state.recording ? foldedSound(recordedSoundOf(*state.recording)) : render(foldedNote(state.note))};
  if (!loaded) {
    study.set = readEnvelopes(files, kShapePoints, progress);
    loaded = study.set.items.empty() ? std::nullopt : std::optional(learnShapes(study.set.items));
  }
  study.own = harmonicEnvelopes(study.sound, state.note.cycle.frequency,
                                loaded ? std::ssize(loaded->bases.front()) : kMostShapePoints);
  study.shapes = loaded ? *loaded : learnShapes({{"note", study.own}});
  return study;
}

class ShapesTool : public ToolWindow {
 public:
  ShapesTool(const ToolContext& context, QWidget* parent)
      : ToolWindow(context, parent, tr("Shapes"),
                   tr("See how few curves can describe all the overtones of a note, or of a set of notes.")) {
    controls().addRow(files_);
    controls().addRow(makeRow(
        {makeButton(tr("Load Shapes…"), tr("Use saved shapes for this note"), [this] { load(); }), save_}));
    controls().addRow(tr("Shapes &used"), count_);
    controls().addRow(explained_);
    controls().addRow(makeHeading(tr("Between two notes")));
    controls().addRow(tr("&From"), from_);
    controls().addRow(tr("&Toward"), to_);
    controls().addRow(between_);
    explained_->setAccessibleName(tr("Explained"));
    count_->display(kShapeCount);
    place(bases_, 0, 0);
    place(envelope_, 0, 1);
    charts().addWidget(editor_, 1, 0, 1, 2);
    charts().setRowStretch(1, 1);
    connect(&editor_->chart(), &GesturePlot::hinted, envelope_, &GesturePlot::hinted);
    playBar().setNames({tr("Original"), tr("From the shapes")});
    addCommand(tr("&Reset"), tr("Go back to this note's own weights"), [this] { reset(); });
    apply_ = addCommand(tr("&Apply"), tr("Write these envelopes into the note as overtone curves"), [this] {
      document().edit(tr("Apply Shapes"), withEnvelopes(document().note(), envelopes()));
      say(tr("Applied as %1 overtone curves.").arg(editor_->weights().size()));
    });
    listen();
    forget();
  }

 private:
  void listen() {
    connect(files_, &FileList::changed, this, [this] {
      loaded_.reset();
      invalidate();
    });
    connect(&document(), &Document::recordingChanged, this,
            [this] { document().isOpen() && isVisible() ? forget() : hide(); });
    connect(editor_, &WeightEditor::edited, this, [this] { hear(); });
    connect(editor_, &WeightEditor::harmonicChosen, this, [this] { showEnvelope(); });
    count_->onChange([this](double) { hear(); });
    connect(between_, &QSlider::valueChanged, this, [this] { moveBetween(); });
    for (QComboBox* end : {from_, to_}) {
      end->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
      connect(end, &QComboBox::activated, this, [this] { moveBetween(); });
    }
    connect(&playBar(), &PlayBar::moved, envelope_, &Chart::setMarker);
  }

  /// The weights were of another note, and must not be applied to this one.
  void forget() {
    studied_ = document().state().recording;
    apply_->setEnabled(false);
    invalidate();
  }

  void showEvent(QShowEvent* event) override {
    ToolWindow::showEvent(event);
    if (!document().recording() || studied_.lock() != document().state().recording) {
      forget();
    }
  }

  void load() {
    try {
      if (const Path path = askToOpen(this, tr("Load Shapes"), FileKinds::Shapes); !path.empty()) {
        Shapes shapes = loadShapes(path);
        files_->setFiles({});
        loaded_ = std::move(shapes);
      }
    } catch (const FileError& error) {
      showError(this, QString::fromUtf8(error.what()));
    }
  }

  void compute() override {
    start(
        tr("Finding the shapes"),
        [state = document().state(), files = files_->files(), loaded = loaded_](Progress& progress) {
          return studyOf(state, files, loaded, progress);
        },
        [this](ShapeStudy study) {
          study_ = std::move(study);
          sayTroubles(
              study_.set.failures, study_.set.warnings,
              tr("The shapes cover the first %L1 s; after that, the note's amplitude curve carries on.")
                  .arg(study_.shapes.bases.front().size() * kEnvelopeStep, 0, 'f', 1));
          playBar().setSound(0, std::move(study_.sound));
          apply_->setEnabled(true);
          save_->setEnabled(true);
          showShapes();
          reset();
        });
  }

  static Series overTime(const QString& name, Ink ink, Row values, Seconds onset) {
    return {.name = name,
            .ink = ink,
            .y = std::move(values),
            .first = onset + kEnvelopeStep / 2,
            .step = kEnvelopeStep};
  }

  void showShapes() {
    ChartContent content{.xStyle = {.unit = " s"}};
    QStringList shares;
    for (int i = 0; i < std::ssize(study_.shapes.bases); ++i) {
      content.series.push_back(overTime(QString::number(i + 1), kShapeInks.at(i), study_.shapes.bases[i], 0));
      shares << QString("%L1").arg(study_.shapes.cumulativePercent[i], 0, 'f', 1);
    }
    bases_->display(content);
    explained_->setText(
        tr("Explained by 1 to %1 shapes, in %:\n%2").arg(shares.size()).arg(shares.join("   ")));
    for (QComboBox* end : {from_, to_}) {
      end->clear();
      end->addItem(tr("This note"));
      for (const ShapedNote& note :
           loaded_ || !study_.set.items.empty() ? study_.shapes.notes : std::vector<ShapedNote>()) {
        end->addItem(QString::fromStdString(note.name));
      }
      end->setEnabled(end->count() > 1);
    }
    to_->setCurrentIndex(to_->count() - 1);
    between_->setEnabled(to_->isEnabled());
  }

  void reset() {
    const QSignalBlocker quiet(between_);
    between_->setValue(0);
    from_->setCurrentIndex(0);
    moveBetween();
  }

  void moveBetween() {
    if (study_.shapes.bases.empty()) {
      return;
    }
    const auto weightsAt = [this](int index) {
      return index > 0 ? study_.shapes.notes.at(index - 1).weights : weightsOf(study_.shapes, study_.own);
    };
    editor_->setWeights(weightsBetween(weightsAt(from_->currentIndex()), weightsAt(to_->currentIndex()),
                                       between_->value() / 100.0),
                        study_.shapes);
    hear();
  }

  HarmonicEnvelopes envelopes() const {
    return envelopesOf(study_.shapes, editor_->weights(), nearestWhole(count_->value()), study_.own);
  }

  void showEnvelope() {
    const Index k = editor_->harmonic();
    envelope_->display({.series = {overTime(tr("Measured"), {&Colours::recording},
                                            k < std::ssize(study_.own.levels) ? study_.own.levels[k] : Row(),
                                            study_.own.onset),
                                   overTime(tr("From the shapes"), {&Colours::synthetic},
                                            envelopes().levels[k], study_.own.onset)},
                        .xStyle = {.unit = " s"}});
  }

  void hear() {
    if (!editor_->weights().empty()) {
      showEnvelope();
      rendering_.start([note = withEnvelopes(foldedNote(document().note()), envelopes())](
                           Progress&) { return wavematch::render(note); },
                       [this](Signal sound) { playBar().setSound(1, std::move(sound)); });
    }
  }

  FileList* files_ = new FileList(FileKinds::AudioAndProjects, tr("No set: the shapes are this note's own"));
  QPushButton* save_ = makeButton(tr("Save Shapes…"), tr("Keep these shapes, to use on other notes"), [this] {
    if (!study_.shapes.bases.empty()) {
      exportFile({tr("Save Shapes"), "-shapes.json", tr("Shapes")}, files_->files(),
                 [shapes = study_.shapes] { return formatShapes(shapes); });
    }
  });
  NumberField* count_ = new NumberField(
      tr("Shapes used"), tr("One shape is one repeated cycle under one envelope"), 1, kShapeCount, 0);
  QLabel* explained_ = makeText();
  QComboBox* from_ = makeChoice(tr("From"), tr("The weights at the slider's left"), {});
  QComboBox* to_ = makeChoice(tr("To"), tr("The weights at the slider's right"), {});
  QSlider* between_ = makeSlider(tr("Between"), tr("Move between the two notes' weights"), 0, 100);
  Chart* bases_ = new Chart(
      tr("The shapes"), tr("The first is the typical envelope; the second sharpens or softens the attack."));
  Chart* envelope_ = new Chart(tr("The chosen harmonic"), tr("Its level as a share of the wave's peak."));
  WeightEditor* editor_ = new WeightEditor;
  QPushButton* apply_ = nullptr;
  std::optional<Shapes> loaded_;
  std::weak_ptr<const Recording> studied_;
  ShapeStudy study_;
  Job rendering_{sayFailure(), this};
};

}  // namespace

ToolWindow* makeShapesTool(const ToolContext& context, QWidget* parent) {
  return new ShapesTool(context, parent);
}

}  // namespace wavematch::ui

#include "core/dsp/parallel.h"
#include "core/workflow/timbre/morphing.h"
#include "ui/tools/tools.h"
#include "ui/widgets/mfcc_charts.h"

namespace wavematch::ui {
namespace {

struct Resynthesis {
  Morph morph;
  std::vector<std::string> warnings;
  Signal noise{};
  Signal filtered{};
};

class ResynthesisTool : public ToolWindow {
 public:
  ResynthesisTool(const ToolContext& context, QWidget* parent)
      : ToolWindow(
            context, parent, tr("MFCC Resynthesis"),
            tr("Hear how much of a sound's timbre its MFCCs hold: 40 numbers that outline its spectrum from "
               "moment to moment. Take some from a second sound, or make them coarser.")) {
    controls().addRow(tr("&First"), first_);
    controls().addRow(tr("&Second"), second_);
    controls().addRow(makeHeading(tr("Take from the second")));
    controls().addRow(countText_);
    controls().addRow(count_);
    controls().addRow(tr("&Order"), order_);
    controls().addRow(makeHeading(tr("Reduce")));
    controls().addRow(tr("&Coefficients"), coefficients_);
    controls().addRow(tr("&Value step"), step_);
    controls().addRow(tr("&Time step"), hop_);
    coefficients_->display(kMelBands);
    step_->setSpecialValueText(tr("Exact"));
    place(ownMap_, 0, 0);
    place(aimMap_, 0, 1);
    place(variance_, 1, 0, 2);
    playBar().setNames({tr("First"), tr("Second"), tr("As noise"), tr("First, filtered")});
    for (const int sound : {2, 3}) {
      addCommand(sound == 2 ? tr("Export Noise…") : tr("Export Filtered…"), tr("Write it as a WAV"),
                 [this, sound] {
                   if (const SharedSound held = playBar().sound(sound); held.left) {
                     exportSound(held, "-mfcc.wav", {first_->path(), second_->path()});
                   }
                 });
    }
    const auto changed = [this] { invalidate(); };
    connect(first_, &SoundChoice::soundChanged, this, changed);
    connect(second_, &SoundChoice::soundChanged, this, changed);
    connect(count_, &QSlider::valueChanged, this, changed);
    connect(order_, &QComboBox::activated, this, changed);
    connect(hop_, &QComboBox::activated, this, changed);
    connect(coefficients_, &NumberField::valueChanged, this, changed);
    connect(step_, &NumberField::valueChanged, this, changed);
    connect(&playBar(), &PlayBar::moved, aimMap_, &Chart::setMarker);
    invalidate();
  }

 private:
  void compute() override {
    countText_->setText(tr("%1 of the 40 trajectories").arg(count_->value()));
    count_->setEnabled(second_->reader() != nullptr);
    if (!first_->reader()) {
      showNothing(tr("Choose a first sound."));
      return;
    }
    start(
        tr("Resynthesising"),
        [first = first_->reader(), second = second_->reader(),
         request = MorphRequest{.count = count_->value(),
                                .order = static_cast<MorphOrder>(order_->currentIndex()),
                                .reduction = {nearestWhole(coefficients_->value()), step_->value(),
                                              Index{1} << hop_->currentIndex()}}](Progress& progress) {
          const AudioFile from = first();
          const AudioFile to = second ? second() : AudioFile{};
          const auto result = std::make_shared<Resynthesis>(
              Resynthesis{morphOf(from.signal, to.signal, request), from.warnings});
          std::ranges::copy(to.warnings, std::back_inserter(result->warnings));
          progress.report(0.4);
          bothInParallel([&] { result->noise = result->morph.asNoise(); },
                         [&] { result->filtered = result->morph.firstFiltered(); });
          return result;
        },
        [this](const std::shared_ptr<const Resynthesis>& result) { present(result); });
  }

  void present(const std::shared_ptr<const Resynthesis>& result) {
    const Morph& morph = result->morph;
    int index = 0;
    for (const Signal* sound : {&morph.first, &morph.second, &result->noise, &result->filtered}) {
      playBar().setSound(index++,
                         sound->frames() > 0 ? std::shared_ptr<const Signal>(result, sound) : nullptr);
    }
    ownMap_->display(trajectoryContent(morph.ofFirst, kMelBands - 1));
    aimMap_->display(trajectoryContent(morph.aim, kMelBands - 1));
    const auto bars = [](const QString& name, Ink ink, const Mfcc& mfcc, Series::Kind kind) {
      Row deviations = detrendedVariances(mfcc).value_or(Row());
      std::ranges::transform(deviations, deviations.begin(),
                             [](double variance) { return std::sqrt(variance); });
      return Series{.name = name, .ink = ink, .y = deviations, .first = 1, .kind = kind};
    };
    variance_->display(
        {.series = {bars(tr("First"), {&Colours::recording}, morph.ofFirst, Series::Kind::Shade),
                    bars(tr("Result"), {&Colours::synthetic}, morph.aim, Series::Kind::Bars)},
         .xStyle = countingAxis(kMelBands, 3, "c")});
    sayTroubles(result->warnings, {},
                tr("Noise has no pitch. Filtering keeps the first sound's, but cannot add what it lacks."));
  }

  SoundChoice* first_ =
      new SoundChoice(document(), tr("First"), tr("The sound to start from"), SoundChoice::Pick::Recording);
  SoundChoice* second_ = new SoundChoice(document(), tr("Second"), tr("The sound to take trajectories from"),
                                         SoundChoice::Pick::Synthetic);
  QLabel* countText_ = makeText();
  QSlider* count_ = makeSlider(tr("Trajectories"), tr("How many come from the second sound"), 0, kMelBands);
  QComboBox* order_ = makeChoice(tr("Order"), tr("The first five hold most of what is heard"),
                                 {tr("From the level up"), tr("From the finest down")});
  NumberField* coefficients_ =
      new NumberField(tr("Coefficients"), tr("Keep only this many"), 1, kMelBands, 0);
  NumberField* step_ =
      new NumberField(tr("Value step"), tr("Round the values to multiples of this"), 0, 20, 1);
  QComboBox* hop_ = makeChoice(tr("Time step"), tr("Between the frames that are kept"),
                               {"12 ms", "23 ms", "46 ms", "93 ms"});
  Chart* ownMap_ =
      new Chart(tr("The first sound"), tr("Its MFCC trajectories: blue above zero, orange below."));
  Chart* aimMap_ = new Chart(tr("The result"), tr("Its MFCC trajectories: blue above zero, orange below."));
  Chart* variance_ =
      new Chart(tr("How much each coefficient wavers"),
                tr("The root of its detrended variance: how far it strays from a straight line."));
};

}  // namespace

ToolWindow* makeResynthesisTool(const ToolContext& context, QWidget* parent) {
  return new ResynthesisTool(context, parent);
}

}  // namespace wavematch::ui

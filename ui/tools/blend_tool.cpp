#include "core/analysis/measures/spectrogram.h"
#include "core/timbre/blend/envelope_transplant.h"
#include "core/timbre/blend/stereo_blend.h"
#include "ui/tools/tools.h"

namespace wavematch::ui {
namespace {

constexpr std::array kBlendInks{&Colours::synthetic, &Colours::recording, &Colours::mark};

constexpr int kResult = 2;  // Among the sounds that can be played.

Series overOctaves(const QString& name, Ink ink, std::span<const float> gains) {
  const double first = std::log2(FilterCourse::frequencyOf(0));
  Series series{
      name,
      ink,
      Row(gains.size()),
      {},
      first,
      (std::log2(FilterCourse::frequencyOf(FilterCourse::kPoints - 1)) - first) / (gains.size() - 1.0)};
  std::ranges::transform(gains, series.y.begin(), decibelsOfGain);
  return series;
}

AxisStyle octaveAxis() {
  return {
      .ticks = {{std::log2(100.0), "100 Hz"}, {std::log2(1000.0), "1 kHz"}, {std::log2(10000.0), "10 kHz"}}};
}

/// The crests, or the troughs.
Series envelopeSeries(const QString& name, Ink ink, const Signal& sound, Frames block, float sign) {
  constexpr Index kColumns = 1500;
  const Curve curve = blockEnvelope(sound.samples, std::max(block, sound.frames() / kColumns), sign);
  Series series{name, ink, Row(kColumns + 1), {}, 0, sound.duration() / kColumns};
  for (Index i = 0; i <= kColumns; ++i) {
    series.y[i] = sign * curve.valueAt(static_cast<double>(i) * sound.frames() / kColumns);
  }
  return series;
}

std::array<const Signal*, 3> soundsOf(const Blend& blended) {
  return {&blended.source, &blended.modifier, &blended.result};
}

ChartContent envelopeChartOf(const Blend& blended, const QStringList& names) {
  ChartContent content{.xStyle = {.unit = " s"}};
  for (int i = 0; i < 3; ++i) {
    const Signal& sound = *soundsOf(blended).at(i);
    content.series.push_back(envelopeSeries(names[i], {kBlendInks.at(i)}, sound, blended.block, 1));
    content.series.push_back(envelopeSeries({}, {kBlendInks.at(i)}, sound, blended.block, -1));
  }
  return content;
}

class BlendTool : public ToolWindow {
 public:
  BlendTool(const ToolContext& context, QWidget* parent)
      : ToolWindow(context, parent, tr("Blend"),
                   tr("Give one sound the colour and the loudness curve of another. The source keeps its "
                      "pitch and length.")) {
    controls().addRow(tr("&Source"), source_);
    controls().addRow(tr("&Modifier"), modifier_);
    controls().addRow(align_);
    controls().addRow(tr("&Filter"), filter_);
    controls().addRow(makeHeading(tr("Amounts")));
    for (const auto& [label, slider] :
         {std::pair(tr("S&pectrum"), filterAmount_), std::pair(tr("E&nvelope"), envelopeAmount_)}) {
      auto* share = new QLabel("100 %");
      share->setFixedWidth(share->sizeHint().width());
      slider->setValue(100);
      controls().addRow(label, makeRow({slider, share}));
      controls().itemAt(controls().rowCount() - 1, QFormLayout::FieldRole)->widget()->setFocusProxy(slider);
      connect(slider, &QSlider::valueChanged, this, [this, share](int value) {
        share->setText(QString("%1 %").arg(value));
        invalidate();
      });
    }
    align_->setChecked(true);
    place(spectra_, 0, 0);
    place(response_, 0, 1);
    place(envelopes_, 1, 0, 2);
    playBar().setNames(names_);
    addCommand(tr("&Export…"), tr("Write the result as a WAV"), [this] { exportResult({}); });
    addCommand(tr("&Open as a Recording…"), tr("Save the result, and match it in the editor"),
               [this] { exportResult([this](const Path& path) { files().open(path); }); });
    connect(source_, &SoundChoice::soundChanged, this, [this] { invalidate(); });
    connect(modifier_, &SoundChoice::soundChanged, this, [this] { invalidate(); });
    connect(filter_, &QComboBox::activated, this, [this] { invalidate(); });
    connect(&playBar(), &PlayBar::moved, this,
            [this](std::optional<Seconds> time) { showMoment(time.value_or(time_)); });
    envelopes_->onPoint([this](QPointF here, QPointF) { showMoment(here.x()); });
    invalidate();
  }

 private:
  void compute() override {
    if (!source_->reader() || !modifier_->reader()) {
      blend_.reset();
      showNothing(tr("Choose a source and a modifier."));
      return;
    }
    const BlendOptions options{static_cast<BlendFilter>(filter_->currentIndex()),
                               filterAmount_->value() / 100.0, envelopeAmount_->value() / 100.0,
                               align_->isChecked()};
    start(
        tr("Blending"),
        [source = source_->channelsReader(), modifier = modifier_->reader(), options,
         names = names_](Progress& progress) {
          AudioChannels own = source();
          const AudioFile other = modifier();
          own.warnings.insert(own.warnings.end(), other.warnings.begin(), other.warnings.end());
          const auto made = std::make_shared<const StereoBlend>(
              blendChannels(std::move(own.sound), other.signal, options, progress));
          return std::tuple(made, envelopeChartOf(made->ofFold, names), own.warnings);
        },
        [this](const auto& result) {
          const auto& [made, envelopes, warnings] = result;
          blend_ = {made, &made->ofFold};
          sayTroubles(warnings, {}, tr("Switch between the three while they play."));
          playBar().setSound(0, SharedSound::of(std::shared_ptr<const Sound>{made, &made->source}));
          playBar().setSound(1, std::shared_ptr<const Signal>(made, &made->ofFold.modifier));
          playBar().setSound(kResult, SharedSound::of(std::shared_ptr<const Sound>{made, &made->result}));
          envelopes_->display(envelopes);
          showMoment(time_ > 0 && time_ < blend_->source.duration() ? time_ : blend_->source.duration() / 5);
        });
  }

  void showMoment(Seconds time) {
    if (!blend_) {
      return;
    }
    time_ = time;
    envelopes_->setMarker(time);
    ChartContent content{.y = AxisRange{-110, 10}, .xStyle = octaveAxis(), .yStyle = {.unit = " dB"}};
    const SpectrogramGrid grid{{time, time + 1e-3},
                               1,
                               FilterCourse::frequencyOf(0),
                               FilterCourse::frequencyOf(FilterCourse::kPoints - 1),
                               240,
                               std::max(0.046, 4.0 * blend_->block / blend_->source.sampleRate)};
    for (int i = 0; i < 3; ++i) {
      content.series.push_back(
          overOctaves(names_[i], {kBlendInks.at(i)}, spectrogram(*soundsOf(*blend_).at(i), grid)));
    }
    spectra_->display(content);
    response_->display({.series = {overOctaves({}, {&Colours::difference}, blend_->filter.at(time))},
                        .y = AxisRange{-65, 58},
                        .xStyle = octaveAxis(),
                        .yStyle = {.unit = " dB"}});
  }

  void exportResult(Exporter::Written written) {
    if (blend_) {
      exportSound(playBar().sound(kResult), "-blend.wav", {source_->path(), modifier_->path()},
                  std::move(written));
    }
  }

  QStringList names_{tr("Source"), tr("Modifier"), tr("Result")};
  SoundChoice* source_ = new SoundChoice(document(), tr("Source"), tr("The sound that is changed"),
                                         SoundChoice::Pick::Synthetic);
  SoundChoice* modifier_ =
      new SoundChoice(document(), tr("Modifier"), tr("The sound to resemble"), SoundChoice::Pick::Recording);
  QCheckBox* align_ =
      makeCheckBox(tr("&Align the onsets"), tr("Move the modifier, so that both attacks fall together"),
                   [this](bool) { invalidate(); });
  QComboBox* filter_ = makeChoice(tr("Filter"), tr("Spectral comes closest, and is the quickest"),
                                  {tr("Spectral"), tr("Yule-Walker"), tr("As in Middleton (2021)")});
  QSlider* filterAmount_ =
      makeSlider(tr("Spectrum amount"), tr("How far the spectrum moves to the modifier's"), 0, 100);
  QSlider* envelopeAmount_ = makeSlider(
      tr("Envelope amount"), tr("How far the envelope and the level move to the modifier's"), 0, 100);
  Chart* spectra_ = new Chart(tr("Spectra at the playhead"),
                              tr("The result keeps the source's harmonics, at the modifier's heights."));
  Chart* response_ =
      new Chart(tr("Filter at the playhead"), tr("Above 0 dB it boosts the source, and below it cuts."));
  Chart* envelopes_ = new Chart(tr("Envelopes"),
                                tr("Crests above, troughs below. Click to see the spectra at another time."));
  std::shared_ptr<const Blend> blend_;
  Seconds time_ = 0;
};

}  // namespace

ToolWindow* makeBlendTool(const ToolContext& context, QWidget* parent) {
  return new BlendTool(context, parent);
}

}  // namespace wavematch::ui

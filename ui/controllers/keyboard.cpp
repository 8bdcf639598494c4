#include "ui/controllers/keyboard.h"

#include <QSettings>
#include <bit>

#include "core/dsp/cancellation.h"

namespace wavematch::ui {
namespace {

constexpr const char* kMidiSourceKey = "audio/midi";
constexpr const char* kKeepFormantsKey = "audio/keepFormants";
constexpr const char* kBendRangeKey = "audio/bendRange";
constexpr const char* kReleaseKey = "audio/release";
constexpr const char* kLegatoKey = "audio/legato";
constexpr const char* kGlideKey = "audio/glide";
constexpr const char* kRecordedEndingKey = "audio/recordedEnding";
constexpr const char* kVarietyKey = "audio/variety";
constexpr const char* kChannelsKey = "audio/midiChannels";
constexpr int kDragPauseMs = 250;
constexpr int kMidiPollMs = 250;

PlayingStyle rememberedStyle() {
  const QSettings settings;
  const auto number = [&](const char* key, double usual, double low, double high) {
    const double value = settings.value(key, usual).toDouble();
    return std::isnan(value) ? usual : std::clamp(value, low, high);
  };
  const PlayingStyle usual;
  return {.bendRange = number(kBendRangeKey, usual.bendRange, 0, kWidestBendRange),
          .release = number(kReleaseKey, usual.release, kShortestRelease, kLongestRelease),
          .legato = settings.value(kLegatoKey).toBool(),
          .glide = number(kGlideKey, usual.glide, kQuickestSlur, kSlowestSlur),
          .ending = settings.value(kRecordedEndingKey).toBool() ? Ending::Recorded : Ending::Fade,
          .variety = number(kVarietyKey, usual.variety, 0, 1)};
}

void rememberStyle(const PlayingStyle& style) {
  QSettings settings;
  settings.setValue(kBendRangeKey, style.bendRange);
  settings.setValue(kReleaseKey, style.release);
  settings.setValue(kLegatoKey, style.legato);
  settings.setValue(kGlideKey, style.glide);
  settings.setValue(kRecordedEndingKey, style.ending == Ending::Recorded);
  settings.setValue(kVarietyKey, style.variety);
}

ChannelSet allIfNone(ChannelSet channels) {
  return channels.none() ? kAllChannels : channels;
}

/// For the status. Keys that are silent for a forgotten choice would be a riddle.
QString remarkOnChannels(ChannelSet channels) {
  if (channels.count() == 1) {
    return QObject::tr(" (channel %1)").arg(std::countr_zero(channels.to_ulong()) + 1);
  }
  return channels.all() ? QString() : QObject::tr(" (%1 channels)").arg(channels.count());
}

}  // namespace

Keyboard::Keyboard(Document& document, Playback& playback, Messages& messages)
    : document_(&document),
      playback_(&playback),
      formants_(QSettings().value(kKeepFormantsKey).toBool() ? Formants::Kept : Formants::Moved),
      style_(rememberedStyle()),
      channels_(allIfNone(QSettings().value(kChannelsKey).toUInt())),
      job_(messages.failureOf(tr("The note for the keys"))) {
  connect(&job_, &Job::finished, this, &Keyboard::playWaiting);
  pause_.setSingleShot(true);
  connect(&pause_, &QTimer::timeout, this, &Keyboard::prepareNote);
  // In a drag the picture needs the processor more.
  connect(&document, &Document::heardNoteChanged, this, [this] {
    if (!pause_.isActive()) {
      pause_.start(document_->inGesture() ? kDragPauseMs : 0);
    }
  });
  connect(&document, &Document::historyChanged, this, [this] { pause_.start(0); });
  connect(&playback, &Playback::changed, this, [this] {
    if (playback_->player().sampleRate() > 0 || playback_->hasProblem()) {
      openMidi();
    }
    pause_.start(0);
  });
  connect(&midiPoll_, &QTimer::timeout, this, [this] {
    midi_->poll();
    showMidi();
  });
}

void Keyboard::play(MidiMessage message, std::optional<Index> take) {
  if (message.isPress() && playback_->player().sampleRate() == 0) {
    playback_->connectDevice();
  }
  played_ = played_ || message.isPress();
  waiting_.emplace_back(message, take);
  if (waiting_.size() == 1) {
    message.isPress() ? prepareNote() : playWaiting();
  }
}

Keyboard::Voicing Keyboard::wanted() const {
  const int rate = playback_->player().sampleRate();
  return instrument_.notes.empty() ? Voicing{{.style = style_}, document_->heardNote(), formants_, rate}
                                   : Voicing{.instrument = instrument_, .sampleRate = rate};
}

void Keyboard::playWaiting() {
  for (const auto& [message, take] : std::exchange(waiting_, {})) {
    playback_->player().performer().play(message, take);
  }
  emit caughtUp();
}

void Keyboard::prepareNote() {
  const Voicing voicing = wanted();
  const std::shared_ptr<const PlayableInstrument> earlier = playback_->player().performer().instrument();
  const bool needed = (midi_ && midi_->running()) || played_ || !instrument_.notes.empty();
  if (!needed || voicing.sampleRate == 0 || (earlier && voicing == handed_)) {
    job_.cancel();
    playWaiting();
    return;
  }
  if (job_.running() && voicing == preparing_) {
    return;
  }
  preparing_ = voicing;
  job_.start(
      [voicing, earlier](Progress& progress) {
        const CancellationScope scope(&progress);
        const auto& [instrument, note, formants, rate] = voicing;
        return instrument.notes.empty()
                   ? std::make_shared<const PlayableInstrument>(note, rate, formants, instrument.style)
                   : std::make_shared<const PlayableInstrument>(instrument, rate, earlier.get());
      },
      [this, voicing](std::shared_ptr<const PlayableInstrument> playable) {
        if (playable->sampleRate() == playback_->player().sampleRate()) {
          handed_ = voicing;
          playback_->player().performer().setInstrument(std::move(playable));
        }
      });
}

void Keyboard::setInstrument(Instrument instrument) {
  instrument_ = std::move(instrument);
  prepareNote();
  emit instrumentChanged();
}

void Keyboard::setStyle(PlayingStyle style) {
  style_ = style;
  rememberStyle(style);
  prepareNote();
}

void Keyboard::setFormants(Formants formants) {
  formants_ = formants;
  QSettings().setValue(kKeepFormantsKey, formants == Formants::Kept);
  prepareNote();
}

QString Keyboard::chosenSource() {
  return QSettings().value(kMidiSourceKey).toString();
}

void Keyboard::chooseSource(const QString& name) {
  QSettings().setValue(kMidiSourceKey, name);
  openMidi().choose(name.toStdString());
  showMidi();
}

std::vector<std::string> Keyboard::findSources() {
  return openMidi().findSources();
}

void Keyboard::setChannels(ChannelSet channels) {
  channels_ = allIfNone(channels);
  QSettings().setValue(kChannelsKey, static_cast<uint>(channels_.to_ulong()));
  openMidi().setChannels(channels_);
  showMidi();
}

MidiInput& Keyboard::openMidi() {
  if (!midi_) {
    LivePerformer& performer = playback_->player().performer();
    midi_ = std::make_unique<MidiInput>(chosenSource().toStdString(),
                                        [&performer](MidiMessage message) { performer.receive(message); });
    midi_->setChannels(channels_);
    midiPoll_.start(kMidiPollMs);
    showMidi();
  }
  return *midi_;
}

void Keyboard::showMidi() {
  QString status = QString::fromStdString(midi_->sourceName());
  if (status.isEmpty()) {
    status = midi_->running() ? tr("No MIDI keyboard was found; programs can connect to “Wavematch”")
                              : tr("No MIDI: neither JACK nor the ALSA sequencer is running");
  }
  status += midi_->running() ? remarkOnChannels(channels_) : QString();
  if (std::exchange(midiStatus_, status) != status) {
    pause_.start(0);
    emit midiChanged();
  }
}

}  // namespace wavematch::ui

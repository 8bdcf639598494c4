#include "ui/controllers/keyboard.h"

#include <QGuiApplication>
#include <QSettings>
#include <bit>

#include "core/dsp/cancellation.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "ui/desktop/desktop.h"
#include "ui/widgets/paths.h"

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
constexpr const char* kMpeKey = "audio/mpe";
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

/// For the start of the status. Keys that are silent or bend far for a forgotten choice would be a riddle.
QString remarkOnChoices(ChannelSet channels, bool mpe) {
  QStringList remarks;
  if (channels.count() == 1) {
    remarks << QObject::tr("Channel %1").arg(std::countr_zero(channels.to_ulong()) + 1);
  } else if (!channels.all()) {
    remarks << QObject::tr("%1 channels").arg(channels.count());
  }
  if (mpe) {
    remarks << QObject::tr("MPE");
  }
  return remarks.empty() ? QString() : remarks.join(", ") + " – ";
}

Playable secondSoundIn(const Path& path) {
  requireReadable(path);
  if (!isProjectFile(path) && !isInstrumentFile(path)) {
    throw FileError(path,
                    "not a Wavematch project or instrument. To morph toward a recording, open it, match it "
                    "and save it as a project. Then choose that project here");
  }
  return loadPlayable(path);
}

}  // namespace

Keyboard::Keyboard(Document& document, Playback& playback, Messages& messages)
    : document_(&document),
      playback_(&playback),
      formants_(QSettings().value(kKeepFormantsKey).toBool() ? Formants::Kept : Formants::Moved),
      style_(rememberedStyle()),
      channels_(allIfNone(QSettings().value(kChannelsKey).toUInt())),
      job_(messages.failureOf(tr("The note for the keys"))),
      loading_([this](const QString& cause) {
        // A copy, since another file may be dropped while the error is shown.
        const Job::Failed failed = loadingFailed_;
        failed(cause);
      }) {
  controls_.mpe = QSettings().value(kMpeKey).toBool();
  performer().setControls(controls_);
  connect(&loading_, &Job::runningChanged, this, &Keyboard::secondSoundChanged);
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
    const bool yields = !sharesMidi() && QGuiApplication::applicationState() != Qt::ApplicationActive;
    midi_->setYielding(yields);
    midi_->poll();
    if (!yields) {
      showMidi();
    }
  });
}

void Keyboard::play(MidiMessage message, std::optional<Index> take, Origin origin) {
  // A device forgets all messages as it opens, and a pedal may come before the first key.
  if (!message.isLift() && playback_->player().sampleRate() == 0) {
    playback_->connectDevice();
  }
  played_ = played_ || message.isPress();
  waiting_.emplace_back(message, take, origin);
  if (waiting_.size() == 1) {
    message.isPress() ? prepareNote() : playWaiting();
  }
}

void Keyboard::silence() {
  waiting_.clear();
  performer().silence();
  playback_->stop();
  emit caughtUp();
}

Keyboard::Voicing Keyboard::wanted() const {
  const int rate = playback_->player().sampleRate();
  return playsInstrument()
             ? Voicing{instrument_, {}, formants_, rate, second_.source}
             : Voicing{{.style = style_}, document_->heardNote(), formants_, rate, second_.source};
}

PlayableInstrument Keyboard::firstSoundOf(const Voicing& voicing, const PlayableInstrument* earlier) {
  if (voicing.instrument.notes.empty()) {
    return {voicing.note, voicing.sampleRate, voicing.formants, voicing.instrument.style};
  }
  return {voicing.instrument, voicing.sampleRate, earlier};
}

void Keyboard::playWaiting() {
  for (const auto& [message, take, origin] : std::exchange(waiting_, {})) {
    performer().play(message, take, origin);
  }
  emit caughtUp();
}

void Keyboard::prepareNote() {
  const Voicing voicing = wanted();
  const std::shared_ptr<const PlayableInstrument> earlier = performer().instrument();
  const bool needed = (midi_ && midi_->running()) || played_ || playsInstrument();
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
      [voicing, earlier, known = second_](Progress& progress) {
        const CancellationScope scope(&progress);
        const SecondSound second = known.preparedFor(voicing.sampleRate, voicing.formants);
        PlayableInstrument first = firstSoundOf(voicing, earlier.get());
        return std::pair(std::make_shared<const PlayableInstrument>(
                             second.playable ? first.toward(second.playable) : std::move(first)),
                         second);
      },
      [this, voicing](auto prepared) {
        if (voicing.sampleRate == playback_->player().sampleRate()) {
          handed_ = voicing;
          performer().setInstrument(std::move(prepared.first));
          second_ = std::move(prepared.second);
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

void Keyboard::loadSecondSound(const Path& path, Job::Failed failed) {
  loadingFailed_ = std::move(failed);
  playback_->connectDevice();
  // It is prepared here too, so that the keys play on meanwhile.
  loading_.start(
      [path, rate = playback_->player().sampleRate(), formants = formants_](Progress&) {
        return SecondSound{std::make_shared<const Playable>(secondSoundIn(path))}.preparedFor(rate, formants);
      },
      [this, path](SecondSound loaded) { setSecondSound(std::move(loaded), toText(path.stem())); });
}

void Keyboard::clearSecondSound() {
  loading_.cancel();
  setMorph(0);
  setSecondSound({}, {});
}

void Keyboard::setSecondSound(SecondSound second, QString name) {
  second_ = std::move(second);
  secondName_ = std::move(name);
  prepareNote();
  emit secondSoundChanged();
}

double Keyboard::morph() const {
  return performer().morph();
}

void Keyboard::setMorph(double morph) {
  controls_.morph = morph;
  performer().setMorph(morph);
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

void Keyboard::setMpe(bool mpe) {
  controls_.mpe = mpe;
  QSettings().setValue(kMpeKey, mpe);
  performer().setControls(controls_);
  openMidi();
  showMidi();
}

MidiInput& Keyboard::openMidi() {
  if (!midi_) {
    midi_ = std::make_unique<MidiInput>(
        chosenSource().toStdString(), [&live = performer()](MidiMessage message) { live.receive(message); });
    midi_->setChannels(channels_);
    midiPoll_.start(kMidiPollMs);
    showMidi();
  }
  return *midi_;
}

void Keyboard::showMidi() {
  QStringList senders;
  std::ranges::transform(midi_->senders(), std::back_inserter(senders), &QString::fromStdString);
  QString status = senders.join(", ");
  if (status.isEmpty()) {
    const QString noKeyboard = sharesMidi()
                                   ? tr("No MIDI keyboard was found; programs can connect to “Wavematch”")
                                   : tr("No MIDI keyboard was found");
    status = midi_->running() ? noKeyboard : tr("No MIDI: neither JACK nor the ALSA sequencer is running");
  }
  status.prepend(midi_->running() ? remarkOnChoices(channels_, mpe()) : QString());
  if (std::exchange(midiStatus_, status) != status) {
    pause_.start(0);
    emit midiChanged();
  }
}

}  // namespace wavematch::ui

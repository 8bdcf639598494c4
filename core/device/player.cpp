#include "core/device/player.h"

#include "core/dsp/resample.h"

namespace wavematch {

void Player::chooseDevice(std::string name) {
  wantedDevice_ = std::move(name);
  disconnect();
}

bool Player::connect() {
  poll();
  // At the note's own rate, what is heard is exactly what is exported.
  if (stream_ && (askedRate_ == note_.sampleRate || playing())) {
    return true;
  }
  disconnect();
  try {
    askedRate_ = note_.sampleRate;
    stream_ = std::make_unique<OutputStream>(wantedDevice_, askedRate_);
    mixer_ = std::make_unique<Mixer>(stream_->sampleRate());
    instrument_.reset();
    ++connections_;
    stream_->start([this, mixer = mixer_.get()](std::span<float> block) {
      mixer->mix(block);
      instrument_.addTo(block);
    });
  } catch (const AudioError& error) {
    disconnect();
    problem_ = error.what();
    return false;
  }
  problem_.clear();
  prepareRecording();
  return true;
}

void Player::disconnect() {
  stream_.reset();
  mixer_.reset();
  plan_.playing = false;
  plan_.synth.reset();
}

std::string Player::deviceName() const {
  return stream_ ? stream_->deviceName() : std::string();
}

void Player::setNote(const Note& note) {
  if (note == note_) {
    return;
  }
  note_ = note;
  plan_.synth.reset();
  submit();
}

void Player::setRecording(std::shared_ptr<const Signal> recording) {
  if (recording != recording_) {
    recording_ = std::move(recording);
    prepareRecording();
    submit();
  }
}

void Player::prepareRecording() {
  plan_.recording = recording_;
  if (stream_ && recording_ && recording_->sampleRate != stream_->sampleRate()) {
    plan_.recording = std::make_shared<Signal>(resampled(*recording_, stream_->sampleRate()));
  }
}

void Player::setSource(Source source) {
  plan_.source = source;
  submit();
}

void Player::setLooping(bool looping) {
  plan_.looping = looping;
  submit();
}

void Player::setRange(TimeRange range) {
  range_ = range;
  if (playing() && !clip_ && !range.empty() && !range.contains(position())) {
    play(range.start);
  } else {
    submit();
  }
}

bool Player::play(Seconds time) {
  if (!connect()) {
    return false;
  }
  const TimeRange range = range_.empty() ? TimeRange{0, note_.duration()} : range_;
  plan_.cueFrame =
      std::llround((time >= range.start && time < range.end ? time : range.start) * stream_->sampleRate());
  ++plan_.cue;
  plan_.playing = true;
  clip_.reset();
  submit();
  return true;
}

bool Player::playClip(const Signal& clip, Seconds time, bool looping) {
  if (!connect()) {
    return false;
  }
  const auto sound = std::make_shared<const Signal>(resampled(clip, sampleRate()));
  plan_.cueFrame = time < clip.duration() ? std::llround(time * sampleRate()) : 0;
  plan_.playing = true;
  clip_ = {nullptr, sound, sound->frames(), Source::Recording, true,
           looping, 0,     sound->frames(), plan_.cueFrame,    ++plan_.cue};
  mixer_->submit(*clip_);
  return true;
}

void Player::stop() {
  if (playing()) {
    plan_.playing = false;
    mixer_->submit(plan_);
  }
}

void Player::poll() {
  if (stream_ && stream_->lost()) {
    disconnect();
    problem_ = "the sound device went away";
  } else if (playing() && mixer_->finished(plan_.cue)) {
    plan_.playing = false;
  }
}

Seconds Player::position() const {
  if (!stream_) {
    return 0;
  }
  const Frames frame = mixer_->position(plan_.cue).value_or(plan_.cueFrame);
  return std::min(clip_ ? clip_->recording->duration() : note_.duration(),
                  static_cast<double>(frame) / stream_->sampleRate());
}

void Player::submit() {
  if (!playing() || clip_) {
    return;
  }
  const int rate = stream_->sampleRate();
  if (!plan_.synth) {
    plan_.synth = std::make_shared<Synth>(note_, rate);
  }
  plan_.frames = plan_.synth->frames();
  plan_.begin = range_.empty() ? 0 : std::llround(range_.start * rate);
  plan_.end = range_.empty() ? plan_.frames : std::llround(range_.end * rate);
  mixer_->submit(plan_);
}

}  // namespace wavematch

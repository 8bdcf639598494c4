#include "core/device/player.h"

#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr std::chrono::seconds kBetweenTries{1};

}  // namespace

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
  return open(Reach::AnySystem);
}

bool Player::open(Reach reach) {
  disconnect();
  try {
    askedRate_ = note_.sampleRate;
    stream_ = std::make_unique<OutputStream>(wantedDevice_, askedRate_, reach);
    mixer_ = std::make_unique<Mixer>(stream_->sampleRate());
    performer_.reset(stream_->sampleRate());
    stream_->start([this, mixer = mixer_.get()](std::span<float> left, std::span<float> right) {
      mixer->mix(left, right);
      performer_.addTo(left, right);
    });
  } catch (const AudioError& error) {
    disconnect();
    problem_ = error.what();
    // Each try at a server that hangs would hold up the caller.
    nextTry_ = dynamic_cast<const ServerHangs*>(&error) != nullptr ? std::nullopt : nextTry_;
    return false;
  }
  problem_.clear();
  nextTry_.reset();
  return true;
}

void Player::reopen() {
  const bool resume = playing();
  const Seconds time = position();
  const std::optional<PlaybackPlan> clip = clip_;
  nextTry_ = std::chrono::steady_clock::now() + kBetweenTries;
  if (!open(Reach::ServersOnly)) {
    problem_ = "the sound device went away";
    return;
  }
  if (!resume) {
    return;
  }
  if (!clip) {
    cue(time);
  } else if (clip->recording.left->sampleRate == sampleRate()) {
    playClip(clip->recording, time, clip->looping);
  }
}

void Player::disconnect() {
  const int rate = sampleRate();
  stream_.reset();
  if (rate > 0) {
    performer_.reset(rate);  // No block will come to lift the keys that are held.
  }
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

void Player::setRecording(SharedSound recording) {
  if (recording != plan_.recording) {
    plan_.recording = std::move(recording);
    submit();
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
  cue(time);
  return true;
}

void Player::cue(Seconds time) {
  const TimeRange range = range_.empty() ? TimeRange{0, note_.duration()} : range_;
  plan_.cueFrame =
      std::llround((time >= range.start && time < range.end ? time : range.start) * stream_->sampleRate());
  ++plan_.cue;
  plan_.playing = true;
  clip_.reset();
  submit();
}

void Player::playClip(SharedSound clip, Seconds time, bool looping) {
  plan_.cueFrame = time < clip.left->duration() ? std::llround(time * sampleRate()) : 0;
  plan_.playing = true;
  const Frames frames = clip.left->frames();
  clip_ = {.recording = std::move(clip),
           .frames = frames,
           .source = Source::Recording,
           .playing = true,
           .looping = looping,
           .end = frames,
           .cueFrame = plan_.cueFrame,
           .cue = ++plan_.cue};
  mixer_->submit(*clip_);
}

void Player::stop() {
  if (playing()) {
    plan_.playing = false;
    mixer_->submit(plan_);
  }
}

void Player::poll() {
  if (stream_ ? stream_->lost() : nextTry_ && std::chrono::steady_clock::now() > *nextTry_) {
    reopen();
  } else if (playing() && mixer_->finished(plan_.cue)) {
    plan_.playing = false;
  }
}

Seconds Player::position() const {
  if (!stream_) {
    return 0;
  }
  const Frames frame = mixer_->position(plan_.cue).value_or(plan_.cueFrame);
  return std::min(clip_ ? clip_->recording.left->duration() : note_.duration(),
                  static_cast<double>(frame) / stream_->sampleRate());
}

void Player::submit() {
  if (!playing() || clip_) {
    return;
  }
  const int rate = stream_->sampleRate();
  if (!plan_.synth) {
    plan_.synth = std::make_shared<Synth>(channelOf(note_, Side::Left), rate);
    plan_.rightSynth =
        isStereo(note_) ? std::make_shared<Synth>(channelOf(note_, Side::Right), rate) : nullptr;
  }
  plan_.frames = plan_.synth->frames();
  plan_.begin = range_.empty() ? 0 : std::llround(range_.start * rate);
  plan_.end = range_.empty() ? plan_.frames : std::llround(range_.end * rate);
  PlaybackPlan heard = plan_;
  if (heard.source != Source::Synthetic && heard.recording.left && heard.recording.left->sampleRate != rate) {
    heard.synth.reset();
    heard.recording = {};
  }
  mixer_->submit(std::move(heard));
}

}  // namespace wavematch

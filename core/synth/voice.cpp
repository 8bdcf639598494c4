#include "core/synth/voice.h"

#include <utility>

#include "core/adjust/formants.h"
#include "core/model/background.h"
#include "core/model/edits/retiming.h"
#include "core/model/edits/steady_copies.h"
#include "core/model/pitch_name.h"
#include "core/model/stereo.h"
#include "core/synth/end_fade.h"
#include "core/synth/partials.h"

namespace wavematch {
namespace {

constexpr Hertz kLowestPlayed = 16;  // Lower keys sound too, but gain no more harmonics.
constexpr Seconds kGlide = 0.005;
// Of each stage. A host may move a control only once in 20 ms, and those steps must run together.
constexpr Seconds kEasing = 0.012;
constexpr Hertz kWheelVibratoRate = 5.5;
constexpr double kShelfHarmonic = 3;
constexpr double kArrived = 1e-12;  // A glide to zero would end among the denormal numbers, which are slow.
constexpr double kSettledPan = 1e-6;
constexpr Seconds kEdge = 0.002;
constexpr Seconds kEdgeAtEnd = 0.03;  // Even a faint note must not end with a click.

double gainOfPanToward(double pan) {
  return pan == 0 ? 1 : std::numbers::sqrt2 * std::sin((1 + pan) * kPi / 4);
}

Note withHeldPartReady(const Note& note, const Outline& outline, const SteadyWalk* walk) {
  if (walk != nullptr) {
    return withSteadyCopies(note, *walk);
  }
  return outline.loop ? withLevelsLooped(note, *outline.loop) : note;
}

Synth playableSynthOf(const Note& note, Side side, int sampleRate, NoiseLoops loops) {
  return {withoutBackground(channelOf(note, side)), sampleRate, {kLowestPlayed, sampleRate / 2.0}, loops};
}

}  // namespace

struct PlayableNote::Ready {
  Ready(const Outline& outline, const Note& own)
      : walk(outline.steady ? std::make_shared<const SteadyWalk>(own, *outline.steady) : nullptr),
        note(withHeldPartReady(own, outline, walk.get())) {}
  Ready(const PlayableNote& like, Note (*rearrange)(const Note&))
      : walk(like.walk_),
        note(rearrange(like.rightSynth_ ? stereoOf(like.synth_.note(), like.rightSynth_->note())
                                        : like.synth_.note())) {}

  std::shared_ptr<const SteadyWalk> walk;
  Note note;
};

PlayableNote::PlayableNote(const Note& note, int sampleRate)
    : PlayableNote(outlineOf(note), note, sampleRate, NoiseLoops::Long) {}

PlayableNote::PlayableNote(const Outline& outline, const Note& note, int sampleRate, NoiseLoops loops)
    : PlayableNote(outline, Ready(outline, note), sampleRate, loops) {}

PlayableNote::PlayableNote(const Outline& outline, const Ready& ready, int sampleRate, NoiseLoops loops)
    : outline_(outline),
      walk_(ready.walk),
      synth_(playableSynthOf(ready.note, Side::Left, sampleRate, loops)),
      endFade_(endFadeOf(ready.note, outline)) {
  anchors_.front() = phaseAnchorsOf(synth_.note(), outline.attackEnd, lap());
  if (isStereo(ready.note)) {
    const Synth& right = rightSynth_.emplace(playableSynthOf(ready.note, Side::Right, sampleRate, loops));
    anchors_.back() = phaseAnchorsOf(right.note(), outline.attackEnd, lap());
  }
}

TimeRange PlayableNote::lap() const {
  return walk_ ? walk_->copies() : outline_.loop.value_or(TimeRange{});
}

PlayableNote::PlayableNote(const Note& note, int sampleRate, Formants formants)
    : PlayableNote(formants == Formants::Kept ? withHarmonicsListed(note) : note, sampleRate) {
  if (formants == Formants::Kept) {
    keepFormantsOf(note);
  }
}

PlayableNote::PlayableNote(const PlayableNote& like, const Note& own, Note (*rearrange)(const Note&))
    : PlayableNote(like.outline_, Ready(like, rearrange), like.synth_.sampleRate(), NoiseLoops::Long) {
  if (!like.gainsOfKeys_.empty()) {
    keepFormantsOf(own);
  }
}

void PlayableNote::keepFormantsOf(const Note& own) {
  constexpr int kKeys = 128;
  const SpectralEnvelope envelope(own, Region(own, {}));
  for (int key = 0; key < kKeys; ++key) {
    gainsOfKeys_.push_back(
        inPartLayout(envelope.gainsToTranspose(pitchOfKey(key) / outline_.pitch), synth_.note()));
  }
}

std::span<const float> PlayableNote::gainsAt(Hertz pitch) const {
  return gainsOfKeys_.empty() ? std::span<const float>()
                              : gainsOfKeys_[std::clamp<Index>(nearestWhole(keyOfPitch(pitch)), 0,
                                                               std::ssize(gainsOfKeys_) - 1)];
}

Voice::Voice(const PlayableNote& note, Hertz pitch, double gain)
    : note_(&note),
      performance_{.ratio = pitch / note.outline().pitch,
                   .pivot = note.outline().attackEnd,
                   .loop = note.lap(),
                   .gains = note.gainsAt(pitch)},
      gain_(gain),
      time_(note.outline().audible.start),
      end_(performance_.loop.empty() ? note.synth().note().duration() : performance_.loop.end),
      // Each key goes its own way, or the notes of a chord would waver as one.
      seed_(static_cast<std::uint32_t>(nearestWhole(keyOfPitch(pitch)))),
      cycles_(performance_.ratio * note.synth().note().cyclesAt(time_)),
      bentTime_(time_),
      edge_(kEdge),
      endFade_(note.endFade_) {
  if (note.walk_) {
    const SteadyWalk::Leg first = note.walk_->firstLeg();
    turn_ = first.turn;
    end_ = first.times.end;
  }
}

void Voice::setAttack(Seconds duration) {
  edge_ = std::max(kEdge, duration);
}

void Voice::release(Seconds duration) {
  if (sounding()) {
    fadeStep_ = std::max(fadeStep_, 1 / (duration * note_->synth().sampleRate()));
  }
}

void Voice::hush(Seconds duration) {
  if (sounding()) {
    hushStep_ = std::max(hushStep_, 1 / (duration * note_->synth().sampleRate()));
  }
}

void Voice::Lag::settle() {
  if (std::abs(first) + std::abs(second) < kArrived) {
    *this = {};
  }
}

void Voice::ease(const Expression& from, const Expression& to) {
  if (played_ == 0) {
    return;
  }
  const double rise = from.bend / to.bend - 1;
  lags_.bend = {lags_.bend.first + rise * (1 + lags_.bend.first),
                lags_.bend.second + rise * (1 + lags_.bend.second)};
  lags_.vibrato.add(from.vibrato - to.vibrato);
  lags_.gain.add(from.gain - to.gain);
  lags_.treble.add(from.treble - to.treble);
  channels_.front().panLag.add(gainOfPanToward(-from.pan) - gainOfPanToward(-to.pan));
  channels_.back().panLag.add(gainOfPanToward(from.pan) - gainOfPanToward(to.pan));
}

void Voice::addTo(std::span<float> out, double bend) {
  addToBoth(out, {}, {.bend = bend});
}

void Voice::addToBoth(std::span<float> left, std::span<float> right, const Expression& expression,
                      const GainGlide& gains) {
  addGuided(left, right, expression, {.gains = {gains, gains}});
}

void Voice::addGuided(std::span<float> left, std::span<float> right, const Expression& expression,
                      const Guidance& guidance) {
  if (const GainGlide& gains = guidance.gains.front(); sounding() && !gains.from.empty()) {
    const Seconds step = 1.0 / note_->synth().sampleRate();
    const Seconds start = note_->outline().audible.start + gains.start * step;
    performance_.glide = {start, start + gains.length * step};
  }
  while (sounding() && !left.empty()) {
    const Synth& synth = note_->synth();
    const auto count = static_cast<Index>(std::clamp<double>(std::ceil((end_ - time_) * synth.sampleRate()),
                                                             1, std::min(kernels::kBlock, std::ssize(left))));
    const Index inRight = right.empty() ? 0 : count;
    addBlock(left.first(count), right.first(inRight), expression, guidance);
    left = left.subspan(count);
    right = right.subspan(inRight);
    if (time_ >= end_) {
      goOn();
    }
    if (fade_ <= 0 || hush_ <= 0) {
      note_ = nullptr;
    }
  }
}

void Voice::goOn() {
  if (performance_.loop.empty()) {
    fade_ = 0;
  } else if (note_->walk_) {
    const SteadyWalk::Leg leg = note_->walk_->legFrom(turn_, ++leg_, seed_);
    const Seconds back = std::exchange(end_, leg.times.end) - leg.times.start;
    turn_ = leg.turn;
    time_ -= back;
    performance_.partLaps += back / performance_.loop.length();
  } else {
    time_ -= performance_.loop.length();
    ++performance_.laps;
  }
}

double Voice::gainToEndAt(Seconds time) const {
  const Seconds toGo = note_->synth().note().duration() - time;
  return performance_.loop.empty()
             ? std::clamp(std::min(toGo / kEdgeAtEnd, gainOfEndFade(toGo, endFade_)), 0.0, 1.0)
             : 1;
}

Synth::Clocks Voice::advanceClocks(Index count, const Expression& expression) {
  const Note& note = note_->synth().note();
  const Seconds step = 1.0 / note_->synth().sampleRate();
  Synth::Clocks clocks;
  for (Index i = 0; i <= count; ++i) {
    clocks.times[i] = time_ + i * step;
  }
  kernels::Block<Cycles> written{};
  kernels::sampleBlock(note.frequency, std::span(clocks.times).first(count + 1), written,
                       note.cycle.frequency);
  const std::complex<double> turn = std::polar(1.0, kTwoPi * kWheelVibratoRate * step);
  constexpr double kRatioOfCent = std::numbers::ln2 / 1200;
  const bool eased = !lags_.bend.isOver() || !lags_.vibrato.isOver();
  for (Index i = 0; i < count; ++i) {
    if (slide_.framesLeft > 0) {
      --slide_.framesLeft;
      slide_.bend *= slide_.step;
    }
    double bend = slide_.bend * expression.bend;
    Cents vibrato = expression.vibrato;
    if (eased) {
      bend *= 1 + lags_.bend.next(step / kEasing);
      vibrato = std::max(0.0, vibrato + lags_.vibrato.next(step / kEasing));
    }
    now_.bend += (bend - now_.bend) * (step / kGlide);
    now_.vibrato += (vibrato - now_.vibrato) * (step / kGlide);
    vibratoTurn_ *= turn;
    performance_.bend = now_.bend * (1 + kRatioOfCent * now_.vibrato * vibratoTurn_.imag());
    const Cycles advance = performance_.ratio * performance_.bend * pull_ * (written[i + 1] - written[i]);
    clocks.cycles[i] = std::exchange(cycles_, cycles_ + advance);
    clocks.pitches[i] = advance / step;
    clocks.elapsed[i] = note_->outline().audible.start + (played_ + i) * step;
    clocks.bent[i] = std::exchange(bentTime_, bentTime_ + performance_.bend * step);
  }
  return clocks;
}

bool Voice::advanceTreble(double treble, std::span<float> trebles) {
  if (now_.treble == 1 && treble == 1 && lags_.treble.isOver()) {
    return false;
  }
  const Seconds step = 1.0 / note_->synth().sampleRate();
  for (float& gain : trebles) {
    now_.treble +=
        (std::max(0.0, treble + lags_.treble.next(step / kEasing)) - now_.treble) * (step / kGlide);
    gain = static_cast<float>(now_.treble);
  }
  return true;
}

void Voice::applyHush(std::span<float> gains) {
  for (std::size_t i = 0; hushStep_ > 0 && i < gains.size(); ++i) {
    hush_ = std::max(0.0, hush_ - hushStep_);
    gains[i] *= static_cast<float>(hush_ - std::sin(kTwoPi * hush_) / kTwoPi);
  }
}

void Voice::shelve(std::span<float> wave, double& low, std::span<const float> trebles) const {
  const Seconds step = 1.0 / note_->synth().sampleRate();
  const double pace =
      1 - std::exp(-kTwoPi * kShelfHarmonic * performance_.ratio * note_->outline().pitch * step);
  for (std::size_t i = 0; i < wave.size(); ++i) {
    low += pace * (wave[i] - low);
    wave[i] += static_cast<float>((trebles[i] - 1) * (wave[i] - low));
  }
  low = std::abs(low) < kArrived ? 0 : low;
}

void Voice::addPanned(std::span<const float> wave, std::span<const float> gains, double panned,
                      Channel& channel, std::span<float> out) const {
  channel.panLag.settle();
  if (played_ == 0 || (std::abs(panned - channel.panned) < kSettledPan && channel.panLag.isOver())) {
    channel.panned = panned;
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] += static_cast<float>(panned) * gains[i] * wave[i];
    }
    return;
  }
  const Seconds step = 1.0 / note_->synth().sampleRate();
  for (std::size_t i = 0; i < out.size(); ++i) {
    channel.panned += (panned + channel.panLag.next(step / kEasing) - channel.panned) * (step / kGlide);
    out[i] += static_cast<float>(channel.panned) * gains[i] * wave[i];
  }
}

void Voice::addBlock(std::span<float> left, std::span<float> right, const Expression& expression,
                     const Guidance& guidance) {
  const Synth& synth = note_->synth();
  const Index count = std::ssize(left);
  const Seconds step = 1.0 / synth.sampleRate();
  if (played_ == 0) {
    now_ = expression;
    now_.bend *= slide_.bend;
  }
  now_.vibrato = now_.vibrato < kArrived ? 0 : now_.vibrato;
  now_.gain = now_.gain < kArrived ? 0 : now_.gain;
  for (Lag* lag : {&lags_.bend, &lags_.vibrato, &lags_.gain, &lags_.treble}) {
    lag->settle();
  }
  if (right.empty()) {
    channels_.front().panLag = channels_.back().panLag = {};
  }
  const Synth::Clocks clocks = advanceClocks(count, expression);

  std::array<float, kernels::kBlock> gains{};
  const bool eased = !lags_.gain.isOver();
  for (Index i = 0; i < count; ++i) {
    const double edge = std::min((played_ + i) * step / edge_, gainToEndAt(clocks.times[i]));
    fade_ = std::max(0.0, fade_ - fadeStep_);
    const double gain =
        eased ? std::max(0.0, expression.gain + lags_.gain.next(step / kEasing)) : expression.gain;
    now_.gain += (gain - now_.gain) * (step / kGlide);
    gains[i] = static_cast<float>(gain_ * now_.gain * edge * fade());
  }
  applyHush(std::span(gains).first(count));
  std::array<float, kernels::kBlock> wave{};
  std::array<float, kernels::kBlock> trebles{};
  // The filter starts at a gain of 1, where it changes nothing, so it need not run before.
  const bool shelved = advanceTreble(expression.treble, std::span(trebles).first(count));
  const auto perform = [&](std::size_t side, Side source) {
    Channel& channel = channels_.at(side);
    Synth::Performance how = performance_;
    if (const GainGlide& own = guidance.gains.at(side); !own.from.empty()) {
      how.gains = own.from;
      how.laterGains = own.to;
    }
    how.noiseGlides = guidance.noiseGlides;
    how.shifts = guidance.shifts.at(side).from;
    how.laterShifts = guidance.shifts.at(side).to;
    how.anchors = note_->anchorsOf(source);
    how.bookmarks = channel.bookmarks;
    note_->synthOf(source).perform(clocks, how, std::span(wave).first(count));
    if (shelved) {
      shelve(std::span(wave).first(count), channel.low, trebles);
    }
  };
  const double pan = right.empty() ? 0 : expression.pan;
  perform(0, Side::Left);
  addPanned(wave, gains, gainOfPanToward(-pan), channels_.front(), left);
  if (const bool stereo = note_->rightSynth().has_value();
      !right.empty() && (stereo || guidance.sidesDiffer)) {
    perform(1, stereo ? Side::Right : Side::Left);
  }
  addPanned(wave, gains, gainOfPanToward(pan), channels_.back(), right);
  played_ += count;
  time_ = clocks.times[count];
}

}  // namespace wavematch

#include "core/instrument/phrase.h"

#include "core/instrument/phase_lock.h"

namespace wavematch {
namespace {

constexpr Seconds kHandOverInSlur = 0.04;
constexpr Seconds kHandOverToEnding = 0.025;
// Farther than this from its key, a note lacks harmonics, and its noise and its vibrato are out of scale.
constexpr Cents kFarthestSlur = 550;
constexpr Decibels kTooFaintToSlur = 30;
constexpr Seconds kLeastLeftToEnter = 0.1;  // Of a note that dies away.
constexpr double kLargestRiseOfEnding = 4;

/// How far the note sounds from its key.
Cents offsetOf(const Strand::Source& source) {
  return centsBetween(source.pitch, source.played.pitch);
}

/// As of a damper or a key. One with a pitch is the note itself, ringing on.
bool isNoise(const std::optional<NearNote>& sample) {
  return sample && !sample->note->playable.synth().note().pitched;
}

}  // namespace

Phrase::Phrase(const PlayableInstrument& instrument, const KeyPress& press, const Touch& touch, Index sides,
               bool harmonicsApart)
    : instrument_(&instrument),
      pitch_(press.pitch),
      take_(press.take),
      sides_(sides),
      harmonicsApart_(harmonicsApart),
      owesNoise_(isNoise(instrument.releaseSampleOf(press.pitch, touch.dynamic, press.take))) {
  GuidedVoice& voice = strands_.front().emplace(sourceAt(pitch_, touch), touch).voice();
  voice.plain().setAttack(press.attack);
  if (press.variety > 0) {
    voice.vary(press.seed, press.variety);
  }
}

Strand::Source Phrase::sourceAt(Hertz pitch, const Touch& touch) const {
  // The breath may swell to any dynamic, and only the loudest note has all the partials for that.
  const NearNote played =
      instrument_->neighboursOf(pitch, touch.blown ? kHighestVelocity : touch.dynamic, take_).front();
  return {instrument_, harmonicsApart_ ? instrument_->withHarmonicsApart(played) : played, pitch, take_,
          sides_};
}

bool Phrase::sounding() const {
  return strand().sounding() || owesNoise_ || (sample_ && sample_->sounding());
}

double Phrase::loudness() const {
  double own = strand().loudness();
  if (const std::optional<RecordedEnding>& ending = strand().note().ending;
      ending && stage_ == Stage::Ending) {
    own *= std::pow(0.1, (strand().voice().time() - ending->start) / ending->fall);
  }
  return std::max(own, sample_ ? gainOfSample_ * sample_->loudness() : 0);
}

void Phrase::countRanks(RankCounts& counts) const {
  for (const std::optional<Strand>* one : {&strands_.front(), &strands_.back(), &sample_}) {
    if (*one && (*one)->sounding()) {
      std::ranges::transform(counts, (*one)->ranks(), counts.begin(), std::plus());
    }
  }
}

bool Phrase::canSlurTo(Hertz pitch, double dynamic) const {
  const bool held = instrument_->holds(pitch, dynamic, take_);
  return strand().sounding() && held == strand().isHeld() && (held || strand().shortfall() < kTooFaintToSlur);
}

void Phrase::slurTo(const Slur& slur) {
  pitch_ = slur.pitch;
  take_ = slur.take;
  stage_ = Stage::Slurred;
  if (strand().voice().isInHeldPart()) {
    strand().settle();
  }
  forEachStrand([&](Strand& one) { one.slurTo(slur); });
}

void Phrase::fade(Seconds duration) {
  owesNoise_ = false;
  forEachStrand([duration](Strand& one) { one.voice().plain().release(duration); });
}

void Phrase::hush(Seconds duration) {
  owesNoise_ = false;
  forEachStrand([duration](Strand& one) { one.voice().plain().hush(duration); });
}

Expression Phrase::shareOf(const Strand& one, Expression expression) const {
  expression.gain *= sample_ && &one == &*sample_ ? gainOfSample_ * weightOfSample_ : 1;
  return expression;
}

void Phrase::ease(const Expression& from, const Expression& to) {
  forEachStrand([&](Strand& one) { one.ease(shareOf(one, from), shareOf(one, to)); });
}

void Phrase::letGo(const PlayingStyle& style, const Touch& touch) {
  const bool recorded = style.ending == Ending::Recorded;
  const std::optional<NearNote> sample =
      recorded ? instrument_->releaseSampleOf(pitch_, touch.dynamic, take_) : std::nullopt;
  if (recorded && !sample && strand().note().ending) {
    stage_ = Stage::Lifted;
    owesNoise_ = false;
    return;
  }
  fade(style.release);
  if (sample && (strand().sounding() || isNoise(sample))) {
    gainOfSample_ = isNoise(sample) ? 1 : gainOfDecibels(-strand().shortfall());
    sample_.emplace(Strand::Source{instrument_, *sample, pitch_, take_, sides_, false}, touch);
  }
}

bool Phrase::needsAnotherNote(const Strand::Source& wanted) const {
  const Strand::Source& present = strand().source();
  const PlayableNote& note = wanted.played.note->playable;
  if (note.outline().isHeld() != strand().isHeld()) {
    return false;
  }
  // A slur leaves the attack behind, so that a quick run has its full tone.
  if (strand().isHeld() && !strand().voice().isInHeldPart()) {
    return true;
  }
  const Seconds age = static_cast<double>(strand().voice().plain().played()) / instrument_->sampleRate();
  const bool lasts = strand().isHeld() || age + kLeastLeftToEnter < note.outline().audible.length();
  const bool far = std::abs(centsBetween(present.pitch, wanted.pitch)) > kFarthestSlur ||
                   std::abs(offsetOf(wanted) - offsetOf(present)) > 1;
  return lasts && far;
}

Strand& Phrase::handOverTo(const Strand::Source& source, const Touch& touch, Seconds duration) {
  const Strand& earlier = strand();
  Strand& next = leaving().emplace(source, touch);
  next.voice().continueFrom(earlier.voice(), earlier.source().pitch / source.pitch);
  next.keepLevelOf(earlier);
  current_ = 1 - current_;
  crossed_ = 0;
  crossing_ =
      kSteeringStep * std::max<Frames>(1, std::llround(duration * instrument_->sampleRate() / kSteeringStep));
  return next;
}

void Phrase::beginHandOver(const Touch& touch) {
  if (const std::optional<RecordedEnding>& ending = strand().note().ending;
      ending && stage_ == Stage::Lifted) {
    Strand& next = handOverTo(strand().source(), touch, kHandOverToEnding);
    next.voice().enterEnding(ending->start, ending->endFade);
    next.settle();
    stage_ = Stage::Ending;
  } else if (stage_ == Stage::Slurred) {
    const Hertz ahead = strand().pitchAfter(std::llround(kHandOverInSlur * instrument_->sampleRate()));
    if (const Strand::Source wanted = sourceAt(ahead, touch); needsAnotherNote(wanted)) {
      Strand& next = handOverTo(wanted, touch, kHandOverInSlur);
      if (next.isHeld()) {
        next.voice().enterHeldPart();
        next.settle();
      } else {
        next.voice().enterAt(next.voice().time() +
                             static_cast<double>(next.voice().plain().played()) / instrument_->sampleRate());
      }
    }
  }
}

void Phrase::aim(const Touch& touch) {
  if (crossed_ >= crossing_ || !strand().sounding()) {
    leaving().reset();
  }
  if (!leaving() && strand().sounding()) {
    beginHandOver(touch);
  }
  forEachStrand([&](Strand& one) { one.aim(touch); });
  if (std::optional<Strand>& earlier = leaving(); earlier && crossed_ == 0) {
    alignPhases(*earlier, strand(), 0);
    if (stage_ == Stage::Ending) {
      // A key that is let go in its attack has a soft ending.
      strand().voice().amplify(std::min(kLargestRiseOfEnding, gainToMatch(*earlier, strand())));
    }
  }
}

void Phrase::commit(double gain, int lowestRank, bool morphed) {
  if (std::optional<Strand>& earlier = leaving()) {
    lockPhases(*earlier, strand(), morphed ? 1 : (crossed_ + kSteeringStep / 2.0) / crossing_);
  }
  forEachStrand([&](Strand& one) { one.commit(shareOf(one, {.gain = gain}).gain, lowestRank); });
}

void Phrase::addTo(std::span<float> left, std::span<float> right, const Expression& expression,
                   Frames inStep) {
  if (sample_) {
    sample_->addTo(left, right, shareOf(*sample_, expression), inStep);
  }
  std::optional<Strand>& earlier = leaving();
  if (!earlier) {
    strand().addTo(left, right, expression, inStep);
    return;
  }
  using Wave = std::array<std::array<float, kSteeringStep>, 2>;
  const auto waveOf = [&](Strand& one) {
    Wave wave{};
    one.addTo(std::span(wave[0]).first(left.size()), std::span(wave[1]).first(right.size()), expression,
              inStep);
    return wave;
  };
  const Wave from = waveOf(*earlier);
  const Wave to = waveOf(strand());
  for (std::size_t i = 0; i < left.size(); ++i) {
    const float passed = static_cast<float>(crossed_++) / static_cast<float>(crossing_);
    const float share = passed * passed * (3 - 2 * passed);
    left[i] += from[0][i] + share * (to[0][i] - from[0][i]);
    if (!right.empty()) {
      right[i] += from[1][i] + share * (to[1][i] - from[1][i]);
    }
  }
}

}  // namespace wavematch

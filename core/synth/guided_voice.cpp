#include "core/synth/guided_voice.h"

#include <random>

#include "core/model/part_layout.h"
#include "core/synth/partials.h"

namespace wavematch {
namespace {

constexpr Cycles kWidestVariedPhase = 0.25;  // Each way. More would take the pulse out of a low brass note.
constexpr Seconds kLongestNoiseLead = 600;
constexpr double kImageDrift = 0.002;  // Of a partial's frequency: about 3 cents.

Index guidedPartsOf(const Note& note) {
  const Index parts = PartLayout(note).size();
  return parts > kMostSteeredParts ? 0 : parts;
}

}  // namespace

GuidedVoice::GuidedVoice(const PlayableNote& note, Hertz pitch, double gain, Index sides)
    : voice_(note, pitch, gain),
      parts_(guidedPartsOf(note.synth().note())),
      partials_(std::min(parts_, PartLayout(note.synth().note()).partials())),
      sides_(sides) {}

bool GuidedVoice::isInHeldPart() const {
  const TimeRange loop = voice_.performance_.loop;
  return !loop.empty() && voice_.time_ >= loop.start;
}

void GuidedVoice::vary(std::uint32_t seed, double variety) {
  // The generator's sequence is fixed by the standard, and its first draws from near seeds are alike.
  std::minstd_rand random(seed * std::uint64_t{2654435761} % std::minstd_rand::modulus);
  random.discard(4);
  const auto draw = [&random] { return static_cast<double>(random()) / std::minstd_rand::modulus; };
  voice_.seed_ = static_cast<std::uint32_t>(random());
  voice_.performance_.noiseLead = kLongestNoiseLead * draw();
  for (Index partial = 0; partial < partials_; ++partial) {
    const Cycles shift = variety * kWidestVariedPhase * (2 * draw() - 1);
    for (Index side = 0; side < sides_; ++side) {
      shiftAtOnce(side, partial, shift);
    }
  }
}

void GuidedVoice::continueFrom(const GuidedVoice& earlier, double ratio) {
  const Voice& from = earlier.voice_;
  voice_.played_ = from.played_;
  voice_.cycles_ = from.cycles_;
  voice_.bentTime_ = from.bentTime_;
  voice_.performance_.noiseLead = from.performance_.noiseLead;
  voice_.seed_ = from.seed_ + 1;
  voice_.edge_ = from.edge_;
  voice_.fade_ = from.fade_;
  voice_.fadeStep_ = from.fadeStep_;
  voice_.hush_ = from.hush_;
  voice_.hushStep_ = from.hushStep_;
  voice_.lags_ = from.lags_;
  voice_.vibratoTurn_ = from.vibratoTurn_;
  voice_.now_ = from.now_;
  voice_.now_.bend *= ratio;
  voice_.slide_ = from.slide_;
  voice_.slide_.bend *= ratio;
  for (std::size_t side = 0; side < voice_.channels_.size(); ++side) {
    voice_.channels_.at(side).low = from.channels_.at(side).low;
    voice_.channels_.at(side).panned = from.channels_.at(side).panned;
    voice_.channels_.at(side).panLag = from.channels_.at(side).panLag;
  }
}

void GuidedVoice::enterHeldPart() {
  voice_.time_ = voice_.end_;
  voice_.goOn();
}

void GuidedVoice::enterEnding(Seconds start, Seconds endFade) {
  voice_.time_ = start;
  voice_.end_ = voice_.note_->synth().note().duration();
  voice_.endFade_ = endFade;
  voice_.performance_.loop = {};
}

void GuidedVoice::slideTo(double bend, Seconds duration) {
  if (voice_.sounding()) {
    Voice::Slide& slide = voice_.slide_;
    slide.framesLeft = std::max<Frames>(1, std::llround(duration * voice_.note_->synth().sampleRate()));
    slide.step = std::pow(bend / slide.bend, 1.0 / slide.framesLeft);
  }
}

void GuidedVoice::beginStep() {
  voice_.pull_ = 1;

  if (!shifted_ || !voice_.sounding()) {
    return;
  }
  for (Index side = 0; side < sides_; ++side) {
    for (Index i = 0; i < partials_; ++i) {
      float& shift = shifts_.to[side][i];
      shift -= std::rint(shift);
      shifts_.from[side][i] = shift;
    }
  }
  if (sides_ > 1) {
    restoreImage();
  }
}

void GuidedVoice::restoreImage() {
  const Synth& synth = voice_.note_->synth();
  const Cycles drift = kImageDrift * voice_.performance_.ratio * voice_.now_.bend *
                       voice_.note_->outline().pitch * kSteeringStep / synth.sampleRate();
  const std::vector<Overtone>& overtones = synth.note().overtones;
  for (Index i = 0; i < std::min(partials_, std::ssize(overtones)); ++i) {
    if (const float apart = shifts_.to[1][i] - shifts_.to[0][i]; apart != 0) {
      const Cycles most = drift * std::abs(overtones[i].ratio);
      shifts_.to[1][i] -= static_cast<float>(std::clamp(wrapped(apart), -most, most));
    }
  }
}

Cycles GuidedVoice::cyclesInStep() const {
  const Synth& synth = voice_.note_->synth();
  const Seconds later = voice_.time_ + static_cast<double>(kSteeringStep) / synth.sampleRate();
  return voice_.performance_.ratio * voice_.now_.bend *
         (synth.note().cyclesAt(later) - synth.note().cyclesAt(voice_.time_));
}

void GuidedVoice::readOvertones(Index side, std::span<OvertoneStep> steps) {
  const PlayableNote& playable = *voice_.note_;
  const Side source = side > 0 && playable.rightSynth() ? Side::Right : Side::Left;
  const Note& note = playable.synthOf(source).note();
  Synth::Performance how = voice_.performance_;
  how.anchors = playable.anchorsOf(source);
  const Seconds now = voice_.time_;
  const Seconds later = now + static_cast<double>(kSteeringStep) / playable.synth().sampleRate();
  const double speed = how.ratio * voice_.now_.bend;
  const Cycles cycles = voice_.pull_ * cyclesInStep();
  const double gain = voice_.gain_ * voice_.fade() * voice_.gainToEndAt(later) * note.meanGainAt(later);
  auto& bookmarks = voice_.channels_.at(side).bookmarks;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].leftOut) {
      continue;
    }
    const Overtone& overtone = note.overtones[i];
    Synth::Bookmark& mark = bookmarks.at(std::min(i, bookmarks.size() - 1));
    const auto phasePieceAt = [&](Seconds time) {
      return performedPhase(overtone.phase.pieceNear(time, mark.phase), overtone.phase, how, i, how.ratio);
    };
    const CurvePiece piece = phasePieceAt(now);
    const Radians first = piece.valueAt(now);
    const Radians last = (later < piece.end ? piece : phasePieceAt(later)).valueAt(later);
    const double level = gain * overtone.level.pieceNear(later, mark.level).valueAt(later);
    const float shift = shifts_.from[side][i];
    steps[i] = {first / kTwoPi + overtone.ratio * voice_.cycles_ + shift + (level < 0 ? 0.5 : 0),
                (last - first) / kTwoPi + overtone.ratio * cycles + (shifts_.to[side][i] - shift),
                std::abs(level), overtone.ratio * speed * playable.outline().pitch};
  }
}

void GuidedVoice::shiftAtOnce(Index side, Index partial, Cycles shift) {
  shifts_.from[side][partial] += static_cast<float>(shift);
  shiftOverStep(side, partial, shift);
}

void GuidedVoice::shiftOverStep(Index side, Index partial, Cycles shift) {
  shifts_.to[side][partial] += static_cast<float>(shift);
  shifted_ = true;
}

void GuidedVoice::addTo(std::span<float> left, std::span<float> right, const Expression& expression,
                        const PartGlides& gains, bool sidesDiffer, Frames inStep) {
  const auto glideOf = [&](const PartGlides& glides, Index side, Index count) {
    return GainGlide{std::span(glides.from[side]).first(count), std::span(glides.to[side]).first(count),
                     voice_.played() - inStep, kSteeringStep};
  };
  const Index last = sides_ - 1;
  const Index shifts = shifted_ ? partials_ : 0;
  voice_.addGuided(left, right, expression,
                   {{glideOf(gains, 0, parts_), glideOf(gains, sidesDiffer ? last : 0, parts_)},
                    {glideOf(shifts_, 0, shifts), glideOf(shifts_, last, shifts)},
                    last > 0 && (shifted_ || sidesDiffer),
                    gains.noiseGlides});
}

}  // namespace wavematch

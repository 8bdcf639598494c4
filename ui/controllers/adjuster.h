#pragma once

#include <QObject>

#include "core/workflow/adjusting.h"
#include "ui/document/job.h"

namespace wavematch::ui {

/// What the controls of Adjust act on: the editor's note, or the selected notes of an instrument.
class Adjuster : public QObject {
  Q_OBJECT

 public:
  struct Readings {
    Character character{};  ///< Of the note as it is.
    Hertz ownRate = 0;      ///< At which the vibrato's rate is unchanged.
    Seconds ownAttack = 0;  ///< Likewise.
    Note start{};           ///< The note that has those two.
  };

  using SecondSoundRead = std::function<void(std::shared_ptr<const Note>)>;

  /// Their range and fades are the marked ones.
  virtual Adjustments settings() const = 0;
  virtual bool isNeutral() const = 0;
  /// While a control is `held`, its changes are one undo step, called `name`.
  virtual void change(const QString& name, Adjustments wanted, bool held) = 0;
  virtual void reset() = 0;

  /// Whether a control has anything to act on.
  virtual bool hasOvertones() const = 0;
  virtual bool hasWidth() const = 0;

  /// The note is measured only while someone looks.
  virtual void setWatched(bool watched) = 0;
  virtual const std::optional<Readings>& readings() const = 0;

  /// Starts the job, which reads what a morph is to go toward.
  virtual void readSecondSound(const Path& path, Job& job, SecondSoundRead done) = 0;

 signals:
  void changed();
  /// Another note or instrument has been opened.
  void opened();
  /// The user asks to see the controls.
  void wanted();

 protected:
  /// Slow: for a job. What `before` knows of the start is not measured again.
  static Readings readingsOf(const Note& note, const Note& start, const std::optional<Readings>& before);
  /// The same where `settings` and then another length have made the note.
  static Readings readingsAtOtherLength(const Note& note, const Note& start, const Adjustments& settings,
                                        const std::optional<Readings>& before);
};

}  // namespace wavematch::ui

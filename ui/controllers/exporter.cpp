#include "ui/controllers/exporter.h"

#include "core/model/pitch_name.h"
#include "core/workflow/protection.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

constexpr std::size_t kMostNamesShown = 8;

struct PreparedExport {
  std::vector<OutputFile> files;
  InputFiles inputs;
  std::vector<Path> othersReplaced{};
};

}  // namespace

Path suggestedPath(const Document& document, const std::string& ending) {
  Path base = document.projectPath();
  if (base.empty()) {
    base = document.recordingPath().empty() ? "note" : document.recordingPath();
    // Each note of one file needs a name of its own.
    if (const auto& take = document.state().take; take && take->notes.size() > 1) {
      base.replace_filename(base.stem().string() + "-" + noteName(document.note().cycle.frequency) + ".wav");
    }
  }
  // A note of another length or pitch must not take the place of its match.
  const bool apart = document.projectPath().empty()
                         ? !document.state().link && !document.recordingPath().empty()
                         : document.projectFile().path.empty();
  return base.parent_path() / (base.stem().string() + (apart ? "-adjusted" : "") + ending);
}

std::vector<OutputFile> oneFile(const Path& path, std::string bytes) {
  std::vector<OutputFile> files;
  files.push_back({path, std::move(bytes)});
  return files;
}

Path Exporter::askForName(const Question& question) const {
  return askToSave(parent_, question.title, suggestedPath(*document_, question.ending), question.kind);
}

bool Exporter::mayReplace(const std::vector<Path>& files) const {
  QStringList names;
  for (const Path& file : std::span(files).first(std::min(files.size(), kMostNamesShown))) {
    names << toText(file.parent_path().filename() / file.filename());
  }
  if (files.size() > kMostNamesShown) {
    names << QObject::tr("and %1 more").arg(files.size() - kMostNamesShown);
  }
  return ask(parent_, QObject::tr("Replace Files"),
             QObject::tr("This export would replace these files:\n\n%1").arg(names.join('\n')),
             {QObject::tr("&Replace"), QObject::tr("Cancel")}) == 0;
}

void Exporter::write(const Path& named, std::vector<Path> inputs, MakeFiles make, Written written) {
  std::ranges::copy(document_->inputs(), std::back_inserter(inputs));
  const auto prepare = [named, inputs = std::move(inputs), make = std::move(make)](Progress& progress) {
    InputFiles guarded = protectedFiles(inputs);
    guarded.refuseToOverwrite(named);
    const auto ready = std::make_shared<PreparedExport>(PreparedExport{make(progress), std::move(guarded)});
    for (const OutputFile& file : ready->files) {
      ready->inputs.refuseToOverwrite(file.path);
    }
    ready->othersReplaced = othersReplacedBy(ready->files, named);
    return ready;
  };
  tasks_->add(QObject::tr("Exporting"), TaskKind::Export, [=, this, written = std::move(written)](Job& job) {
    job.start(prepare, [=, this, &job](const std::shared_ptr<PreparedExport>& ready) {
      if (ready->othersReplaced.empty() || mayReplace(ready->othersReplaced)) {
        tasks_->commit();
        job.start(
            [ready, named](Progress&) {
              writeFiles(ready->files, ready->inputs);
              return Path(named);
            },
            written);
      }
    });
  });
}

void Exporter::askAndWrite(const Question& question, std::vector<Path> inputs, MakeBytes make,
                           Written written) {
  if (const Path path = askForName(question); !path.empty()) {
    write(
        path, std::move(inputs), [path, make = std::move(make)](Progress&) { return oneFile(path, make()); },
        std::move(written));
  }
}

}  // namespace wavematch::ui

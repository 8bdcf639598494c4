#include "ui/dialogs/library_dialog.h"

#include <QDialogButtonBox>
#include <QHeaderView>
#include <QScreen>
#include <QVBoxLayout>

#include "core/workflow/instruments/library_summary.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/instrument_text.h"
#include "ui/widgets/note_text.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

QWidget* makeChoiceRow(const QString& text, QComboBox* choice) {
  auto* label = new QLabel(text);
  label->setBuddy(choice);
  choice->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  return makeRow({label, choice});
}

/// `all` is the text for all of them, or empty if that cannot be had.
void fillChoice(QComboBox& choice, const std::vector<std::string>& names, const QString& all,
                const std::string& chosen) {
  choice.clear();
  for (const std::string& name : names) {
    choice.addItem(QString::fromStdString(name), QByteArray::fromStdString(name));
  }
  if (!all.isEmpty()) {
    choice.addItem(all, QByteArray::fromStdString(std::string(kAllOfLibrary)));
  }
  choice.setCurrentIndex(choice.findData(QByteArray::fromStdString(chosen)));
}

std::string chosenIn(const QComboBox& choice) {
  return choice.currentData().toByteArray().toStdString();
}

}  // namespace

LibraryDialog::LibraryDialog(NoteSources sources, QWidget* parent)
    : QDialog(parent),
      sources_(std::move(sources)),
      articulation_(makeChoice(tr("Articulation"), tr("An instrument holds one way of playing"), {})),
      microphone_(makeChoice(tr("Microphone"), tr("One of the microphones, or their mix"), {})),
      articulationRow_(makeChoiceRow(tr("&Articulation"), articulation_)),
      microphoneRow_(makeChoiceRow(tr("M&icrophone"), microphone_)),
      summary_(makeText()),
      table_(new QTreeWidget),
      reading_([this](const QString& message) {
        display();
        showError(this, message);
      }) {
  setWindowTitle(tr("Read the Library"));
  summary_->setAccessibleName(tr("What was understood"));
  describe(*table_, tr("Notes of the library"),
           tr("As the names have them. The pitch that is heard has the last word"));

  table_->setRootIsDecorated(false);
  table_->setUniformRowHeights(true);
  table_->setSelectionMode(QAbstractItemView::NoSelection);
  table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  match_ = buttons->addButton(tr("&Match"), QDialogButtonBox::AcceptRole);
  buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);

  auto* layout = new QVBoxLayout(this);
  layout->addWidget(makeRow({articulationRow_, microphoneRow_, nullptr}));
  layout->addWidget(summary_);
  layout->addWidget(table_, 1);
  layout->addWidget(buttons);
  match_->setDefault(true);
  resize(QSize(680, 500).boundedTo(screen()->availableSize() * 0.9));

  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  // Another articulation may have other microphones.
  connect(articulation_, &QComboBox::activated, this, [this] { choose({chosenIn(*articulation_)}); });
  connect(microphone_, &QComboBox::activated, this,
          [this] { choose({chosenIn(*articulation_), chosenIn(*microphone_)}); });
  display();
}

void LibraryDialog::choose(const LibraryChoice& choice) {
  match_->setEnabled(false);
  reading_.start(
      [inputs = sources_.inputs, choice, microphone = sources_.chosen.microphone](Progress&) {
        NoteSources read = noteSourcesOf(inputs, choice);
        const bool stays = choice.microphone.empty() && std::ranges::count(read.microphones, microphone) > 0;
        return stays ? noteSourcesOf(inputs, {choice.articulation, microphone}) : read;
      },
      [this](NoteSources read) {
        sources_ = std::move(read);
        display();
      });
}

void LibraryDialog::display() {
  const bool mapped = std::ranges::any_of(sources_.sources,
                                          [](const NoteSource& source) { return source.mapped.has_value(); });
  fillChoice(*articulation_, sources_.articulations, mapped ? "" : tr("All in one instrument"),
             sources_.chosen.articulation);
  fillChoice(*microphone_, sources_.microphones,
             mapped ? tr("As the SFZ file mixes them") : tr("The mix of all"), sources_.chosen.microphone);
  articulationRow_->setVisible(!sources_.articulations.empty());
  microphoneRow_->setVisible(!sources_.microphones.empty());
  summary_->setText(textsOf(summaryOf(sources_)).join(' '));
  table_->clear();
  table_->setHeaderLabels({mapped ? tr("Key") : tr("Named key"), tr("Dynamic"), tr("Take"), tr("Files")});
  const auto keyOrEar = [](std::optional<int> key) { return key ? keyText(*key) : tr("by ear"); };
  const auto numberText = [](std::optional<Index> number) {
    return number ? QString::number(*number) : tr("by ear");
  };
  for (const SourceRow& row : rowsOf(sources_)) {
    QStringList names;
    QStringList paths;
    for (const Path& file : row.files) {
      names << toText(file.filename());
      paths << toText(file).toHtmlEscaped();
    }
    auto* item = new QTreeWidgetItem(
        table_, {keyOrEar(row.key), numberText(row.dynamic), numberText(row.take), names.join(" + ")});
    item->setToolTip(table_->columnCount() - 1, "<qt>" + paths.join("<br>"));
  }
  match_->setEnabled(true);
}

void askAboutLibrary(QWidget* parent, const NoteSources& sources,
                     std::function<void(const NoteSources&)> chosen) {
  auto* dialog = new LibraryDialog(sources, parent);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  QObject::connect(dialog, &QDialog::accepted, parent,
                   [dialog, chosen = std::move(chosen)] { chosen(dialog->sources()); });
  dialog->open();
}

}  // namespace wavematch::ui

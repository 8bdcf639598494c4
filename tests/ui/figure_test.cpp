#include <gtest/gtest.h>

#include <QRegularExpression>
#include <QTest>

#include "tests/driver/editor.h"
#include "tests/support/changing_notes.h"
#include "ui/dialogs/figure_dialog.h"
#include "ui/lanes/figure.h"
#include "ui/widgets/paths.h"

// File ▸ Export the View.
namespace wavematch::test {
namespace {

class Figures : public testing::Test, public Editor {
 protected:
  /// Opens the dialog, clicks these ticks, and calls `use` once the figure is drawn.
  void inDialog(const QStringList& ticks, const std::function<void(ui::FigureDialog&)>& use) {
    onNextDialog("QDialog", [&](QWidget& dialog) {
      activate(dialog);
      for (const QString& tick : ticks) {
        click(widgetNamed(dialog, tick));
      }
      EXPECT_TRUE(eventually([&] { return statusOf(dialog) != "Drawing…"; }));
      use(dynamic_cast<ui::FigureDialog&>(dialog));
      if (dialog.isVisible() && statusOf(dialog) != "Writing…") {
        dialog.close();
      }
    });
    choose("exportView");
    activate(window());
  }

  ui::FigurePage pageWith(const QStringList& ticks = {}) {
    ui::FigurePage page;
    inDialog(ticks, [&](const ui::FigureDialog& dialog) { page = dialog.page(); });
    return page;
  }

  static QString statusOf(const QWidget& dialog) {
    return widgetNamed(dialog, "Status").property("text").toString();
  }

  static QStringList textsOf(const ui::FigurePage& page, QString ui::FigurePanel::* text) {
    QStringList texts;
    for (const ui::FigurePage::Row& row : page.rows()) {
      for (const ui::FigurePanel& panel : row) {
        texts << panel.*text;
      }
    }
    return texts;
  }

  static QStringList legendOf(const ui::FigurePage& page) {
    QStringList texts;
    for (const ui::LegendEntry& entry : page.legend()) {
      texts << entry.text;
    }
    return texts;
  }

  /// Where a panel's ink stands highest, in the units of its horizontal axis.
  static double peakOfPanel(const ui::FigurePanel& panel) {
    const ui::PrintedPlot& plot = panel.plot;
    QImage image(plot.area.size().toSize(), QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    ui::paintPicture(painter, -plot.area.topLeft(), plot.live);
    painter.end();
    const ui::Tick& first = plot.xTicks.front();
    const ui::Tick& last = plot.xTicks.back();
    for (int dot = 0; dot < image.width() * image.height(); ++dot) {
      if (const int x = dot % image.width(); image.pixelColor(x, dot / image.width()).lightness() < 220) {
        return std::lerp(QLocale().toDouble(first.label), QLocale().toDouble(last.label),
                         (x + 0.5 - first.value) / (last.value - first.value));
      }
    }
    return -1;
  }

  /// The mean difference in grey, from 0 to 255, of the two at a small size.
  static double unlikenessOf(const QImage& a, const QImage& b) {
    constexpr int kSide = 100;
    const auto reduced = [](const QImage& image) {
      return image.scaled(kSide, kSide, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    };
    const QImage first = reduced(a);
    const QImage second = reduced(b);
    double sum = 0;
    for (int dot = 0; dot < kSide * kSide; ++dot) {
      sum += std::abs(qGray(first.pixel(dot % kSide, dot / kSide)) -
                      qGray(second.pixel(dot % kSide, dot / kSide)));
    }
    return sum / (kSide * kSide);
  }

  /// The white sheet within the preview.
  static QImage sheetIn(const QWidget& dialog) {
    const QImage shown = widgetNamed(dialog, "Preview").grab().toImage();
    QRect sheet;
    for (int dot = 0; dot < shown.width() * shown.height(); ++dot) {
      const QPoint place(dot % shown.width(), dot / shown.width());
      sheet |= shown.pixelColor(place) == Qt::white ? QRect(place, place) : QRect();
    }
    return shown.copy(sheet);
  }

  void markRange(TimeRange times) {
    ui::Lane& ruler = lane("Ruler");
    drag(ruler, {ruler.map().xOf(times.start), 4}, {ruler.map().xOf(times.end), 4});
  }

  static constexpr int kLookWidth = 696;
};

TEST_F(Figures, ThePngIsWhatThePreviewShows) {
  open(dullingString(0.4));
  const QImage lanesOnly = pageWith().image(kLookWidth);
  QImage preview;
  inDialog({"Cycle", "Harmonics", "Spectrum"}, [&](QWidget& dialog) {
    preview = sheetIn(dialog);
    chooseNextFile(folder() / "a.png");
    click(widgetNamed(dialog, "Export…"));
  });
  const QImage written(ui::toText(folder() / "a.png"));
  ASSERT_EQ(written.width(), 4016);
  EXPECT_NEAR(written.dotsPerMeterX() * 0.0254, 600, 0.1);
  EXPECT_NEAR(1.0 * written.height() / written.width(), 1.0 * preview.height() / preview.width(), 0.005);
  EXPECT_LT(unlikenessOf(written, preview), 2);
  EXPECT_GT(unlikenessOf(written, lanesOnly), 8);
}

TEST_F(Figures, ThePdfIsOnePageOfVectorsAndTheChoicesAreRemembered) {
  open(dullingString(0.3));
  QSizeF millimetres;
  inDialog({"Lanes", "Harmonics"}, [&](ui::FigureDialog& dialog) {
    millimetres = dialog.page().sizeInMm();
    pickItem(widgetNamed(dialog, "Format"), "PDF");
    chooseNextFile(folder() / "a.pdf");
    click(widgetNamed(dialog, "Export…"));
  });
  const QString pdf = QString::fromLatin1(QByteArray::fromStdString(readFile(folder() / "a.pdf", 9999999)));
  EXPECT_TRUE(pdf.startsWith("%PDF"));
  EXPECT_TRUE(pdf.contains("/Count 1") && pdf.contains("/FontFile"));
  EXPECT_FALSE(pdf.contains("/Subtype /Image"));
  const auto box = QRegularExpression(R"(/MediaBox \[0 0 ([\d.]+) ([\d.]+))").match(pdf);
  EXPECT_NEAR(box.captured(1).toDouble() * 25.4 / 72, 170, 0.5);
  EXPECT_NEAR(box.captured(2).toDouble() * 25.4 / 72, millimetres.height(), 0.5);

  inDialog({}, [&](ui::FigureDialog& dialog) {
    EXPECT_EQ(textsOf(dialog.page(), &ui::FigurePanel::yTitle), QStringList{"Relative level (dB)"});
    EXPECT_EQ(widgetNamed(dialog, "Format").property("currentText"), "PDF, vector");
    EXPECT_FALSE(widgetNamed(dialog, "Handles").isEnabled());
  });
  inDialog({"Harmonics"}, [&](QWidget& dialog) {
    EXPECT_EQ(statusOf(dialog), "Tick something to include.");
    EXPECT_FALSE(widgetNamed(dialog, "Export…").isEnabled());
  });
}

TEST_F(Figures, NoMarkOfEditingShowsUnlessHandlesAreTicked) {
  open(dullingString(0.4));
  const QImage plain = pageWith().image(kLookWidth);
  const QRect lane = waves().geometry();
  click(waves(), waves().handleOf({CurveId::Amplitude, 1}));
  pressKey("R");
  ASSERT_EQ(view().mode(), ui::EditMode::Frequency);
  markRange({0.1, 0.2});
  view().setCursor(0.05);
  ASSERT_FALSE(document().selection().empty());
  ASSERT_FALSE(view().range().empty());
  EXPECT_TRUE(pageWith().image(kLookWidth) == plain);

  const ui::FigurePage marked = pageWith({"Handles"});
  EXPECT_TRUE(legendOf(marked).contains("Amplitude point"));
  pressKey("Ctrl+Shift+A");
  ASSERT_TRUE(document().selection().empty());
  EXPECT_FALSE(pageWith().image(kLookWidth) == marked.image(kLookWidth));
  EXPECT_EQ(waves().geometry(), lane);
}

TEST_F(Figures, TheSpectrumIsOfTheMarkedRangeOrElseOfWhatIsInSight) {
  // The third harmonic takes over from the first.
  open(mixed(shaped(steadyTone(0.6, 300, {0.6, 0.1}), [](Seconds time) { return time < 0.3 ? 1 : 0.1; }),
             shaped(steadyTone(0.6, 300, {0, 0, 0.4}), [](Seconds time) { return time < 0.3 ? 0.1 : 1; })));
  choose("fitOvertones");
  const ui::FigurePanel whole = pageWith({"Lanes", "Spectrum"}).rows().at(0).at(0);
  EXPECT_EQ(whole.heading, "Spectrum from 0.00 to 0.60 s");
  EXPECT_NEAR(peakOfPanel(whole), 300, 20);
  view().setVisible({0.35, 0.55});
  EXPECT_NEAR(peakOfPanel(pageWith().rows().at(0).at(0)), 900, 20);
  view().fit();
  markRange({0.4, 0.5});
  const ui::FigurePanel marked = pageWith().rows().at(0).at(0);
  EXPECT_TRUE(marked.heading.startsWith("Spectrum from 0.40 to 0.50")) << marked.heading.toStdString();
  EXPECT_NEAR(peakOfPanel(marked), 900, 20);
}

TEST_F(Figures, TheHarmonicsAreThoseOfTheSelectedCyclePoint) {
  open(mixed(shaped(steadyTone(0.6, 300, {0.5}), [](Seconds time) { return 1 - 1.5 * time; }),
             shaped(steadyTone(0.6, 300, {0, 0, 0.5}), [](Seconds time) { return 1.5 * time; })));
  QStringList ticks{"Lanes", "Harmonics"};
  for (const auto& [time, strongest] : {std::pair(0.1, 1), {0.5, 3}}) {
    doubleClick(waves(), {at(time, 0).x(), waves().cycleStrip().area().center().y()});
    settle();
    const ui::FigurePanel panel = pageWith(std::exchange(ticks, {})).rows().at(0).at(0);
    EXPECT_EQ(panel.heading, QString("Harmonics at %1 s").arg(time, 0, 'f', 2));
    EXPECT_NEAR(peakOfPanel(panel), strongest, 0.45);
  }
}

TEST_F(Figures, TheHarmonicsFollowTheOvertones) {
  open(mixed(shaped(steadyTone(0.6, 300, {0.5}), [](Seconds time) { return 1 - 1.5 * time; }),
             shaped(steadyTone(0.6, 300, {0, 0, 0.5}), [](Seconds time) { return 1.5 * time; })));
  choose("fitOvertones");
  saveProject(folder() / "alone.wavematch", {note()});
  answerNext("Discard");
  open(folder() / "alone.wavematch");
  QStringList ticks{"Lanes", "Harmonics"};
  for (const auto& [time, strongest] : {std::pair(0.1, 1), {0.5, 3}}) {
    view().setCursor(time);
    EXPECT_NEAR(peakOfPanel(pageWith(std::exchange(ticks, {})).rows().at(0).at(0)), strongest, 0.45);
  }
}

TEST_F(Figures, EveryLaneHasItsWordsAndAStereoNoteItsChannel) {
  open(Sound::stereo(dullingString(0.3), dullingString(0.3, 0.2)));
  choose("fitOvertones");
  document().setChannelView(ui::ChannelView::Both);
  QStringList ticks{"Spectrum"};
  for (const auto& [tab, heading] : {std::pair("Difference", "Difference"),
                                     {"Spectrogram", "Spectrogram"},
                                     {"Overtones", "Overtone 1, "},
                                     {"Timbre", "Brightness"}}) {
    showTab(tab, "Lower lane");
    const ui::FigurePage page = pageWith(std::exchange(ticks, {}));
    const QString third = textsOf(page, &ui::FigurePanel::heading).at(2);
    EXPECT_TRUE(third.startsWith(heading)) << third.toStdString();
    EXPECT_FALSE(textsOf(page, &ui::FigurePanel::yTitle).contains("")) << tab;
    EXPECT_EQ(textsOf(page, &ui::FigurePanel::xTitle), (QStringList{"", "", "Time (s)", "Frequency (Hz)"}));
    EXPECT_EQ(page.rows().front().front().remark, "Left channel above, right below");
    EXPECT_EQ(page.rows().back().front().remark, "Left channel");
  }
}

TEST_F(Figures, ALaneThatIsStillBeingDrawnIsWaitedFor) {
  open(dullingString(0.4));
  choose("fitOvertones");
  for (const char* tab : {"Overtones", "Timbre", "Spectrogram"}) {
    showTab(tab, "Lower lane");
    const QImage whole = pageWith().image(kLookWidth);
    // Without the event loop, the lane's new picture cannot arrive.
    emit document().recordingChanged();
    EXPECT_FALSE(ui::areLanesDrawn(window())) << tab;
    EXPECT_TRUE(pageWith().image(kLookWidth) == whole) << tab;
  }
}

TEST_F(Figures, ASpectrogramIsAPictureWithinThePdf) {
  open(dullingString(0.3));
  showTab("Spectrogram", "Lower lane");
  inDialog({}, [&](QWidget& dialog) {
    pickItem(widgetNamed(dialog, "Format"), "PDF");
    chooseNextFile(folder() / "a.pdf");
    click(widgetNamed(dialog, "Export…"));
  });
  EXPECT_NE(readFile(folder() / "a.pdf", 9999999).find("/Subtype /Image"), std::string::npos);
}

TEST_F(Figures, SpectrogramsThatStandSideBySideComeOneAboveTheOtherWithoutTheirPick) {
  open(dullingString(0.4));
  choose("fitOvertones");
  choose("compareSpectrograms");
  choose("fillWindow");
  const ui::FigurePage page = pageWith();
  EXPECT_EQ(textsOf(page, &ui::FigurePanel::heading),
            (QStringList{"Spectrogram: recording (darker is louder)",
                         "Spectrogram: synthetic (darker is louder)"}));
  ui::Lane& synthetic = lane("Spectrogram of the synthetic sound");
  drag(synthetic, synthetic.map().pointOf(0.1, std::log2(500.0)),
       synthetic.map().pointOf(0.3, std::log2(400.0)));
  ASSERT_TRUE(session().layers().partials().hasPick());
  EXPECT_TRUE(pageWith().image(kLookWidth) == page.image(kLookWidth));
  EXPECT_FALSE(pageWith({"Handles"}).image(kLookWidth) == page.image(kLookWidth));
}

TEST_F(Figures, WithoutItsRecordingAProjectShowsOnlyTheSyntheticNote) {
  open(dullingString(0.3));
  EXPECT_EQ(legendOf(pageWith({"Cycle", "Harmonics", "Spectrum"})),
            (QStringList{"Recording", "Synthetic", "Amplitude curve", "Difference"}));
  saveProject(folder() / "alone.wavematch", document().project());
  std::filesystem::remove(folder() / "take.wav");
  open(folder() / "alone.wavematch");
  const ui::FigurePage page = pageWith();
  EXPECT_EQ(legendOf(page), (QStringList{"Synthetic", "Amplitude curve"}));
  EXPECT_EQ(textsOf(page, &ui::FigurePanel::xTitle).size(), 5);
  EXPECT_NEAR(peakOfPanel(page.rows().back().front()), 220, 20);
}

}  // namespace
}  // namespace wavematch::test

#include "ui/common/look.h"

#include <QApplication>
#include <QBuffer>
#include <QFile>
#include <QFontDatabase>
#include <QIconEngine>
#include <QImageReader>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>

namespace bw::ui {
namespace {

QColor mix(const QColor& from, const QColor& to, float share) {
    const auto channel = [&](float (QColor::*get)() const) {
        return (from.*get)() * (1 - share) + (to.*get)() * share;
    };
    return QColor::fromRgbF(channel(&QColor::redF), channel(&QColor::greenF), channel(&QColor::blueF));
}

/// Draws an outline icon in the colour that its tone has at that moment.
class TintedIcon final : public QIconEngine {
public:
    TintedIcon(QByteArray svg, Tone tone) : svg_(std::move(svg)), tone_(tone) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QPalette palette = QApplication::palette();
        QColor colour = mode == QIcon::Selected ? palette.highlightedText().color() : colourOf(tone_);
        if (mode == QIcon::Disabled) {
            colour = palette.color(QPalette::Disabled, QPalette::Text);
        }
        QSvgRenderer(QByteArray(svg_).replace("currentColor", colour.name().toLatin1())).render(painter, rect);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        const int side = std::min(size.width(), size.height());
        QPixmap image(side, side);
        image.fill(Qt::transparent);
        QPainter painter(&image);
        paint(&painter, image.rect(), mode, state);
        return image;
    }

    QIconEngine* clone() const override { return new TintedIcon(svg_, tone_); }

private:
    QByteArray svg_;
    Tone tone_;
};

} // namespace

QColor colourOf(Tone tone) {
    const QPalette palette = QApplication::palette();
    const bool dark = palette.base().color().lightness() < 128;
    switch (tone) {
    case Tone::Plain: break;
    case Tone::Muted: return mix(palette.text().color(), palette.base().color(), 0.4F);
    case Tone::Good: return dark ? 0x5FD38D : 0x1A7F37;
    case Tone::Warning: return dark ? 0xF0B849 : 0xA36200;
    case Tone::Bad: return dark ? 0xFF7B72 : 0xC62828;
    case Tone::Accent: return dark ? 0x79B8FF : 0x1F5FBF;
    }
    return palette.text().color();
}

QColor backgroundOf(Tone tone) {
    return mix(QApplication::palette().base().color(), colourOf(tone), 0.13F);
}

Tone toneOf(core::Severity severity) {
    constexpr std::array kTones{Tone::Bad, Tone::Warning, Tone::Accent};
    return kTones.at(static_cast<std::size_t>(severity));
}

QIcon icon(const QString& name, Tone tone) {
    static std::map<std::pair<QString, Tone>, QIcon> made;
    QIcon& known = made[{name, tone}];
    if (QFile file(":/icons/" + name + ".svg"); known.isNull() && file.open(QIODevice::ReadOnly)) {
        known = QIcon(new TintedIcon(file.readAll(), tone));
    }
    return known;
}

QIcon blankIcon() {
    QPixmap nothing(16, 16);
    nothing.fill(Qt::transparent);
    return nothing;
}

QIcon iconOf(core::Severity severity) {
    return icon(nameOf(severity), toneOf(severity));
}

QIcon iconOf(const core::Station& station) {
    static const std::map<int, QString> byFamily{{1, "drive"}, {4, "valve"}, {7, "encoder"}};
    if (station.isMaster()) {
        return icon("master");
    }
    const auto found =
        byFamily.find(station.gsd ? station.gsd->device.settings.number(gsd::Key::SlaveFamily).value_or(0) : 0);
    return icon(found == byFamily.end() ? "slave" : found->second);
}

QPixmap pictureOf(const QByteArray& bitmap) {
    QBuffer buffer;
    buffer.setData(bitmap);
    // Most .dib files are .bmp files by another name.
    QImageReader reader(&buffer, bitmap.startsWith("BM") ? "bmp" : "dib");
    return bitmap.isEmpty() ? QPixmap() : QPixmap::fromImageReader(&reader);
}

QFont fixedFont() {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    font.setPointSizeF(QApplication::font().pointSizeF());
    return font;
}

} // namespace bw::ui

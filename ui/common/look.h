#pragma once

#include "core/model/project.h"

#include <QIcon>

/// Icons and colours. All follow the palette, so dark themes work.
namespace bw::ui {

enum class Tone : std::uint8_t { Plain, Muted, Good, Warning, Bad, Accent };

QColor colourOf(Tone tone);
/// The tone's colour as a faint background for text.
QColor backgroundOf(Tone tone);
Tone toneOf(core::Severity severity);

/// One of resources/icons, by its name.
QIcon icon(const QString& name, Tone tone = Tone::Plain);
/// An empty icon, which aligns a row with rows that have an icon.
QIcon blankIcon();
QIcon iconOf(core::Severity severity);
QIcon iconOf(const core::Station& station);

/// The vendor's bitmap; null if there is none, or it is no picture.
QPixmap pictureOf(const QByteArray& bitmap);

QFont fixedFont();

} // namespace bw::ui

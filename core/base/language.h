#pragma once

#include <QLocale>

namespace bw::core {

/// The setting that holds "en", "de", or nothing for the system's language.
inline constexpr QLatin1StringView kLanguageSetting("language");

/// The language chosen by BUSWRIGHT_LANGUAGE, or else by kLanguageSetting, or else by the system.
QLocale::Language usersLanguage();

/// Installs the translation for that language, if there is one. A QCoreApplication must exist.
void installLanguage();

} // namespace bw::core

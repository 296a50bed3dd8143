#pragma once

#include <QString>

namespace bw::core {

/// The setting that holds "en", "de", or nothing for the system's language.
inline constexpr QLatin1StringView kLanguageSetting("language");

/// Installs the translation chosen by BUSWRIGHT_LANGUAGE, or else by kLanguageSetting. A QCoreApplication must exist.
void installLanguage();

} // namespace bw::core

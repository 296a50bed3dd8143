#pragma once

#include <QString>

namespace bw::core {

/// The setting that holds "en", "de", or nothing for the system's language.
inline constexpr QLatin1StringView kLanguageSetting("language");

/// Makes the program speak the language of BUSWRIGHT_LANGUAGE, or else of that setting. It needs an application.
void installLanguage();

} // namespace bw::core

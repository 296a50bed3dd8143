#pragma once

#include <QString>

#include <functional>

class QWidget;

namespace bw::ui {

/// The user's preferences.
struct Settings {
    QString language;         ///< "en", "de", or empty for the system's
    QString theme;            ///< "light", "dark", or empty for the system's
    int autosaveSeconds = 30; ///< 0: never

    static Settings load();
    void store() const;
};

/// Call this before any widget is made, as some widgets read their colours only once.
void applyTheme(const QString& theme);

/// Shows the settings dialog without blocking, and calls `stored` if the user keeps the changes.
void editSettings(QWidget* parent, std::function<void()> stored);

} // namespace bw::ui

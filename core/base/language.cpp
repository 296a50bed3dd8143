#include "core/base/language.h"

#include <QCoreApplication>
#include <QFile>
#include <QLibraryInfo>
#include <QLocale>
#include <QSettings>
#include <QTranslator>

namespace bw::core {
namespace {

/// A text has one translation wherever it stands, so that window, command line and reports use the same words.
class ContextFreeTranslator final : public QTranslator {
public:
    QString translate(const char* /*context*/, const char* text, const char* /*hint*/, int count) const override {
        return QTranslator::translate("", text, nullptr, count);
    }
};

void install(std::unique_ptr<QTranslator> translator, const QString& file, const QString& folder) {
    if (translator->load(file, folder)) {
        translator->setParent(QCoreApplication::instance());
        QCoreApplication::installTranslator(translator.release());
    }
}

} // namespace

QLocale::Language usersLanguage() {
    const QString chosen = qEnvironmentVariable("BUSWRIGHT_LANGUAGE", QSettings().value(kLanguageSetting).toString());
    const QLocale::Language language =
        QLocale(chosen.isEmpty() ? QLocale::system().uiLanguages().value(0) : chosen).language();
    return language == QLocale::C ? QLocale::English : language;
}

void installLanguage() {
    const QString language = QLocale::languageToCode(usersLanguage());
    if (QFile::exists(":/translations/" + language + ".qm")) {
        install(std::make_unique<QTranslator>(), "qtbase_" + language,
                QLibraryInfo::path(QLibraryInfo::TranslationsPath));
        install(std::make_unique<ContextFreeTranslator>(), language, ":/translations");
    }
}

} // namespace bw::core

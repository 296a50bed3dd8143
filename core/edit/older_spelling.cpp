#include "core/edit/older_spelling.h"

#include "core/base/text.h"
#include "gsd/code_page.h"

#include <QRegularExpression>

namespace bw::core {
namespace {

QString respelt(const QString& name, const GsdFile& file) {
    static const QRegularExpression repeatMark(R"( #\d+$)");
    const QString stem = QString(name).remove(repeatMark);
    for (const int page : {1252, 1251}) {
        const auto bytes = gsd::toCodePage(stem.toStdString(), page);
        if (bytes && std::ssize(*bytes) != stem.toUtf8().size() && file.content.contains(QByteArrayView(*bytes))) {
            return toText(gsd::fromCodePage(*bytes, *codePageOf(file.encoding)).value_or(*bytes)) +
                   name.mid(stem.size());
        }
    }
    return name;
}

void respell(ParameterValues& values, const GsdFile& file) {
    for (auto [key, value] : std::exchange(values, {})) {
        if (auto* label = std::get_if<QString>(&value)) {
            *label = respelt(*label, file);
        }
        values[respelt(key, file)] = value;
    }
}

} // namespace

void mendOlderSpelling(Project& project) {
    for (Station& station : project.stations) {
        if (station.gsd && station.gsd->encoding > gsd::Encoding::Windows1251) {
            respell(station.dp.parameters, *station.gsd);
            for (PluggedModule& module : station.dp.modules) {
                module.name = respelt(module.name, *station.gsd);
                respell(module.parameters, *station.gsd);
            }
        }
    }
}

} // namespace bw::core

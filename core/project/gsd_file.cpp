#include "core/project/gsd_file.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "gsd/encoding.h"
#include "gsd/parser.h"
#include "gsd/reader.h"

#include <QDir>

namespace bw::core {
namespace {

QByteArray loadBitmap(const QString& folder, std::string_view name) {
    const QString stem = QFileInfo(toText(name)).fileName();
    for (const char* ending : {".bmp", ".dib", ""}) {
        if (const auto bitmap = readFile(locateFile(folder, stem + ending), 1, {}); bitmap && !stem.isEmpty()) {
            return *bitmap;
        }
    }
    return {};
}

} // namespace

GsdHandle makeGsd(const QString& name, const QByteArray& content, const QByteArray& bitmap) {
    return std::make_shared<GsdFile>(name, content, bitmap, gsd::readDevice(gsd::decodeText(viewOf(content)).text));
}

Result<GsdHandle> loadGsd(const QString& path) {
    const auto content = readFile(path, kGsdLimitMegabytes, tr("a GSD file"));
    if (!content) {
        return std::unexpected(content.error());
    }
    const std::string text = gsd::decodeText(viewOf(*content)).text;
    gsd::Device device = gsd::readDevice(text);
    if (!gsd::Parser(text).marker() && !device.settings.find(gsd::Key::IdentNumber)) {
        return failure(
            compose(tr("%1 is not a PROFIBUS GSD file: it has neither the #Profibus_DP line nor an Ident_Number."),
                    QDir::toNativeSeparators(path)));
    }
    const QFileInfo info(path);
    QByteArray bitmap = loadBitmap(info.path(), device.settings.text(gsd::Key::BitmapDevice));
    return std::make_shared<GsdFile>(info.fileName(), *content, std::move(bitmap), std::move(device));
}

} // namespace bw::core

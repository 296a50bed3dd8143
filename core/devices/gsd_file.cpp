#include "core/devices/gsd_file.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/devices/gsd_check.h"
#include "gsd/code_page.h"
#include "gsd/encoding.h"
#include "gsd/foreign.h"

#include <QDir>
#include <QRegularExpression>

namespace bw::core {
namespace {

QByteArray loadBitmap(FileTree& tree, const QString& folder, std::string_view name) {
    const QString stem = QFileInfo(toText(name)).fileName();
    for (const char* ending : {".bmp", ".dib", ""}) {
        if (const auto content = stem.isEmpty() ? cancelled() : tree.read(folder + '/' + stem + ending, 1, {})) {
            return *content;
        }
    }
    return {};
}

/// A name from inside a project may be anything, and must not lead out of the folder.
QString harmlessName(const QString& name) {
    static const QRegularExpression forbidden(R"(^\.+|[/\\:*?"<>|\x00-\x1F])");
    static const QRegularExpression device(R"(^(?=(con|prn|aux|nul|com\d|lpt\d)\.))",
                                           QRegularExpression::CaseInsensitiveOption);
    constexpr qsizetype kLongest = 60;
    return name.right(kLongest).replace(forbidden, "_").replace(device, "_");
}

/// Returns the name under which the content now lies in the folder. It overwrites nothing.
Result<QString> placeFile(const QDir& folder, const QString& wanted, const QByteArray& content) {
    const QFileInfo name(harmlessName(wanted));
    for (int attempt = 1;; ++attempt) {
        QString candidate =
            attempt == 1 ? name.fileName() : compose("%1-%2.%3", name.completeBaseName(), attempt, name.suffix());
        const QString path = folder.filePath(candidate);
        const QFileInfo there(path);
        if (!there.exists() && !there.isSymLink()) {
            BW_TRY(writeFile(path, content));
            return candidate;
        }
        if (there.isFile() && readFile(path, kGsdLimitMegabytes, {}).value_or(QByteArray()) == content) {
            return candidate;
        }
    }
}

std::shared_ptr<GsdFile> readGsd(const QString& name, const QByteArray& content, const gsd::DecodedText& decoded,
                                 const QByteArray& bitmap) {
    const std::string_view text = decoded.text;
    const gsd::Lines lines(text);
    auto validated = gsd::validate(text, lines, gsd::Notes::Folded);
    auto file = std::make_shared<GsdFile>(name, content, bitmap, std::move(validated.device));
    file->lines = lines.count();
    file->encoding = decoded.encoding;
    file->isOverLimit = validated.isOverLimit;
    for (const gsd::Finding& finding : validated.findings) {
        if (finding.severity == gsd::Severity::Error) {
            file->errors.push_back(findingOf(finding, lines));
        }
    }
    return file;
}

} // namespace

GsdHandle makeGsd(const QString& name, const QByteArray& content, const QByteArray& bitmap) {
    return readGsd(name, content, gsd::decodeText(viewOf(content)), bitmap);
}

std::optional<Finding> guessNote(const QString& name, gsd::Encoding encoding) {
    if (gsd::codePageOf(encoding).value_or(1252) == 1252) {
        return std::nullopt;
    }
    return Finding{
        Severity::Note, Rule::CodePageGuessed,
        compose(tr("%1 does not say which code page it has, and is read as %2."), name, nameOf(encoding)),
        tr("If its texts look wrong, choose another in the GSD editor, or with \"catalog add --code-page\".")};
}

Result<QByteArray> readGsdBytes(FileTree& tree, const QString& path) {
    BW_TRY(path.endsWith(".zip", Qt::CaseInsensitive) ? tree.checkArchive(path) : Result<>());
    return tree.read(path, kGsdLimitMegabytes, tr("a GSD file"));
}

Result<GsdHandle> loadGsd(const QString& path) {
    FileTree tree;
    return loadGsdIn(tree, path);
}

Result<GsdHandle> loadGsdIn(FileTree& tree, const QString& path, std::optional<int> codePage) {
    BW_TRY_VALUE(auto content, readGsdBytes(tree, path));
    gsd::DecodedText text = gsd::decodeText(viewOf(content));
    if (codePage && gsd::codePageOf(text.encoding)) {
        const auto converted = gsd::fromCodePage(viewOf(content), *codePage);
        if (!converted) {
            return failure(compose(tr("There is no code page %1."), *codePage));
        }
        text = {*converted, gsd::Encoding::Utf8};
        content = QByteArray::fromStdString(text.text);
    }
    if (const auto kind = gsd::foreignKind(text.text)) {
        return failure(compose(tr("%1 is not a PROFIBUS GSD file: it is %2."), QDir::toNativeSeparators(path), *kind));
    }
    const QFileInfo info(path);
    auto file = readGsd(info.fileName(), content, text, {});
    if (file->isOverLimit) {
        return failure(compose(tr("%1: %2"), QDir::toNativeSeparators(path), file->errors.front().message));
    }
    file->bitmap = loadBitmap(tree, info.path(), file->device.settings.text(gsd::Key::BitmapDevice));
    return file;
}

Result<QString> placeGsd(const QString& folder, const GsdFile& file) {
    if (!file.bitmap.isEmpty()) {
        const QString name = toText(file.device.settings.text(gsd::Key::BitmapDevice)) + ".bmp";
        BW_TRY(placeFile(folder, name, file.bitmap));
    }
    // The file needs a GSD ending. With another, it might be taken for a program or a settings file.
    const QString name = file.name.isEmpty() ? QStringLiteral("device") : harmlessName(file.name);
    return placeFile(folder, hasGsdEnding(name) || name.endsWith(".txt") ? name : name + ".gsd", file.content);
}

} // namespace bw::core

#include "core/import/foreign_file.h"

#include "core/base/file_tree.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/devices/gsd_check.h"
#include "core/import/foreign_text.h"
#include "core/import/hw_config.h"
#include "core/import/pyprofibus_conf.h"
#include "core/import/step7_project.h"
#include "gsd/encoding.h"

#include <QDir>
#include <QRegularExpression>

namespace bw::core {
namespace {

enum class ForeignFormat : std::uint8_t { None, Step7, HwConfig, Pyprofibus };

ForeignFormat formatOf(const QString& path) {
    static const QRegularExpression conf(R"((*ANYCRLF)^\[(PHY|SLAVE_\d+)\]\s*$)", QRegularExpression::MultilineOption);
    const QFileInfo info(path);
    if (info.isDir() || QStringList{"s7p", "zip"}.contains(info.suffix().toLower())) {
        return ForeignFormat::Step7;
    }
    QFile file(path);
    const QString head = info.isFile() && file.open(QIODevice::ReadOnly)
                             ? toText(gsd::decodeText(viewOf(file.read(65'536))).text)
                             : QString();
    if (head.trimmed().startsWith("FILEVERSION")) {
        return ForeignFormat::HwConfig;
    }
    return !head.startsWith("SQLite") && head.contains(conf) ? ForeignFormat::Pyprofibus : ForeignFormat::None;
}

/// The tool whose projects have this file's ending, if it is one that we cannot read.
QString toolOf(const QString& path) {
    const QString ending = QFileInfo(path).suffix().toLower();
    static const std::array<std::pair<QRegularExpression, QString>, 6> tools{
        {{QRegularExpression(R"(^z?a[pl]\d\d(_\d)?$)"), "TIA Portal"},
         {QRegularExpression("^pb$"), "SyCon"},
         {QRegularExpression("^spj$"), "SYCON.net"},
         {QRegularExpression("^(tsm|tsproj|tszip|tnzip|xti)$"), "TwinCAT"},
         {QRegularExpression("^(project|projectarchive)$"), "CODESYS"},
         {QRegularExpression("^(pb5|et2)$"), "COM PROFIBUS"}}};
    for (const auto& [endings, tool] : tools) {
        if (ending.contains(endings)) {
            return tool;
        }
    }
    return {};
}

QString unreadText(const QString& shown, const QString& tool) {
    return compose(
        tr("%1 is a project of %2, which Buswright cannot read. Record the plant while its slaves start, and recover a "
           "project from that capture; or read the bus into a project. A symbol table then names the signals."),
        shown, tool);
}

/// Says what a folder or an archive holds, if that is no STEP 7 project.
Result<> refuseOtherContents(const QString& path) {
    FileTree tree;
    BW_TRY(path.endsWith(".zip", Qt::CaseInsensitive) ? tree.checkArchive(path) : Result<>());
    BW_TRY_VALUE(const auto files, tree.list(path));
    if (std::ranges::any_of(files, [](const QString& file) { return file.endsWith(".s7p", Qt::CaseInsensitive); })) {
        return {};
    }
    const QString shown = QDir::toNativeSeparators(path);
    if (const auto other = std::ranges::find_if(files, [](const QString& file) { return !toolOf(file).isEmpty(); });
        other != files.end()) {
        return failure(unreadText(shown, toolOf(*other)));
    }
    if (std::ranges::any_of(files, hasGsdEnding)) {
        return failure(compose(tr("%1 holds GSD files, and no project. Import it into the catalogue."), shown));
    }
    return {};
}

Result<ForeignSource> noted(Result<ForeignSource> source, const ImportOptions& options) {
    if (source && source->plant && source->guessedCodePage && !options.codePage) {
        source->plant->findings.push_back(
            {Severity::Note, Rule::CodePageGuessed,
             compose(tr("The source does not say which code page it has, and is read as %1."),
                     *source->guessedCodePage),
             tr("If its names look wrong, import it again with another.")});
    }
    return source;
}

} // namespace

bool isImportable(const QString& path) {
    return formatOf(path) != ForeignFormat::None;
}

Result<> refuseForeign(const QString& path) {
    const QString shown = QDir::toNativeSeparators(path);
    if (const QString tool = toolOf(path); !tool.isEmpty() && QFileInfo::exists(path)) {
        return failure(unreadText(shown, tool));
    }
    if (isImportable(path) && (!QFileInfo(path).isDir() || !QDir(path).entryList({"*.s7p"}).isEmpty())) {
        return failure(compose(tr("%1 belongs to another tool. Make a project of it with \"project import\"."), shown));
    }
    return {};
}

Result<ForeignSource> readForeignFile(const QString& path, const ImportOptions& options) {
    constexpr int kLimitMegabytes = 32;
    const QString shown = QDir::toNativeSeparators(path);
    if (formatOf(path) == ForeignFormat::Step7) {
        BW_TRY(refuseOtherContents(path));
        return noted(readStep7Project(path, options), options);
    }
    BW_TRY_VALUE(const auto content, readFile(path, kLimitMegabytes, tr("a configuration")));
    BW_TRY_VALUE(const QString text, foreignText(content, options.codePage));
    if (formatOf(path) == ForeignFormat::HwConfig) {
        BW_TRY_VALUE(auto source, readHwConfig(text, shown, options));
        source.guessedCodePage = codePageOf(gsd::decodeText(viewOf(content)).encoding);
        return noted(source, options);
    }
    BW_TRY_VALUE(auto plant, readPyprofibusConf(text, shown));
    for (ForeignSlave& slave : plant.slaves) {
        // pyprofibus looks in its working folder, which is mostly this one or the one above.
        for (const char* folder : {"/", "/../"}) {
            const QString place = locateFile(QFileInfo(path).path() + folder, slave.gsdName);
            if (const auto file = hasGsdEnding(place) && QFileInfo(place).isFile() ? loadGsd(place) : cancelled()) {
                const auto isSame = [&](const GsdHandle& known) { return known->content == (*file)->content; };
                if (std::ranges::none_of(plant.files, isSame)) {
                    plant.files.push_back(*file);
                }
            }
        }
        slave.gsdName = QString(slave.gsdName).replace('\\', '/').section('/', -1);
    }
    return ForeignSource{.plant = plant};
}

} // namespace bw::core

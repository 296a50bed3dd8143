#include "core/base/file_tree.h"
#include "core/compile/compile.h"
#include "core/import/foreign_file.h"
#include "core/import/six_pack.h"
#include "core/import/step7_system_data.h"
#include "tests/fuzz/targets.h"
#include "tests/support/foreign_samples.h"

#include <QFile>
#include <QTemporaryDir>

namespace bw::fuzz {
namespace {

QByteArray inputOf(ByteView input) {
    return {reinterpret_cast<const char*>(input.data()), std::ssize(input)};
}

std::vector<Bytes> seedsOf(const QList<QByteArray>& files) {
    std::vector<Bytes> seeds;
    std::ranges::transform(files, std::back_inserter(seeds),
                           [](const QByteArray& file) { return Bytes(file.begin(), file.end()); });
    return seeds;
}

QString stored(const char* name, const QByteArray& content) {
    static const QTemporaryDir folder;
    QFile file(folder.filePath(name));
    require(file.open(QIODevice::WriteOnly) && file.write(content) == content.size());
    return file.fileName();
}

bool importFile(const QString& path) {
    const auto source = core::readForeignFile(path, {"#1"});
    if (source && source->plant) {
        static_cast<void>(compile(projectOf(*source->plant, source->plant->files).project));
    }
    return source && source->plant;
}

// The files of an archive are fuzzed one after the other with a mark between them, as its checksums would stop most
// changes.
constexpr QByteArrayView kBetweenFiles = "~~~~";

QByteArray joined(const test::NamedFiles& files) {
    QByteArray all;
    for (const auto& [name, content] : files) {
        all += content + kBetweenFiles.toByteArray();
    }
    return all;
}

QByteArray archiveOf(test::NamedFiles files, QByteArray contents) {
    for (auto& [name, content] : files) {
        content = contents.left(contents.indexOf(kBetweenFiles));
        contents.remove(0, content.size() + kBetweenFiles.size());
    }
    return test::zipOf(files);
}

bool readArchive(ByteView input) {
    core::FileTree tree;
    const QStringList files = tree.list(stored("input.zip", inputOf(input))).value_or(QStringList());
    return std::ranges::count_if(files, [&](const QString& file) { return tree.read(file, 1, {}).has_value(); }) > 1;
}

bool readStep7(ByteView input) {
    static_cast<void>(core::Step7SystemData(inputOf(input)));
    return importFile(stored("input.zip", archiveOf(test::smallStep7Project(), inputOf(input))));
}

bool readSymbolTable(ByteView input) {
    return core::readSymbols(stored("input", inputOf(input))) ||
           core::readSymbols(stored("input", archiveOf(test::smallSpreadsheet(), inputOf(input))));
}

} // namespace

std::vector<Target> importTargets() {
    return {{"zip", readArchive,
             [] { return seedsOf({test::zipOf({{"a/b.gsd", "text"}, {"c.zip", test::zipOf({{"d", "more"}})}})}); }},
            {"step7", readStep7, [] { return seedsOf({joined(test::smallStep7Project())}); }},
            {"six-pack", [](ByteView input) { return core::unpackSixPack(inputOf(input), 100'000).has_value(); },
             [] { return seedsOf({QByteArray::fromHex("3AAD3A8000")}); }},
            {"foreign-text",
             [](ByteView input) {
                 return core::isImportable(stored("input", inputOf(input))) &&
                        importFile(stored("input", inputOf(input)));
             },
             [] { return seedsOf({test::smallHwConfig(), test::smallPyprofibusConf()}); }},
            {"symbols", readSymbolTable, [] {
                 return seedsOf({"126,Gate                    E      12.3 BOOL      Tor", R"("a","%IW2","Int")",
                                 "\tA 1.0\tb", joined(test::smallSpreadsheet())});
             }}};
}

} // namespace bw::fuzz

#include "core/import/step7_objects.h"

#include "core/import/bytes_reader.h"

#include <algorithm>

namespace bw::core {
namespace {

/// No bus has more slaves, and no slave more modules.
constexpr std::size_t kMostValues = 300;

template <class Map>
std::vector<typename Map::mapped_type> valuesAt(const Map& map, const typename Map::key_type& key) {
    std::vector<typename Map::mapped_type> values;
    for (auto [entry, end] = map.equal_range(key); entry != end && values.size() < kMostValues; ++entry) {
        values.push_back(entry->second);
    }
    return values;
}

} // namespace

Step7Objects::Step7Objects(Step7Files& files) {
    const auto indexOf = [](const DbaseTable& table, const char* id, const char* attribute) {
        Index index;
        for (int row = 0; row < table.rows(); ++row) {
            index[{table.number(row, id), table.number(row, attribute)}] = row;
        }
        return index;
    };
    for (const QString& name : files.foldersIn("homsave7")) {
        const auto table = [&](const char* file) { return files.table("homsave7/" + name + '/' + file); };
        Folder& folder =
            folders_.emplace_back(Folder{table("hobject1"), table("hattrib1"), table("hattrme1"), table("hattary1")});
        folder.textRows = indexOf(folder.texts, "IDA", "ATTRIID");
        folder.memoRows = indexOf(folder.memos, "IDM", "ATTRIIDM");
        folder.arrayRows = indexOf(folder.arrays, "IDY", "");
        const DbaseTable& objects = folder.objects;
        for (int row = 0; row < objects.rows(); ++row) {
            const Key key{objects.number(row, "OBJTYP"), objects.number(row, "ID")};
            objects_[key] = {key,
                             {objects.number(row, "UNITTYP"), objects.number(row, "UNITID")},
                             objects.text(row, "NAME"),
                             objects.text(row, "CEXTTYPE"),
                             objects.number(row, "MODULN"),
                             objects.number(row, "OBJLEVEL"),
                             folders_.size() - 1};
        }
        const DbaseTable relations = table("hrelati1");
        for (int row = 0; row < relations.rows(); ++row) {
            const Key source{relations.number(row, "SOBJTYP"), relations.number(row, "SOBJID")};
            relations_.emplace(std::pair(source, relations.number(row, "RELID")),
                               Key{relations.number(row, "TOBJTYP"), relations.number(row, "TOBJID")});
        }
    }
    for (const auto& [key, object] : objects_) {
        children_.emplace(object.parent, &object);
    }
}

const Step7Objects::Object* Step7Objects::find(Key key) const {
    const auto found = objects_.find(key);
    return found == objects_.end() ? nullptr : &found->second;
}

std::vector<const Step7Objects::Object*> Step7Objects::childrenOf(const Object& object) const {
    std::vector<const Object*> children = valuesAt(children_, object.key);
    std::ranges::stable_sort(children, {}, &Object::slot);
    return children;
}

std::vector<const Step7Objects::Object*> Step7Objects::lineOf(const Object& object) const {
    constexpr std::size_t kDeepest = 8; // a damaged project may lead round in a circle
    std::vector<const Object*> line;
    for (const Object* next = &object; next && line.size() < kDeepest; next = find(next->parent)) {
        line.push_back(next);
    }
    return line;
}

std::vector<Step7Objects::Key> Step7Objects::targetsOf(const Object& object, qint64 relation) const {
    std::vector<Key> targets = valuesAt(relations_, std::pair(object.key, relation));
    std::ranges::sort(targets);
    targets.erase(std::ranges::unique(targets).begin(), targets.end()); // the folders of both ends may hold it
    return targets;
}

QByteArrayView Step7Objects::text(const Object& object, qint64 attribute) const {
    const Folder& folder = folders_[object.folder];
    const auto row = folder.textRows.find({object.key.id, attribute});
    return row == folder.textRows.end() ? QByteArrayView() : folder.texts.text(row->second, "STRINGVAL");
}

QByteArrayView Step7Objects::bytes(const Object& object, qint64 attribute) const {
    const Folder& folder = folders_[object.folder];
    const auto row = folder.memoRows.find({object.key.id, attribute});
    const QByteArrayView value =
        row == folder.memoRows.end() ? QByteArrayView() : folder.memos.memo(row->second, "MEMOARRAYM");
    return value.size() > 2 ? value : QByteArrayView(); // an empty value is two stray bytes
}

std::optional<qint64> Step7Objects::number(const Object& object, qint64 attribute) const {
    constexpr qint64 kEntry = 12;
    constexpr qint64 kMostEntries = 4096;
    const Folder& folder = folders_[object.folder];
    const auto row = folder.arrayRows.find({object.key.id, 0});
    if (row == folder.arrayRows.end()) {
        return std::nullopt;
    }
    const BytesReader entries(folder.arrays.memo(row->second, "MEMOAARRAY"));
    const qint64 count = std::min(folder.arrays.number(row->second, "COUNT"), kMostEntries);
    for (qint64 entry = 0; entry < count; ++entry) {
        if (entries.little(entry * kEntry, 4) == attribute) {
            return static_cast<std::int32_t>(entries.little(entry * kEntry + 8, 4));
        }
    }
    return std::nullopt;
}

} // namespace bw::core

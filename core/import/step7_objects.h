#pragma once

#include "core/import/step7_files.h"

#include <deque>
#include <map>

namespace bw::core {

/// The hardware objects of a STEP 7 project: stations, racks, modules and master systems, with their attributes and
/// relations. Texts are in the project's code page.
class Step7Objects {
public:
    struct Key {
        qint64 type = 0;
        qint64 id = 0;

        auto operator<=>(const Key&) const = default;
    };
    struct Object {
        Key key;
        Key parent;
        QByteArrayView name;
        QByteArrayView externalType; ///< for a slave, the name of its GSD file
        qint64 slot = 0;
        qint64 level = 0;
        std::size_t folder = 0;
    };

    explicit Step7Objects(Step7Files& files);

    const std::map<Key, Object>& all() const { return objects_; }
    /// By their slots.
    std::vector<const Object*> childrenOf(const Object& object) const;
    /// The object, its parent, and so on up to its station.
    std::vector<const Object*> lineOf(const Object& object) const;
    /// Where a relation leads. That may be to something other than a hardware object.
    std::vector<Key> targetsOf(const Object& object, qint64 relation) const;
    const Object* find(Key key) const;

    QByteArrayView text(const Object& object, qint64 attribute) const;
    QByteArrayView bytes(const Object& object, qint64 attribute) const;
    std::optional<qint64> number(const Object& object, qint64 attribute) const;

private:
    /// The rows of a table, by the object's id and the attribute.
    using Index = std::map<std::pair<qint64, qint64>, int>;
    struct Folder {
        DbaseTable objects;
        DbaseTable texts;
        DbaseTable memos;
        DbaseTable arrays;
        Index textRows{};
        Index memoRows{};
        Index arrayRows{}; ///< a row holds all numbers of its object, so its attribute is 0
    };

    std::deque<Folder> folders_;
    std::map<Key, Object> objects_;
    std::multimap<Key, const Object*> children_;
    std::multimap<std::pair<Key, qint64>, Key> relations_;
};

} // namespace bw::core

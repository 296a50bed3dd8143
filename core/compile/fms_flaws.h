#pragma once

#include "core/compile/fms_pairing.h"
#include "core/model/fms_fields.h"

/// What the files of the FMS checks share.
namespace bw::core {

struct Fix {
    QString text{}; ///< "set RCC to 1 at station 2, CREF 2"; empty if there is none
    std::function<void(Project&)> apply{};

    /// A fix that sets one field. It is empty for the implied management connection, which cannot be edited.
    static Fix set(End end, const char* key, const QString& value);
    static Fix set(End end, const char* key, int value) { return set(end, key, toText(value)); }
    static Fix set(const Station& station, const char* key, const QString& value);

    Fix operator+(const Fix& next) const;
};

/// Collects findings, each with its fix.
class Flaws {
public:
    struct Flaw {
        Finding finding;
        Fix fix;
    };

    /// Where findings are to point, and what their messages start with.
    class Place {
    public:
        Place(Flaws& flaws, Finding where) : flaws_(&flaws), where_(std::move(where)) {}

        void add(Severity severity, Rule rule, const char* key, const QString& message, const Fix& fix = {}) const;
        void error(Rule rule, const char* key, const QString& message, const Fix& fix = {}) const {
            add(Severity::Error, rule, key, message, fix);
        }
        void warning(Rule rule, const char* key, const QString& message, const Fix& fix = {}) const {
            add(Severity::Warning, rule, key, message, fix);
        }

        /// `fixFor` gives the fix that sets a key to a number.
        template <class T>
        void checkRanges(const T& record, const Fields<T>& fields, Rule rule,
                         const std::function<Fix(const char*, int)>& fixFor = {}) const {
            for (const Field<T>& field : fields) {
                const auto number = field.range ? parseInteger(field.get(record)) : std::nullopt;
                if (number && (number < field.range->first || number > field.range->second) && field.applies(record)) {
                    const int nearest = std::clamp(static_cast<int>(*number), field.range->first, field.range->second);
                    error(rule, field.key, rangeText(field, *number), fixFor ? fixFor(field.key, nearest) : Fix());
                }
            }
        }

    private:
        static QString rangeText(const FieldInfo& field, std::int64_t number);

        Flaws* flaws_;
        Finding where_;
    };

    Place at(const Station& station);
    Place at(End end);
    Place at(const Station& station, const FmsObject& object);

    std::vector<Flaw> all;
};

/// Whether an entry of its type may have this counter above zero.
bool mayCount(End end, int lli::Entry::* counter);

/// Runs `checkCrl`, `checkPairings` and `checkObjects` on the whole project.
Flaws flawsOf(const Project& project);
void checkCrl(const Station& station, const std::vector<Pairing>& pairings, Flaws& flaws);
void checkPairings(const Project& project, const std::vector<Pairing>& pairings, Flaws& flaws);
void checkObjects(const Station& station, Flaws& flaws);

} // namespace bw::core

#include "core/profiles/drive/parameter_list.h"

#include "core/base/csv.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/explain/drive_values.h"

#include <QRegularExpression>

#include <set>

namespace bw::core {
namespace {

Result<DriveSetting> settingIn(const CsvRow& row, const QStringList& head) {
    const auto cell = [&](const char* key) { return row.cells.value(head.indexOf(key)); };
    BW_TRY_VALUE(const profidrive::Place place, parseDrivePlace(cell("parameter")));
    const auto format = driveFormatOf(cell("format"));
    if (!format) {
        return failure(compose(tr("\"%1\" is not a format, such as uint16 or float."), cell("format")));
    }
    if (row.cells.size() > head.size()) {
        return failure(tr("The line has more cells than the first. A decimal comma needs quotes around its number."));
    }
    BW_TRY_VALUE(const profidrive::Value value, parseDriveValue(*format, {cell("value")}));
    return DriveSetting{place, value};
}

} // namespace

Result<std::vector<std::uint16_t>> parseDriveNumbers(const QString& text) {
    static const QRegularExpression separators("[,;\\s]+");
    static const QRegularExpression dash("\\s*-\\s*");
    std::set<std::uint16_t> numbers;
    for (const QString& part : QString(text).replace(dash, "-").split(separators, Qt::SkipEmptyParts)) {
        const auto first = parseDrivePlace(part.section('-', 0, 0));
        const auto last = part.contains('-') ? parseDrivePlace(part.section('-', 1)) : first;
        if (!first || !last || first->elements + last->elements > 0 || last->number < first->number) {
            numbers.clear();
            break;
        }
        for (int number = first->number; number <= last->number; ++number) {
            numbers.insert(number);
        }
    }
    if (numbers.empty()) {
        return failure(compose(tr("\"%1\" is not a list of parameter numbers, such as 1080-1082, 2000."), text));
    }
    return std::vector(numbers.begin(), numbers.end());
}

std::vector<QStringList> rowsOf(const DriveSettings& settings) {
    std::vector<QStringList> rows{{"parameter", "format", "value"}};
    for (const auto& [place, value] : settings) {
        rows.push_back({textOf(place), keyOf(value.format), elementsOf(value).join(' ')});
    }
    return rows;
}

Result<DriveSettings> readDriveSettings(const QString& path) {
    BW_TRY_VALUE(const std::string text, readTextFile(path, 16, tr("a parameter list")));
    for (const QChar separator : {u',', u';', u'\t'}) {
        const std::vector<CsvRow> rows = parseCsv(toText(text), separator);
        QStringList head;
        const auto headRow = std::ranges::find_if(rows, [&head](const CsvRow& row) { // Titles may stand above it.
            head.clear();
            std::ranges::transform(row.cells, std::back_inserter(head), folded);
            return head.contains("parameter") && head.contains("format") && head.contains("value");
        });
        if (headRow == rows.end()) {
            continue;
        }
        DriveSettings settings;
        for (const CsvRow& row : std::span(headRow + 1, rows.end())) {
            const auto setting = settingIn(row, head);
            if (!setting) {
                return failure(compose(tr("%1, line %2: %3"), path, row.line, setting.error().message));
            }
            settings.push_back(*setting);
        }
        return settings;
    }
    return failure(
        compose(tr("%1 is not a parameter list. No line names the columns parameter, format and value."), path));
}

} // namespace bw::core

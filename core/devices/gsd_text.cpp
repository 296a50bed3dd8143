#include "core/devices/gsd_text.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "gsd/lines.h"

#include <QHash>

#include <algorithm>
#include <deque>
#include <map>

namespace bw::core {

GsdText::GsdText(const QByteArray& content) : content_(content) {
    const auto [text, encoding] = gsd::decodeText(viewOf(content));
    const bool ascii = encoding == gsd::Encoding::Utf8 && gsd::countCharacters(text) == text.size();
    encoding_ = ascii ? gsd::Encoding::Windows1252 : encoding;

    const gsd::Lines lines(text);
    std::string plain;
    std::map<std::string, int> votes{{"\r\n", 0}};
    for (int line = 1; line <= lines.count(); ++line) {
        plain += lines.textOf(line);
        if (line < lines.count()) {
            plain += '\n';
            ++votes[ends_.emplace_back(lines.endOf(line))];
        }
    }
    text_ = toText(plain);
    usualEnd_ = std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
}

QString GsdText::lineEndName() const {
    return toText(usualEnd_).replace('\r', "CR ").replace('\n', "LF").trimmed();
}

Result<QByteArray> GsdText::encode(const QString& edited, gsd::Encoding encoding) const {
    if (edited == text_ && encoding == encoding_) {
        return content_;
    }
    QHash<QString, std::deque<std::string_view>> endsOfLine;
    if (std::ranges::count(ends_, usualEnd_) != std::ssize(ends_)) {
        const QStringList before = text_.split('\n');
        for (std::size_t line = 0; line < ends_.size(); ++line) {
            endsOfLine[before[static_cast<qsizetype>(line)]].emplace_back(ends_[line]);
        }
    }

    const QStringList lines = edited.split('\n');
    std::string text;
    for (qsizetype number = 1; number <= lines.size(); ++number) {
        const QString& line = lines[number - 1];
        if (!gsd::encodeText(line.toStdString(), encoding)) {
            return failure(
                compose(tr("Line %1 has a character that %2 lacks. Remove it, or choose UTF-8 as the encoding."),
                        number, nameOf(encoding)));
        }
        text += line.toStdString();
        if (number == lines.size()) {
            break;
        }
        const auto known = endsOfLine.find(line);
        const bool kept = known != endsOfLine.end() && !known->empty();
        text += kept ? known->front() : std::string_view(usualEnd_);
        if (kept) {
            known->pop_front();
        }
    }
    return QByteArray::fromStdString(*gsd::encodeText(text, encoding));
}

QStringList gsdTemplateNames() {
    return {"compact", "modular", "master"};
}

QByteArray gsdTemplate(const QString& name) {
    return readFile(":/templates/" + name + ".gsd", 1, {}).value().replace('\n', "\r\n");
}

} // namespace bw::core

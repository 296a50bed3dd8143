#pragma once

#include "core/base/result.h"
#include "gsd/encoding.h"

#include <QByteArray>
#include <QStringList>

#include <vector>

namespace bw::core {

/// Converts a GSD file to text for an editor and back, keeping the file's encoding and line ends.
class GsdText {
public:
    explicit GsdText(const QByteArray& content);

    const QByteArray& content() const { return content_; }
    /// Every line ends in LF.
    const QString& text() const { return text_; }
    /// Plain ASCII counts as Windows-1252, which is how configuration tools will read what is added.
    gsd::Encoding encoding() const { return encoding_; }
    /// The line end that most lines have and that new lines get, such as "CR LF".
    QString lineEndName() const;

    /// The bytes to save. An unchanged line keeps its line end, and an unchanged text gives the original bytes.
    Result<QByteArray> encode(const QString& edited, gsd::Encoding encoding) const;

private:
    QByteArray content_;
    QString text_;
    gsd::Encoding encoding_;
    std::string usualEnd_;
    std::vector<std::string> ends_; ///< by line
};

/// "compact", "modular" and "master"
QStringList gsdTemplateNames();
/// The text of a template, with CR LF line ends as vendors use them.
QByteArray gsdTemplate(const QString& name);

} // namespace bw::core

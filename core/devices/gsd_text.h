#pragma once

#include "core/base/result.h"
#include "gsd/encoding.h"

#include <QByteArray>
#include <QStringList>

#include <vector>

namespace bw::core {

/// A GSD file on its way through an editor, which knows only one encoding and one line end.
class GsdText {
public:
    explicit GsdText(const QByteArray& content);

    const QByteArray& content() const { return content_; }
    /// Every line ends in LF.
    const QString& text() const { return text_; }
    /// Plain ASCII counts as Windows-1252, which is how configuration tools will read what is added.
    gsd::Encoding encoding() const { return encoding_; }
    /// "CR LF": what most lines have, and new ones get.
    QString lineEndName() const;

    /// What to save. An unchanged line keeps its own end, and an unchanged text gives the file's own bytes.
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
/// With CR LF, as vendors ship their files.
QByteArray gsdTemplate(const QString& name);

} // namespace bw::core

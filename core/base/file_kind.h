#pragma once

#include <QByteArray>
#include <QString>

namespace bw::core {

/// How much of a file's start tells its kind.
constexpr qsizetype kKindBytes = 65'536;

/// Whether two files are of one kind, such as project files or CSV tables, so that the new one is what its author meant
/// to replace the old one with. `ending` is that of their name.
bool isSameKind(const QByteArray& old, const QByteArray& wanted, const QString& ending);

/// Whether a file could be a capture, which may be any plain text or bytes. A project, a logbook or a report is none.
bool mayBeCapture(const QByteArray& head);

} // namespace bw::core

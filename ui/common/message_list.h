#pragma once

#include "core/base/finding.h"
#include "core/base/result.h"

#include <QWidget>

namespace bw::ui {

/// A few findings to be read in full: each with its glyph, and its advice beneath.
class MessageList : public QWidget {
public:
    MessageList();

    void setFindings(const core::Findings& findings);

private:
    core::Findings shown_;
};

/// A message that all went well.
core::Findings noteOf(const QString& text);
/// Turns an error into a message. A cancellation by the user becomes only a note.
core::Findings findingsOf(const core::Error& error);

} // namespace bw::ui

#pragma once

#include "core/base/finding.h"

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

} // namespace bw::ui

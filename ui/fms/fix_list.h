#pragma once

#include "core/base/finding.h"

#include <QWidget>

namespace bw::ui {

class Document;

/// Follows a finding's advice, as one step that can be undone.
void applyFix(Document& document, const core::Finding& finding);

/// Shows the first few findings of a list, each with a button if it is fixable.
class FixList : public QWidget {
    Q_OBJECT

public:
    explicit FixList(Document& document);

    void setFindings(const core::Findings& findings);

private:
    Document& document_;
    core::Findings shown_;
};

} // namespace bw::ui

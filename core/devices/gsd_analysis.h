#pragma once

#include "core/base/finding.h"
#include "gsd/validator.h"

namespace bw::core {

/// What the editor needs to know about one version of a GSD text. It is immutable, and can be made on any thread.
class GsdAnalysis {
public:
    struct Mark {
        Severity severity;
        gsd::Position from;
        gsd::Position to;
        QString message;
    };
    struct Entry {
        QString text;
        int line = 0;
    };
    struct Section {
        QString title;
        std::vector<Entry> entries;
    };

    explicit GsdAnalysis(const QString& text);
    GsdAnalysis(const GsdAnalysis&) = delete;
    GsdAnalysis& operator=(const GsdAnalysis&) = delete;
    ~GsdAnalysis() = default;

    const gsd::Device& device() const { return validated_.device; }
    const Findings& findings() const { return findings_; }
    /// The errors and warnings, to underline.
    const std::vector<Mark>& marks() const { return marks_; }
    /// The sections that have entries.
    const std::vector<Section>& outline() const { return outline_; }

    /// The line of what the statement at `position` refers to: a parameter, its labels, or a slot's module.
    std::optional<int> definitionAt(gsd::Position position) const;

private:
    void addSection(const QString& title, const std::vector<std::pair<QString, gsd::Span>>& entries);
    void makeOutline();
    std::optional<gsd::Span> slotModuleAt(std::uint32_t offset) const;

    std::string text_;
    gsd::Lines lines_;
    gsd::Validated validated_;
    Findings findings_;
    std::vector<Mark> marks_;
    std::vector<Section> outline_;
};

} // namespace bw::core

#pragma once

#include <QListView>

namespace bw::ui {

class StationCardDelegate;

/// The cards along their cable, and beneath them a line for each FMS connection.
class DiagramView : public QListView {
public:
    struct Link {
        int from; ///< rows of the model
        int to;
        QString label;
        bool faulty;

        bool operator==(const Link&) const = default;
    };

    DiagramView();

    void setLinks(std::vector<Link> links);
    const std::vector<Link>& links() const { return links_; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    int laneCount() const;
    int laneHeight() const { return fontMetrics().height(); }
    void draw(QPainter& painter, const Link& link, int lane) const;

    StationCardDelegate* cards_;
    std::vector<Link> links_;
};

} // namespace bw::ui

#include "core/report/bus_figure.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

constexpr int kPerRow = 5;
constexpr int kMargin = 10;
constexpr int kPitch = (Printout::Figure::kWidth - 2 * kMargin) / kPerRow;
constexpr int kCableAt = 12;
constexpr int kCardAt = 26;
constexpr int kHeight = 88;

QString wire(int fromX, int fromY, int toX, int toY) {
    return compose(R"(<path d="M%1 %2L%3 %4" stroke="#7b3fa0" stroke-width="3" stroke-linecap="square"/>)", fromX,
                   fromY, toX, toY);
}

/// An SVG text element. A long text is cut short, as the report's tables have each name in full.
QString label(int x, int y, const QString& text, const char* style) {
    constexpr qsizetype kLongest = 21;
    return compose(R"(<text x="%1" y="%2" font-family="sans-serif" %3>%4</text>)", x, y, style,
                   escaped(text.size() > kLongest ? text.left(kLongest - 1) + u'…' : text));
}

QString card(const Station& station, int left) {
    const QString model = station.gsd ? toText(station.gsd->device.model()) : Station{.kind = station.kind}.title();
    return wire(left + kPitch / 2, kCableAt, left + kPitch / 2, kCardAt) +
           compose(R"(<rect x="%1" y="%2" width="%3" height="54" rx="4" fill="%4" stroke="#8a939e"/>)", left + 4,
                   kCardAt, kPitch - 8, station.isMaster() ? "#dfeafa" : "white") +
           label(left + 10, kCardAt + 17, toText(station.address), R"(font-size="13" font-weight="bold")") +
           label(left + 10, kCardAt + 32, station.title(), R"(font-size="10")") +
           label(left + 10, kCardAt + 46, model == station.title() ? QString() : model,
                 R"(font-size="9" fill="#59626d")");
}

} // namespace

std::vector<Printout::Figure> busFigures(const Project& project) {
    const std::vector<const Station*> stations = project.alongCable();
    std::vector<Printout::Figure> figures;
    for (std::size_t first = 0; first < stations.size(); first += kPerRow) {
        const int count = std::min<int>(kPerRow, stations.size() - first);
        // A bus has no branches, so the cable turns round at the end of each row.
        const auto across = [runsBack = figures.size() % 2 == 1](int x) {
            return runsBack ? Printout::Figure::kWidth - x : x;
        };
        const bool shouldContinue = first + kPerRow < stations.size();
        const int start = across(first == 0 ? kMargin + kPitch / 2 : kMargin / 2);
        const int end =
            across(shouldContinue ? Printout::Figure::kWidth - kMargin / 2 : kMargin + count * kPitch - kPitch / 2);
        QString svg = wire(start, first == 0 ? kCableAt : 0, start, kCableAt) + wire(start, kCableAt, end, kCableAt) +
                      wire(end, kCableAt, end, shouldContinue ? kHeight : kCableAt);
        for (int column = 0; column < count; ++column) {
            svg += card(*stations[first + column], across(kMargin + column * kPitch + kPitch / 2) - kPitch / 2);
        }
        figures.push_back({compose(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %1 %2">%3</svg>)",
                                   Printout::Figure::kWidth, kHeight, svg),
                           kHeight});
    }
    return figures;
}

} // namespace bw::core

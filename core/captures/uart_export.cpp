#include "core/captures/uart_export.h"

#include "protocol/capture/cutter.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <span>

namespace bw::capture {
namespace {

using namespace std::chrono_literals;
using Words = std::vector<std::string_view>;

std::string_view trimmed(std::string_view text, std::string_view of = " \t") {
    text.remove_prefix(std::min(text.find_first_not_of(of), text.size()));
    return text.substr(0, text.find_last_not_of(of) + 1);
}

std::string lowered(std::string_view text) {
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(), [](char letter) {
        return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    });
    return lower;
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(std::min<std::size_t>(text.starts_with("\r\n") ? 2 : 1, text.size()));
    return line;
}

Words cellsOf(std::string_view line, char separator) {
    Words cells;
    bool isQuoted = false;
    std::size_t start = 0;
    for (std::size_t index = 0; index <= line.size(); ++index) {
        if (index == line.size() || (line[index] == separator && !isQuoted)) {
            cells.push_back(trimmed(line.substr(start, index - start), " \t\""));
            start = index + 1;
        } else if (line[index] == '"') {
            isQuoted = !isQuoted;
        }
    }
    return cells;
}

template <class T, class... Base>
std::optional<T> numberIn(std::string_view text, Base... base) {
    T number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base...);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// "0xE1", "225", "'225' (0xE1)" or "0b 1110 0001". Other words may follow.
std::optional<std::uint8_t> valueIn(std::string_view cell) {
    if (const std::size_t hex = cell.rfind("0x"); hex != std::string_view::npos) {
        return numberIn<std::uint8_t>(trimmed(cell.substr(hex + 2, cell.find_first_of(" )", hex) - hex - 2)), 16);
    }
    if (cell.starts_with("0b")) {
        std::string bits(cell.substr(2));
        std::erase(bits, ' ');
        return numberIn<std::uint8_t>(bits, 2);
    }
    return numberIn<std::uint8_t>(cell.substr(0, cell.find(' ')), 10);
}

std::optional<double> secondsIn(std::string_view cell) {
    std::string text(cell);
    std::ranges::replace(text, ',', '.');
    const auto seconds = numberIn<double>(text);
    return seconds && std::isfinite(*seconds) ? seconds : std::nullopt;
}

/// "2026-03-01T02:14:07.250000000+01:00", as whole seconds since 1970 and their fraction.
std::optional<std::pair<std::chrono::seconds, double>> dateIn(std::string_view cell) {
    constexpr std::size_t kUpToSeconds = 19;
    if (cell.size() < kUpToSeconds || cell[4] != '-' || cell[13] != ':') {
        return std::nullopt;
    }
    const auto part = [&](std::size_t start, std::size_t length) {
        return numberIn<int>(cell.substr(std::min(start, cell.size()), length), 10).value_or(0);
    };
    const std::chrono::year_month_day day{std::chrono::year(part(0, 4)), std::chrono::month(part(5, 2)),
                                          std::chrono::day(part(8, 2))};
    const std::size_t zone = std::min(cell.find_first_of("Z+-", kUpToSeconds), cell.size());
    const std::chrono::minutes offset =
        (part(zone + 1, 2) * 1h + part(zone + 4, 2) * 1min) * (cell.substr(zone).starts_with('-') ? -1 : 1);
    if (!day.ok() || part(0, 4) < 1970 || part(0, 4) > 2200) {
        return std::nullopt;
    }
    return std::pair(std::chrono::sys_days(day).time_since_epoch() + part(11, 2) * 1h + part(14, 2) * 1min +
                         part(17, 2) * 1s - offset,
                     secondsIn(cell.substr(kUpToSeconds, zone - kUpToSeconds)).value_or(0));
}

/// Where a table of Saleae Logic has what.
struct Columns {
    char separator = ',';
    std::optional<std::size_t> time{};
    std::optional<std::size_t> value{};
    std::vector<std::size_t> errors{};
};

std::optional<Columns> columnsOf(std::string_view head) {
    Columns columns;
    if (const std::size_t first = head.find_first_of(",;\t"); first != std::string_view::npos) {
        columns.separator = head[first];
    }
    const Words cells = cellsOf(head, columns.separator);
    for (std::size_t column = 0; column < cells.size(); ++column) {
        const std::string name = lowered(cells[column]);
        if (name == "time [s]" || name == "start_time") {
            columns.time = column;
        } else if (name == "value" || name == "data" || name == "decoded protocol result") {
            columns.value = column;
        } else if (name.ends_with("error")) {
            columns.errors.push_back(column);
        }
    }
    return columns.time && columns.value ? std::optional(columns) : std::nullopt;
}

UartExport readTable(std::string_view rows, const Columns& columns) {
    UartExport read{.clock = UartExport::Clock::Seconds};
    for (int line = 2; !rows.empty(); ++line) {
        const std::string_view row = takeLine(rows);
        const Words cells = cellsOf(row, columns.separator);
        const auto cell = [&](std::size_t column) {
            return column < cells.size() ? cells[column] : std::string_view();
        };
        std::optional<double> start = secondsIn(cell(*columns.time));
        if (const auto date = start ? std::nullopt : dateIn(cell(*columns.time))) {
            if (read.characters.empty()) {
                read.origin = date->first;
            }
            start = std::chrono::duration<double>(date->first - read.origin).count() + date->second;
        }
        if (const auto value = valueIn(cell(*columns.value)); value && start) {
            const bool isDamaged =
                lowered(cell(*columns.value)).contains("error") ||
                std::ranges::any_of(columns.errors, [&](std::size_t column) { return !cell(column).empty(); });
            read.characters.push_back({*start, *value, isDamaged, line});
        } else if (!trimmed(row).empty()) {
            read.unreadable.push_back(line);
        }
    }
    std::ranges::stable_sort(read.characters, {}, &UartCharacter::start);
    return read;
}

/// "50-130 uart-1: 10", or "1485365-1485435 UART: RX data: 00"
struct Annotation {
    std::optional<std::int64_t> sample;
    std::string text; ///< after the last colon, in lower case
};

std::optional<Annotation> annotationIn(std::string_view line) {
    line = trimmed(line);
    const std::string_view range = line.substr(0, line.find(' '));
    const auto sample =
        range.contains('-') ? numberIn<std::int64_t>(range.substr(0, range.find('-')), 10) : std::nullopt;
    const std::string rest = lowered(trimmed(line.substr(sample ? range.size() : 0)));
    const std::string_view text = trimmed(std::string_view(rest).substr(rest.rfind(':') + 1), " \t\"");
    // A hex log may have "UART:" before its telegrams too.
    const bool isBytes = text.size() > 2 && parseHex(text);
    if (!(rest.starts_with("uart-") || (sample && rest.starts_with("uart"))) || !rest.contains(':') ||
        (isBytes && !text.starts_with("0x"))) {
        return std::nullopt;
    }
    return Annotation{sample, std::string(text.substr(text.starts_with("0x") ? 2 : 0))};
}

UartExport readAnnotations(std::string_view text) {
    UartExport read{.clock = UartExport::Clock::Samples};
    std::vector<double> errors;
    for (int line = 1; !text.empty(); ++line) {
        const std::string_view row = takeLine(text);
        const auto annotation = annotationIn(row);
        if (!annotation) {
            if (!trimmed(row).empty()) {
                read.unreadable.push_back(line);
            }
            continue;
        }
        if (!annotation->sample) {
            read.clock = UartExport::Clock::None;
        }
        const auto start = static_cast<double>(annotation->sample.value_or(line));
        if (const auto value =
                annotation->text.size() == 2 ? numberIn<std::uint8_t>(annotation->text, 16) : std::nullopt) {
            read.characters.push_back({start, *value, false, line});
        } else if (annotation->text.ends_with("error")) {
            errors.push_back(start);
        }
    }
    // PulseView lists its rows of annotations one after the other. An error belongs to the character that began before
    // it.
    std::ranges::stable_sort(read.characters, {}, &UartCharacter::start);
    for (const double error : errors) {
        if (const auto next = std::ranges::upper_bound(read.characters, error, {}, &UartCharacter::start);
            next != read.characters.begin()) {
            (next - 1)->isDamaged = true;
        }
    }
    return read;
}

/// The time from one character to the next within a telegram: the mean of the usual ones, which evens the sampling out.
/// Zero if it cannot be told.
double spacingOf(const UartExport& from) {
    const auto characters =
        std::span(from.characters).first(from.clock == UartExport::Clock::None ? 0 : from.characters.size());
    constexpr std::size_t kMostSamples = 10'000;
    std::vector<double> gaps;
    for (std::size_t index = 1; index < std::min(characters.size(), kMostSamples); ++index) {
        gaps.push_back(characters[index].start - characters[index - 1].start);
    }
    std::ranges::sort(gaps);
    const double usual = gaps.empty() ? 0 : gaps[gaps.size() / 4];
    std::erase_if(gaps, [&](double gap) { return gap < usual * 0.95 || gap > usual * 1.05; });
    return gaps.empty() ? 0 : std::accumulate(gaps.begin(), gaps.end(), 0.0) / static_cast<double>(gaps.size());
}

/// The lowest rate at which a character fits into that many seconds.
std::optional<BaudRate> rateFor(double spacing) {
    const std::span rates(kBaudRates);
    const auto rate = std::ranges::find_if(rates, [&](BaudRate it) {
        const double leeway = isDpRate(it) ? 0.9 : 0.98; // 38.4 kbit/s is near to 45.45
        return spacing * bitsPerSecond(it) >= leeway * kCharacter.bits;
    });
    return rate == rates.end() ? std::nullopt : std::optional(*rate);
}

} // namespace

std::optional<UartExport> readUartExport(std::string_view text) {
    std::string_view rest = text;
    const std::string_view head = takeLine(rest);
    if (const auto columns = columnsOf(head)) {
        return readTable(rest, *columns);
    }
    constexpr int kLinesToTry = 20;
    rest = text;
    for (int tried = 0; tried < kLinesToTry && !rest.empty(); ++tried) {
        if (annotationIn(takeLine(rest))) {
            return readAnnotations(text);
        }
    }
    return std::nullopt;
}

std::optional<BaudRate> rateOf(const UartExport& from, std::optional<BaudRate> assumed) {
    const double spacing = spacingOf(from);
    if (spacing <= 0) {
        return std::nullopt;
    }
    return from.clock == UartExport::Clock::Seconds ? rateFor(spacing) : assumed;
}

void deliver(const UartExport& from, std::optional<BaudRate> rate, const PacketSink& sink) {
    const std::vector<UartCharacter>& characters = from.characters;
    const double spacing = spacingOf(from);
    const double characterSeconds = rate ? static_cast<double>(kCharacter.bits) / bitsPerSecond(*rate) : 0;
    const double unit =
        from.clock == UartExport::Clock::Samples && rate ? characterSeconds / spacing : int{rate.has_value()};
    const auto timeOf = [&](double seconds) { return Time(std::llround(std::clamp(seconds, 0.0, 1e9) * 1e9)); };
    // Logic counts from its trigger, so its first times may be negative.
    const double zero = characters.empty() ? 0 : std::min(characters.front().start, 0.0);

    std::size_t done = 0;
    const auto pass = [&](const Packet& packet) {
        const auto own =
            std::span(characters).subspan(std::exchange(done, done + packet.bytes.size()), packet.bytes.size());
        sink({from.origin + timeOf((own.front().start - zero) * unit), packet.bytes, own.back().line,
              timeOf((own.back().start - own.front().start) * unit + characterSeconds),
              std::ranges::any_of(own, &UartCharacter::isDamaged)});
    };
    Cutter cutter(BaudRate::M12, kCharacter, {}, pass);
    BitTime now;
    for (std::size_t index = 0; index < characters.size(); ++index) {
        // A PC as master may leave a gap within a telegram, but none as long as the idle time before a request.
        constexpr double kLongestGap = 3.5;
        const bool followsPause =
            index > 0 && spacing > 0 && characters[index].start - characters[index - 1].start > kLongestGap * spacing;
        now = now + wireTime(followsPause ? 3 : 1);
        cutter.push(ByteView(&characters[index].value, 1), now);
    }
    cutter.wait(kNever);
}

bool isRawTraffic(ByteView start) {
    std::size_t checked = 0;
    split({{}, start}, [&](const Packet& part) {
        checked += part.bytes.size() > 3 && std::holds_alternative<fdl::Decoded>(fdl::decode(part.bytes))
                       ? part.bytes.size()
                       : 0;
    });
    return checked * 5 > start.size(); // Tokens may be most of the rest.
}

} // namespace bw::capture

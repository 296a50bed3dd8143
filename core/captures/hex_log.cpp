#include "core/captures/hex_log.h"

#include "protocol/capture/cutter.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

namespace bw::capture {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view kBetween = " \t,;[]{}()\"'|=";

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

std::size_t digitsAt(std::string_view text, std::size_t start) {
    return std::find_if_not(text.begin() + std::min(start, text.size()), text.end(), isDigit) - text.begin() -
           std::min(start, text.size());
}

/// "12:00:01.250", "12:00:01,250" or "3.25" at the start of `text`, and its length.
std::optional<std::pair<Time, std::size_t>> timeAt(std::string_view text) {
    constexpr std::size_t kLongestNumber = 10;
    std::int64_t seconds = 0;
    std::size_t end = 0;
    int parts = 0;
    for (bool more = true; more; ++parts) {
        const std::size_t digits = digitsAt(text, end);
        std::int64_t number = 0;
        if (digits == 0 || digits > (parts == 0 ? kLongestNumber : 2) || parts == 3) {
            return std::nullopt;
        }
        std::from_chars(text.data() + end, text.data() + end + digits, number);
        seconds = seconds * 60 + number;
        end += digits;
        more = text.substr(end).starts_with(':') && digitsAt(text, end + 1) > 0;
        end += more ? 1 : 0;
    }
    const bool hasPoint = text.substr(end).starts_with('.') || (parts == 3 && text.substr(end).starts_with(','));
    const std::size_t decimals = hasPoint ? digitsAt(text, end + 1) : 0;
    const std::string_view rest = text.substr(end + (decimals > 0 ? decimals + 1 : 0));
    const bool isDate = rest.starts_with('.') || (!rest.empty() && std::isxdigit(static_cast<unsigned char>(rest[0])));
    if ((parts < 3 && decimals == 0) || isDate || seconds > 9'000'000'000) {
        return std::nullopt;
    }
    Time time = std::chrono::seconds(seconds);
    Time unit = 1s;
    for (const char digit : text.substr(std::min(end + 1, text.size()), decimals)) {
        time += (unit /= 10) * (digit - '0');
    }
    return std::pair(rest.starts_with("ms") || rest.starts_with(" ms") ? time / 1000 : time, text.size() - rest.size());
}

/// Removes the first time stamp from the line and returns it. The text before it is removed too, unless the time stamp
/// ends the line.
std::optional<Time> takeTime(std::string_view& line) {
    for (std::size_t start = 0; start < line.size(); ++start) {
        const bool startsWord = start == 0 || std::string_view(" \t[(<=,;T+\"").contains(line[start - 1]);
        if (const auto found = startsWord && isDigit(line[start]) ? timeAt(line.substr(start)) : std::nullopt) {
            const std::string_view after = line.substr(start + found->second);
            line = after.find_first_not_of(" \t])ms") == std::string_view::npos ? line.substr(0, start) : after;
            return found->first;
        }
    }
    return std::nullopt;
}

std::optional<Bytes> bytesOf(std::string_view word) {
    if (word.size() == 3 && (word.back() == 'h' || word.back() == 'H')) {
        word.remove_suffix(1);
    }
    std::string plain(word);
    for (std::size_t at = plain.find("\\x"); at != std::string::npos; at = plain.find("\\x", at)) {
        plain.replace(at, 2, "  ");
    }
    if (plain.size() > 2 && (plain[2] == ':' || plain[2] == '-') && plain.size() % 3 == 2) {
        std::ranges::replace(plain, char{plain[2]}, ' ');
    }
    return plain.size() == 1 ? std::nullopt : parseHex(plain);
}

bool areWholeFrames(ByteView bytes) {
    while (!bytes.empty()) {
        const auto outcome = fdl::decode(bytes);
        if (!std::holds_alternative<fdl::Decoded>(outcome)) {
            return false;
        }
        bytes = bytes.subspan(std::get<fdl::Decoded>(outcome).length);
    }
    return true;
}

/// How many of the last bytes are the start of a frame.
std::size_t unfinishedIn(ByteView bytes) {
    fdl::Framer framer(kNever);
    framer.push(bytes, {});
    while (const auto piece = framer.next()) {
        bytes = bytes.subspan(piece->raw.size());
    }
    return bytes.size();
}

/// Passes the complete frames in `burst` to `sink`, and leaves an unfinished frame in `burst`.
void passWholeFrames(Bytes& burst, Packet packet, const PacketSink& sink) {
    if (const std::size_t done = burst.size() - unfinishedIn(burst); done > 0) {
        packet.bytes = ByteView(burst).first(done);
        split(packet, sink);
        burst.erase(burst.begin(), burst.begin() + static_cast<std::ptrdiff_t>(done));
    }
}

/// Words of bytes that stand together.
struct Run {
    Bytes bytes;
    bool followsMark = false; ///< a word such as "TX:" or "->", or nothing at all
    bool endsLine = true;
};

std::vector<Run> runsIn(std::string_view line, bool& hasWords) {

    std::vector<Run> runs;
    bool isOpen = false;
    bool afterMark = true;
    std::size_t lastWidth = 0;
    for (std::size_t start = line.find_first_not_of(kBetween); start != std::string_view::npos;) {
        const std::size_t end = std::min(line.find_first_of(kBetween, start), line.size());
        const std::string_view word = line.substr(start, end - start);
        if (const auto bytes = bytesOf(word); bytes && !bytes->empty()) {
            // The offset of a dump is wider than the bytes after it.
            const bool followsOffset = isOpen && runs.size() == 1 && runs[0].bytes.size() == lastWidth &&
                                       lastWidth >= 2 && lastWidth <= 4 && bytes->size() == 1 && runs[0].bytes[0] == 0;
            if (!std::exchange(isOpen, true) || followsOffset) {
                runs.resize(followsOffset ? 0 : runs.size());
                runs.push_back({{}, afterMark});
            }
            append(runs.back().bytes, *bytes);
            lastWidth = bytes->size();
        } else {
            hasWords = true;
            if (std::exchange(isOpen, false)) {
                runs.back().endsLine = false;
            }
            afterMark = std::string_view(":<>").contains(word.back()) ||
                        (word.size() == 2 && std::string_view("TX RX Tx Rx tx rx ms").contains(word));
        }
        start = line.find_first_not_of(kBetween, end);
    }
    return runs;
}

/// The line without its first few words.
std::string_view without(std::string_view line, int words) {
    for (; words > 0; --words) {
        line.remove_prefix(std::min(line.find_first_of(kBetween, line.find_first_not_of(kBetween)), line.size()));
    }
    return line;
}

/// `line` has no time stamp and no comment.
HexLine readWords(std::string_view line) {
    HexLine read;
    bool hasWords = false;
    std::vector<Run> runs = runsIn(line, hasWords);
    const auto whole = std::ranges::find_if(runs, [](const Run& run) { return areWholeFrames(run.bytes); });
    if (whole != runs.end() && (whole->bytes.size() > 3 || whole + 1 == runs.end())) {
        read.bytes = std::move(whole->bytes);
    } else if (!runs.empty() && runs.back().followsMark && runs.back().endsLine) {
        read.bytes = std::move(runs.back().bytes);
    } else {
        read.isReadable = !hasWords;
    }
    return read;
}

/// Cuts the comment and a dump's characters off, and takes the time stamp out.
std::optional<Time> strip(std::string_view& line, bool mayStartWithNumber) {
    const bool isNumbered = mayStartWithNumber && line.starts_with('#') && digitsAt(line, 1) > 0;
    line = line.substr(0, std::min(line.find('#', isNumbered ? 1 : 0), line.find("//")));
    const auto time = takeTime(line);
    if (const std::size_t column = line.find("  |"); column != std::string_view::npos && line.ends_with('|')) {
        line = line.substr(0, column);
    }
    return time;
}

HexLogFacts readLines(std::string_view text, const std::function<HexLine(std::string_view)>& readLine,
                      const PacketSink& sink, const std::function<bool(double done)>& shouldContinue) {
    constexpr int kLinesPerLook = 4096;
    HexLogFacts facts{.isTimed = true};
    Bytes burst;
    Packet packet;
    Time days{};
    const auto finish = [&] {
        if (packet.bytes = burst; !burst.empty()) {
            split(packet, sink);
        }
        burst.clear();
    };
    const auto size = static_cast<double>(text.size());
    for (int number = 1;
         !text.empty() && (number % kLinesPerLook != 0 || shouldContinue(1 - static_cast<double>(text.size()) / size));
         ++number) {
        const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
        const HexLine line = readLine(text.substr(0, end));
        facts.hasLongLine = facts.hasLongLine || end > kLongestHexLine;
        text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));
        if (!line.isReadable) {
            facts.unreadable.push_back(number);
        }
        if (line.bytes.empty()) {
            continue;
        }
        // A line of checked frames is a fresh start, whatever was left open before it.
        if ((line.bytes.size() > 3 && areWholeFrames(line.bytes)) || unfinishedIn(burst) == 0) {
            finish();
            days += line.time && *line.time + days < packet.time - 12h ? 24h : 0h; // the clock has passed midnight
            if (line.time) {
                packet.time = *line.time + days;
            }
            facts.isTimed = facts.isTimed && line.time;
        }
        passWholeFrames(burst, packet, sink);
        ++facts.linesWithBytes;
        packet.line = number;
        append(burst, line.bytes);
    }
    finish();
    return facts;
}

/// How many words stand before the bytes of each line, such as its number or its length. Those may look like bytes
/// themselves, so the count is taken that leaves the most telegrams and the least garbage.
int leadingWordsIn(std::string_view text) {
    constexpr std::size_t kSample = 65'536;
    constexpr int kMostWords = 4;
    int best = 0;
    std::int64_t bestScore = 0;
    for (int words = 0; words <= kMostWords; ++words) {
        std::int64_t whole = 0;
        std::int64_t garbage = 0;
        const auto count = [&](const Packet& packet) {
            (areWholeFrames(packet.bytes) ? whole : garbage) += std::ssize(packet.bytes);
        };
        const auto readLine = [words](std::string_view line) {
            strip(line, words > 0);
            return readWords(without(line, words));
        };
        readLines(text.substr(0, kSample), readLine, count, [](double /*done*/) { return true; });
        if (const std::int64_t score = whole - garbage; words == 0 || score > std::max<std::int64_t>(bestScore, 0)) {
            best = words;
            bestScore = score;
        }
    }
    return best;
}

} // namespace

HexLine readHexLine(std::string_view line, int leadingWords) {
    if (line.size() > kLongestHexLine) {
        return {.isReadable = false};
    }
    const auto time = strip(line, leadingWords > 0);
    HexLine read = readWords(without(line, leadingWords));
    if (leadingWords > 0 && (read.bytes.empty() || !areWholeFrames(read.bytes))) {
        // This line may lack those words.
        if (HexLine all = readWords(line); all.bytes.empty() ? read.bytes.empty() : areWholeFrames(all.bytes)) {
            read = std::move(all);
        }
    }
    read.time = time;
    return read;
}

HexLogFacts readHexLog(std::string_view text, const PacketSink& sink,
                       const std::function<bool(double done)>& shouldContinue) {
    return readLines(
        text, [words = leadingWordsIn(text)](std::string_view line) { return readHexLine(line, words); }, sink,
        shouldContinue);
}

} // namespace bw::capture

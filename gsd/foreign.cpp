#include "gsd/foreign.h"

#include "gsd/parser.h"

namespace bw::gsd {
namespace {

struct Signature {
    std::string_view start;
    std::string_view within;
    std::string_view kind;
};

// The first signature that matches counts.
constexpr auto kSignatures = std::to_array<Signature>({
    {"<", "GSDML", "a GSDML file, which describes a PROFINET device"},
    {"<", "ISO15745Profile", "an XML device description such as GSDML, which is for PROFINET"},
    {"<", "EtherCATInfo", "an ESI file, which describes an EtherCAT device"},
    {"<", "IODevice", "an IODD file, which describes an IO-Link device"},
    {"<", "html", "a web page; download the file itself"},
    {"<", "", "an XML file"},
    {"", "[FileInfo]", "an EDS file, which describes a CANopen device"},
    {"", "[File]", "an EDS file, which describes an EtherNet/IP or DeviceNet device"},
    {"PK\3\4", "", "a ZIP archive; unpack it first"},
    {"%PDF", "", "a PDF document"},
    {"BM", std::string_view("\0", 1), "a bitmap"},
    {"SQLite format", "", "a database, perhaps a project"},
    {"{\\rtf", "", "a rich-text document; save it as plain text"},
    {"{", "", "JSON, perhaps project text"},
    {"", std::string_view("\0", 1), "a binary file"},
});

bool hasIdentNumber(Parser& parser) {
    const Statement* statement = parser.next();
    while (statement && !(statement->keyword && statement->keyword->key == Key::IdentNumber)) {
        statement = parser.next();
    }
    return statement != nullptr;
}

} // namespace

std::optional<std::string_view> foreignKind(std::string_view text) {
    constexpr std::size_t kHead = 8192;
    const std::size_t start = text.find_first_not_of(" \t\r\n");
    if (start == std::string_view::npos) {
        return "empty";
    }
    const std::string_view head = text.substr(start, kHead);
    // An archive or a project may hold a whole GSD file, marker and all.
    const bool container = head.starts_with("PK\3\4") || head.starts_with("SQLite format");
    if (Parser parser(text); !container && (parser.marker() || hasIdentNumber(parser))) {
        return std::nullopt;
    }
    for (const auto& [begin, within, kind] : kSignatures) {
        if (head.starts_with(begin) && head.contains(within)) {
            return kind;
        }
    }
    return "text with neither a #Profibus_DP line nor an Ident_Number";
}

} // namespace bw::gsd

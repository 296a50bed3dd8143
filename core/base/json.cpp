#include "core/base/json.h"

namespace bw::core {

Json toJson(const Findings& findings) {
    Json list = Json::array();
    for (const Finding& finding : findings) {
        Json entry{{"severity", nameOf(finding.severity)}, {"rule", finding.rule}, {"message", finding.fullText()}};
        for (const auto& [key, place] : {std::pair("station", finding.station), std::pair("slot", finding.slot),
                                         std::pair("cref", finding.cref), std::pair("index", finding.index),
                                         std::pair("line", finding.line), std::pair("column", finding.column)}) {
            if (place) {
                entry[key] = *place;
            }
        }
        if (finding.fixable) {
            entry["fixable"] = true;
        }
        if (!finding.telegrams.empty()) {
            entry["telegrams"] = finding.telegrams;
        }
        list.push_back(std::move(entry));
    }
    return list;
}

std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace bw::core

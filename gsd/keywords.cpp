#include "gsd/keywords.h"

#include <algorithm>
#include <unordered_map>

namespace bw::gsd {
namespace {

constexpr char fold(char letter) {
    if (letter == ' ') {
        return '_';
    }
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

struct FoldedHash {
    std::size_t operator()(std::string_view name) const {
        // The start, the end and the length tell nearly all keywords apart.
        constexpr std::size_t kEach = 3;
        std::size_t hash = name.size();
        for (std::size_t index = 0; index < std::min(kEach, name.size()); ++index) {
            hash = (hash * 33 + fold(name[index])) * 33 + fold(name[name.size() - 1 - index]);
        }
        return hash;
    }
};

struct FoldedEqual {
    bool operator()(std::string_view left, std::string_view right) const {
        return left == right || std::ranges::equal(left, right, {}, fold, fold);
    }
};

} // namespace

const Keyword* findKeyword(std::string_view name) {
    static const auto byName = [] {
        std::unordered_map<std::string_view, const Keyword*, FoldedHash, FoldedEqual> map;
        for (const Keyword& keyword : keywords()) {
            map.emplace(keyword.name, &keyword);
        }
        return map;
    }();
    const auto found = byName.find(name);
    return found == byName.end() ? nullptr : found->second;
}

} // namespace bw::gsd

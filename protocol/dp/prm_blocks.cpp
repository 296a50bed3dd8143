#include "protocol/dp/prm_blocks.h"

namespace bw::dp {

std::optional<std::vector<PrmBlock>> blocksIn(ByteView data, std::size_t first) {
    std::vector<PrmBlock> blocks;
    for (std::size_t offset = first; offset < data.size(); offset += blocks.back().bytes.size()) {
        const std::size_t length = data[offset] == PrmBlock::kJoker ? data.size() - offset : data[offset];
        if (length < PrmBlock::kHeader || length > data.size() - offset) {
            return std::nullopt;
        }
        blocks.push_back({offset, data.subspan(offset, length)});
    }
    return blocks;
}

} // namespace bw::dp

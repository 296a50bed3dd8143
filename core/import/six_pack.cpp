#include "core/import/six_pack.h"

#include <algorithm>
#include <array>
#include <vector>

namespace bw::core {
namespace {

/// The code tree, which moves a symbol towards its root as it is used.
class SymbolTree {
public:
    SymbolTree() {
        for (int node = kRoot; node < kNodes; ++node) {
            nodes_[node] = {node / 2, {2 * node, 2 * node + 1}};
        }
    }

    int take(auto nextBit) {
        int leaf = kRoot;
        while (leaf < kFirstLeaf) {
            leaf = nodes_[leaf].children.at(nextBit());
        }
        count(leaf);
        return leaf - kFirstLeaf;
    }

private:
    static constexpr int kRoot = 1;
    static constexpr int kFirstLeaf = 629;
    static constexpr int kNodes = 2 * kFirstLeaf;
    static constexpr int kMostWeight = 2000;

    struct Node {
        int parent = 0;
        std::array<int, 2> children{};
        int weight = 1;
    };

    /// Where its parent refers to `node`, or else to its sibling.
    int& linkTo(int node, bool sibling = false) {
        std::array<int, 2>& children = nodes_[nodes_[node].parent].children;
        return (children[0] == node) != sibling ? children[0] : children[1];
    }

    void count(int node) {
        ++nodes_[node].weight;
        if (nodes_[node].parent != kRoot) {
            sumUpFrom(node);
        }
        while (nodes_[node].parent != kRoot) {
            const int parent = nodes_[node].parent;
            if (const int uncle = linkTo(parent, true); nodes_[node].weight > nodes_[uncle].weight) {
                std::swap(linkTo(node), linkTo(uncle));
                std::swap(nodes_[node].parent, nodes_[uncle].parent);
                sumUpFrom(uncle);
            }
            node = parent;
        }
    }

    void sumUpFrom(int node) {
        while (node != kRoot) {
            node = nodes_[node].parent;
            nodes_[node].weight = nodes_[nodes_[node].children[0]].weight + nodes_[nodes_[node].children[1]].weight;
        }
        if (nodes_[kRoot].weight == kMostWeight) {
            std::ranges::for_each(nodes_, [](Node& each) { each.weight /= 2; });
        }
    }

    std::vector<Node> nodes_{kNodes};
};

} // namespace

std::optional<QByteArray> unpackSixPack(QByteArrayView packed, qsizetype limit) {
    constexpr int kEnd = 256;
    constexpr int kLengths = 62;
    constexpr std::array kRangeStarts{0, 16, 80, 336, 1360, 5456};
    qsizetype position = 0;
    const auto nextBit = [&] {
        const qsizetype at = position++;
        return at / 8 < packed.size() ? packed[at / 8] >> (7 - at % 8) & 1 : 0;
    };
    SymbolTree tree;
    QByteArray result;
    while (position / 8 <= packed.size() && result.size() <= limit) {
        const int symbol = tree.take(nextBit);
        if (symbol == kEnd) {
            return result;
        }
        if (symbol < kEnd) {
            result += static_cast<char>(symbol);
            continue;
        }
        const int range = (symbol - kEnd - 1) / kLengths;
        const int length = (symbol - kEnd - 1) % kLengths + 3;
        int distance = length + kRangeStarts.at(range);
        for (int bit = 0; bit < 4 + 2 * range; ++bit) {
            distance += nextBit() << bit;
        }
        if (distance > result.size()) {
            return std::nullopt;
        }
        result += result.mid(result.size() - distance, length);
    }
    return std::nullopt;
}

} // namespace bw::core

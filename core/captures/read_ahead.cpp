#include "core/captures/read_ahead.h"

#include <QScopeGuard>
#include <QSemaphore>

#include <future>

namespace bw::core {
namespace {

/// Packets on their way from one core to the other. That way is slow, so they are packed tightly, and each batch has
/// cache lines of its own.
class alignas(128) Batch {
public:
    bool isLast = false;

    bool isFull() const { return used_ + fdl::kMaxFrameLength > bytes_.size(); }

    void add(const capture::Packet& packet) {
        Head& head = heads_.emplace_back();
        head.time = packet.time;
        head.length = static_cast<std::uint32_t>(packet.bytes.size());
        head.followsHole = packet.followsHole;
        std::copy_n(packet.bytes.data(), packet.bytes.size(), bytes_.data() + used_);
        used_ += head.length;
    }

    void deliver(const capture::PacketSink& sink) const {
        ByteView rest = bytes_;
        for (const Head& head : heads_) {
            sink({.time = head.time, .bytes = rest.first(head.length), .followsHole = head.followsHole});
            rest = rest.subspan(head.length);
        }
    }

    void clear() {
        heads_.clear();
        used_ = 0;
    }

private:
    static constexpr std::size_t kBytes = std::size_t{1} << 17;

    struct Head {
        capture::Time time;
        std::uint32_t length;
        bool followsHole;
    };

    std::vector<Head> heads_;
    Bytes bytes_ = Bytes(kBytes);
    std::size_t used_ = 0;
};

} // namespace

void readAhead(const std::function<void(const capture::PacketSink&)>& read, const capture::PacketSink& sink) {
    constexpr int kBatches = 8;
    std::array<Batch, kBatches> batches;
    QSemaphore free(kBatches - 1);
    QSemaphore filled;

    auto reader = std::async(std::launch::async, [&] {
        std::size_t number = 0;
        Batch* batch = batches.data();
        const QScopeGuard end([&] {
            batch->isLast = true;
            filled.release();
        });
        read([&](const capture::Packet& packet) {
            batch->add(packet);
            if (batch->isFull()) {
                filled.release();
                free.acquire();
                batch = &batches.at(++number % kBatches);
                batch->clear();
            }
        });
    });
    // If `sink` throws, the reader must not wait for room while we wait for its end.
    const QScopeGuard unblock([&] { free.release(std::numeric_limits<int>::max() - kBatches); });

    for (std::size_t number = 0;; ++number) {
        filled.acquire();
        const Batch& batch = batches.at(number % kBatches);
        batch.deliver(sink);
        if (batch.isLast) {
            break;
        }
        free.release();
    }
    reader.get();
}

} // namespace bw::core

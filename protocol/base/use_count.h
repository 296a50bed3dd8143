#pragma once

#include <utility>

namespace bw {

/// Counts the procedures that are using something at present. It must outlive them, and is not for several threads.
class UseCount {
public:
    /// Counts as one use until it is destroyed, also where its coroutine is abandoned.
    class [[nodiscard]] Use {
    public:
        Use(Use&& other) noexcept : count_(std::exchange(other.count_, nullptr)) {}
        Use& operator=(Use&& other) noexcept {
            std::swap(count_, other.count_);
            return *this;
        }
        ~Use() {
            if (count_) {
                --*count_;
            }
        }

    private:
        friend UseCount;
        explicit Use(int& count) : count_(&count) { ++count; }

        int* count_;
    };

    UseCount() = default;
    UseCount(const UseCount&) = delete;
    UseCount& operator=(const UseCount&) = delete;
    ~UseCount() = default;

    Use use() { return Use(count_); }
    bool isUsed() const { return count_ > 0; }

private:
    int count_ = 0;
};

} // namespace bw

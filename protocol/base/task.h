#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <utility>

#ifndef Q_MOC_RUN // Qt's moc cannot parse this header of GCC 12.
#include <coroutine>
#include <variant>
#endif

namespace bw {

/// A value that a station will deliver later: the bridge from its state machine to a procedure.
/// Dropping it is safe; the value then goes nowhere.
template <class T = void>
class [[nodiscard]] Pending {
    using Value = std::conditional_t<std::is_void_v<T>, std::monostate, T>;
    struct Slot {
        std::optional<Value> value;
        std::coroutine_handle<> waiter;
    };

public:
    class Resolver {
    public:
        explicit Resolver(std::weak_ptr<Slot> slot) : slot_(std::move(slot)) {}

        /// Runs the waiting procedure up to its next wait before it returns.
        void operator()(Value value = {}) const {
            if (const auto slot = slot_.lock()) {
                slot->value = std::move(value);
                if (const auto waiter = std::exchange(slot->waiter, {})) {
                    waiter.resume();
                }
            }
        }

        /// Whether the Pending has been dropped.
        bool isOrphaned() const { return slot_.expired(); }

    private:
        std::weak_ptr<Slot> slot_;
    };

    Resolver resolver() const { return Resolver(slot_); }
    bool done() const { return slot_->value.has_value(); }
    T result() { return static_cast<T>(std::move(*slot_->value)); }

    bool await_ready() const { return done(); }
    void await_suspend(std::coroutine_handle<> waiter) { slot_->waiter = waiter; }
    T await_resume() { return result(); }

private:
    std::shared_ptr<Slot> slot_ = std::make_shared<Slot>();
};

/// Where a Task keeps what its coroutine has returned.
template <class T>
struct TaskResult {
    std::optional<T> value;

    void return_value(T result) { value.emplace(std::move(result)); }
    T take() { return std::move(*value); }
};

template <>
struct TaskResult<void> {
    void return_void() {}
    void take() {}
};

/// A procedure written top to bottom. It starts when it is called and runs, on the thread that drives the station,
/// whenever what it awaits arrives. Destroying the task abandons it where it stands.
///
/// GCC 12 destroys the members of a braced temporary twice if it is built inside a co_await expression (bug 99576):
/// give such values a name first. It also miscompiles a co_await in a branch of ?:, && or ||.
template <class T = void>
class [[nodiscard]] Task {
public:
    struct promise_type : TaskResult<T> {
        std::coroutine_handle<> waiter = std::noop_coroutine();

        struct ResumeWaiter : std::suspend_always {
            std::coroutine_handle<> await_suspend(std::coroutine_handle<promise_type> self) noexcept {
                return self.promise().waiter;
            }
        };

        Task get_return_object() { return Task(std::coroutine_handle<promise_type>::from_promise(*this)); }
        std::suspend_never initial_suspend() noexcept { return {}; }
        ResumeWaiter final_suspend() noexcept { return {}; }
        // Expected failures are values, so an exception here is a defect.
        [[noreturn]] void unhandled_exception() { std::terminate(); }
    };

    Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
    Task& operator=(Task&& other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Task() {
        if (handle_) {
            handle_.destroy();
        }
    }

    bool done() const { return handle_.done(); }
    T result() { return handle_.promise().take(); }

    bool await_ready() const { return done(); }
    void await_suspend(std::coroutine_handle<> waiter) { handle_.promise().waiter = waiter; }
    T await_resume() { return result(); }

private:
    explicit Task(std::coroutine_handle<promise_type> handle) : handle_(handle) {}

    std::coroutine_handle<promise_type> handle_;
};

} // namespace bw

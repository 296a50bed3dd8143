#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <utility>

#ifndef Q_MOC_RUN // it cannot read this header of GCC 12
#include <coroutine>
#endif

namespace bw {

/// A value that a station will deliver later: the bridge from its state machine to a procedure.
/// Dropping it is safe; the value then goes nowhere.
template <class T>
class [[nodiscard]] Pending {
    struct Slot {
        std::optional<T> value;
        std::coroutine_handle<> waiter;
    };

public:
    class Resolver {
    public:
        explicit Resolver(std::weak_ptr<Slot> slot) : slot_(std::move(slot)) {}

        /// Runs the waiting procedure up to its next wait before it returns.
        void operator()(T value) const {
            if (const auto slot = slot_.lock()) {
                slot->value = std::move(value);
                if (const auto waiter = std::exchange(slot->waiter, {})) {
                    waiter.resume();
                }
            }
        }

    private:
        std::weak_ptr<Slot> slot_;
    };

    Resolver resolver() const { return Resolver(slot_); }
    bool done() const { return slot_->value.has_value(); }
    T result() { return std::move(*slot_->value); }

    bool await_ready() const { return done(); }
    void await_suspend(std::coroutine_handle<> waiter) { slot_->waiter = waiter; }
    T await_resume() { return result(); }

private:
    std::shared_ptr<Slot> slot_ = std::make_shared<Slot>();
};

/// The result of a procedure that only does something.
struct Done {};

/// A procedure written top to bottom. It starts when it is called and runs, on the thread that drives the station,
/// whenever what it awaits arrives. Destroying the task abandons it where it stands.
///
/// GCC 12 destroys the members of a braced temporary twice if it is built inside a co_await expression (bug 99576):
/// give such values a name first. It also miscompiles a co_await in a branch of ?:, && or ||.
template <class T = Done>
class [[nodiscard]] Task {
public:
    struct promise_type {
        std::optional<T> value;
        std::coroutine_handle<> waiter = std::noop_coroutine();

        struct ResumeWaiter : std::suspend_always {
            std::coroutine_handle<> await_suspend(std::coroutine_handle<promise_type> self) noexcept {
                return self.promise().waiter;
            }
        };

        Task get_return_object() { return Task(std::coroutine_handle<promise_type>::from_promise(*this)); }
        std::suspend_never initial_suspend() noexcept { return {}; }
        ResumeWaiter final_suspend() noexcept { return {}; }
        void return_value(T result) { value.emplace(std::move(result)); }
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
    T result() { return std::move(*handle_.promise().value); }

    bool await_ready() const { return done(); }
    void await_suspend(std::coroutine_handle<> waiter) { handle_.promise().waiter = waiter; }
    T await_resume() { return result(); }

private:
    explicit Task(std::coroutine_handle<promise_type> handle) : handle_(handle) {}

    std::coroutine_handle<promise_type> handle_;
};

} // namespace bw

#pragma once

#include <expected>
#include <utility>

// Passing the error of a std::expected on to the caller:
//
//     BW_TRY(writeFile(path, content));
//     BW_TRY_VALUE(const QByteArray content, readFile(path));
//
// Coroutines use the BW_CO_ forms. These are statements, as MSVC has no statement expressions.

#define BW_TRY(...) BW_TRY_ONLY(return, BW_TRY_NAME(__COUNTER__), __VA_ARGS__)
#define BW_CO_TRY(...) BW_TRY_ONLY(co_return, BW_TRY_NAME(__COUNTER__), __VA_ARGS__)
#define BW_TRY_VALUE(target, ...) BW_TRY_INTO(return, BW_TRY_NAME(__COUNTER__), target, __VA_ARGS__)
#define BW_CO_TRY_VALUE(target, ...) BW_TRY_INTO(co_return, BW_TRY_NAME(__COUNTER__), target, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are keywords and declarations
#define BW_TRY_ONLY(leave, name, ...)                                                                                  \
    do {                                                                                                               \
        BW_TRY_KEEP(leave, name, __VA_ARGS__);                                                                         \
    } while (false)
#define BW_TRY_INTO(leave, name, target, ...)                                                                          \
    BW_TRY_KEEP(leave, name, __VA_ARGS__);                                                                             \
    target = *std::move(name)
#define BW_TRY_KEEP(leave, name, ...)                                                                                  \
    auto name = __VA_ARGS__;                                                                                           \
    if (!name)                                                                                                         \
    leave std::unexpected(std::move(name).error())
#define BW_TRY_NAME(number) BW_TRY_JOIN(tried, number)
#define BW_TRY_JOIN(first, second) first##second
// NOLINTEND(bugprone-macro-parentheses)

#pragma once

#include "core/base/text.h"

#include <QRegularExpression>
#include <QTest>

/// What every test file needs. A file holds one test class, which CTest runs by the file's name.
namespace bw::test {

bool registerTest(const char* file, std::unique_ptr<QObject> (*make)());

/// Notes that a test is being skipped, which makes the file end with kSkipped unless another fails.
void noteSkip();
/// The exit code that CTest shows as skipped.
constexpr int kSkipped = 77;
/// Runs the class that the first argument names, and hands the other arguments to QtTest.
int runRegisteredTest(QStringList arguments);

/// False for an empty `part`, which would prove nothing.
bool contains(const QString& text, const QString& part);
inline bool contains(const QString& text, const QRegularExpression& pattern) {
    return text.contains(pattern);
}

inline bool isWindows() {
    return QSysInfo::kernelType() == "winnt";
}

Bytes bytes(std::string_view hex);
inline QString hex(ByteView bytes) {
    return core::toText(bytes);
}

/// Vendor files and real captures may not be redistributed, and lie in ../shared. Empty where that is absent.
QString sharedPath(const QString& name);
QString samplePath(const QString& name);

QByteArray readAll(const QString& path);
/// Returns the path.
QString writeAll(const QString& path, const QByteArray& content);

} // namespace bw::test

#define BW_TEST(Class)                                                                                                 \
    namespace {                                                                                                        \
    const bool kRegistered =                                                                                           \
        bw::test::registerTest(__FILE__, []() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); });      \
    }

#define BW_NEEDS_SHARED()                                                                                              \
    if (bw::test::sharedPath({}).isEmpty()) {                                                                          \
        bw::test::noteSkip();                                                                                          \
        QSKIP("../shared, with the vendor files and captures, is absent");                                             \
    }

#define BW_SKIP_ON_WINDOWS(reason)                                                                                     \
    if (bw::test::isWindows()) {                                                                                       \
        bw::test::noteSkip();                                                                                          \
        QSKIP(reason);                                                                                                 \
    }

#define BW_CONTAINS(text, part) QVERIFY2(bw::test::contains(text, part), qPrintable(text))

/// For a core::Result.
#define BW_SUCCEEDS(result)                                                                                            \
    do {                                                                                                               \
        const auto& judged = (result);                                                                                 \
        QVERIFY2(judged.has_value(), judged ? "" : qPrintable(judged.error().message));                                \
    } while (false)

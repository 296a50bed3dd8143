#include "tests/support/soak.h"

namespace bw::test::soak_test {

class SoakTest : public QObject {
    Q_OBJECT

private slots:
    /// BUSWRIGHT_SOAK_MINUTES makes it longer, and BUSWRIGHT_SOAK_SEED another.
    void nothingGoesAstrayUnderFaultsAndAllComesBack() {
        using namespace std::chrono_literals;
        const int rounds = std::max(1, qEnvironmentVariableIntValue("BUSWRIGHT_SOAK_MINUTES") * 2);
        Soak soak(qEnvironmentVariableIntValue("BUSWRIGHT_SOAK_SEED"));
        QVERIFY(soak.recover());
        for (int round = 0; round < rounds; ++round) {
            soak.suffer(30s);
            const bool isBack = soak.recover();
            QCOMPARE(soak.violations.join('\n'), "");
            QVERIFY2(isBack, qPrintable(core::compose("round %1", round)));
        }
        for (const auto& [what, count] : soak.counts) {
            qInfo("%s", qPrintable(core::compose("%1: %2", what, count)));
            QVERIFY2(count > 0, qPrintable(what));
        }
    }
};

BW_TEST(SoakTest)

} // namespace bw::test::soak_test

#include "soak_test.moc"

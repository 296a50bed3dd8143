#include "tests/fuzz/targets.h"
#include "tests/support/testing.h"

#include <random>

namespace bw::test::fuzz_test {

class FuzzTest : public QObject {
    Q_OBJECT

private slots:
    void eachTargetUnderstandsItsSeedsAndSurvivesTheirMutations() {
        std::mt19937 random(9);
        for (const fuzz::Target& target : fuzz::targets()) {
            for (const Bytes& seed : target.seeds()) {
                QVERIFY2(target.run(seed), target.name);
                for (int turn = 0; turn < 50; ++turn) {
                    Bytes input = seed;
                    input[random() % input.size()] = random();
                    input.resize(turn % 4 == 0 ? random() % input.size() : input.size());
                    target.run(input);
                }
            }
        }
    }
};

BW_TEST(FuzzTest)

} // namespace bw::test::fuzz_test

#include "fuzz_test.moc"

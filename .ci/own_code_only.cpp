// A plugin for clang-tidy 19, which otherwise runs every check over all of Qt and the standard library, only to drop
// what it finds there. That is most of its time.
#include <clang-tidy/ClangTidyCheck.h>
#include <clang-tidy/ClangTidyModule.h>
#include <clang-tidy/ClangTidyModuleRegistry.h>

namespace {

using clang::ast_matchers::MatchFinder;

class OwnCodeOnly final : public clang::tidy::ClangTidyCheck {
public:
    using ClangTidyCheck::ClangTidyCheck;

    /// The translation unit is matched before anything in it is visited.
    void registerMatchers(MatchFinder* finder) override {
        finder->addMatcher(clang::ast_matchers::translationUnitDecl(), this);
    }

    void check(const MatchFinder::MatchResult& result) override {
        std::vector<clang::Decl*> ours;
        for (clang::Decl* declaration : result.Context->getTranslationUnitDecl()->noload_decls()) {
            const clang::SourceLocation place = result.SourceManager->getExpansionLoc(declaration->getLocation());
            if (place.isValid() && !result.SourceManager->isInSystemHeader(place)) {
                ours.push_back(declaration);
            }
        }
        result.Context->setTraversalScope(ours);
    }
};

class Module final : public clang::tidy::ClangTidyModule {
public:
    void addCheckFactories(clang::tidy::ClangTidyCheckFactories& factories) override {
        factories.registerCheck<OwnCodeOnly>("misc-own-code-only");
    }
};

const clang::tidy::ClangTidyModuleRegistry::Add<Module> kRegistration("buswright", "Skips system headers.");

} // namespace

#pragma once

#include "core/import/foreign_plant.h"

#include <QObject>

#include <functional>

namespace bw::ui {

class Document;

/// Brings in other tools' projects and symbol tables, and writes for pyprofibus. The disk is used on another thread.
class ForeignFiles : public QObject {
    Q_OBJECT

public:
    using Receiver = std::function<void(const core::LoadedProject&)>;

    ForeignFiles(Document& document, QWidget* window);

    static bool isSymbolTable(const QString& path);

    /// Asks for the master system and the code page, where those are open.
    void importProject(const QString& path, const Receiver& receiver);
    void chooseSymbols();
    void importSymbols(const QString& path);
    void exportForPyprofibus();

signals:
    void failed(const QString& message);
    /// What came over and what did not. The last finding sums it up.
    void summedUp(const bw::core::Findings& findings);

private:
    /// Asks only if `options` is empty.
    void read(const QString& path, const std::optional<core::ImportOptions>& options, const Receiver& receiver);
    void ask(const QString& path, const core::ForeignSource& source, const Receiver& receiver);

    Document& document_;
    QWidget* window_;
};

} // namespace bw::ui

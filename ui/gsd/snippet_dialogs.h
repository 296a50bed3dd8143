#pragma once

#include <QWidget>

#include <functional>

namespace bw::ui {

/// Gets lines to put into the text of a GSD file.
using SnippetReceiver = std::function<void(const QString&)>;

// These show the text as the user fills the form in. `text` is the file as it is so far.
void draftModule(QWidget* parent, const QString& text, const SnippetReceiver& insert);
void draftParameter(QWidget* parent, const QString& text, const SnippetReceiver& insert);

} // namespace bw::ui

#pragma once

#include <QWidget>

namespace bw::ui {

class Job;

/// Shows a job's progress with a button to stop it, and how it went.
class JobBar : public QWidget {
    Q_OBJECT

public:
    explicit JobBar(Job& job);
};

} // namespace bw::ui

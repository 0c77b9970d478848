#include "platform/line_editor.hpp"

#include <histedit.h>

#include <cerrno>
#include <clocale>
#include <cstdio>
#include <utility>

#include "platform/files.hpp"
#include "platform/signals.hpp"

namespace polysetl::platform {
namespace {

class LibeditEditor final : public LineEditor {
 public:
  LibeditEditor(std::string history_file, Completer completer)
      : history_file_(std::move(history_file)), completer_(std::move(completer)) {
    constexpr int kHistorySize = 1000;
    HistEvent event;
    history(history_, &event, H_SETSIZE, kHistorySize);
    history(history_, &event, H_SETUNIQUE, 1);
    history(history_, &event, H_LOAD, history_file_.c_str());
    el_set(editor_, EL_EDITOR, "emacs");
    el_set(editor_, EL_CLIENTDATA, this);
    el_set(editor_, EL_PROMPT, current_prompt);
    el_set(editor_, EL_HIST, history, history_);
    el_set(editor_, EL_SIGNAL, 1);
    // While a line is edited, Ctrl-C is a key. As a signal, it would be lost between two reads.
    el_set(editor_, EL_SETTY, "-d", "-intr", nullptr);
    // The narrow form of this call leaks its strings.
    el_wset(editor_, EL_ADDFN, L"cancel", L"Drop the entry", cancel);
    el_set(editor_, EL_BIND, "^C", "cancel", nullptr);
    el_wset(editor_, EL_ADDFN, L"complete", L"Complete the word", on_tab);
    el_set(editor_, EL_BIND, "^I", "complete", nullptr);
  }

  ~LibeditEditor() override {
    HistEvent event;
    history(history_, &event, H_SAVE, history_file_.c_str());
    el_end(editor_);
    history_end(history_);
  }

  Result read(std::string prompt, std::string& line) override {
    prompt_ = std::move(prompt);
    // Left to itself, libedit shows the prompt first, and a Ctrl-C just after that would be lost.
    el_set(editor_, EL_PREP_TERM, 1);
    int length = 0;
    const char* text = el_gets(editor_, &length);
    if (text == nullptr) {
      const bool was_interrupted = length < 0 && errno == EINTR;
      return std::exchange(is_cancelled_, false) || was_interrupted ? Result::Cancelled
                                                                    : Result::End;
    }
    line = text;
    line.erase(line.find_last_not_of("\r\n") + 1);
    return Result::Line;
  }

  void remember(const std::string& entry) override {
    HistEvent event;
    history(history_, &event, H_ENTER, entry.c_str());
  }

 private:
  static LibeditEditor& owner_of(EditLine* editor) {
    LibeditEditor* owner = nullptr;
    el_get(editor, EL_CLIENTDATA, &owner);
    return *owner;
  }

  static char* current_prompt(EditLine* editor) { return owner_of(editor).prompt_.data(); }

  static unsigned char cancel(EditLine* editor, int /*key*/) {
    owner_of(editor).is_cancelled_ = true;
    return CC_EOF;
  }

  static unsigned char on_tab(EditLine* editor, int /*key*/) {
    // No exception may pass through libedit, which is written in C.
    try {
      return owner_of(editor).complete();
    } catch (const std::exception&) {
      return CC_ERROR;
    }
  }

  /// Yields one of libedit's codes for how to redraw the line.
  unsigned char complete() {
    // Pasted text arrives all at once, so more of it is waiting when one of its tabs is read.
    const bool is_pasted = wait_until_ready(kStandardInput, Direction::Reading, {});
    const LineInfo* line = el_line(editor_);
    const Completion completion =
        is_pasted ? Completion{.insertion = "\t"} : completer_({line->buffer, line->cursor});
    if (!completion.insertion.empty()) {
      el_deletestr(editor_, static_cast<int>(completion.replaced));
      el_insertstr(editor_, completion.insertion.c_str());
      return CC_REFRESH;
    }
    if (completion.choices.empty()) {
      return CC_ERROR;
    }
    std::fputs(('\n' + completion.choices).c_str(), stdout);
    return CC_REDISPLAY;
  }

  /// Between two lines Ctrl-C is still a signal, which must not end the process.
  SignalTrap interruption_{Signal::Interrupt, [](Signal /*signal*/) {}};
  std::string history_file_;
  Completer completer_;
  History* history_ = history_init();
  EditLine* editor_ = el_init("polysetl", stdin, stdout, stderr);
  std::string prompt_;
  bool is_cancelled_ = false;
};

}  // namespace

std::unique_ptr<LineEditor> LineEditor::open(const std::string& history_file,
                                             const Completer& completer) {
  if (!is_terminal(kStandardInput) || !is_terminal(kStandardOutput)) {
    return nullptr;
  }
  // Sources are UTF-8 in any locale, and libedit drops what the locale cannot spell.
  std::setlocale(LC_CTYPE, "C.UTF-8");
  return std::make_unique<LibeditEditor>(history_file, completer);
}

}  // namespace polysetl::platform

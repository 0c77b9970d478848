#include "cli/repl/line_editor.hpp"

#include <histedit.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <utility>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "services/help/layout.hpp"

namespace polysetl::cli {
namespace {

constexpr int kHistorySize = 1000;

/// Pasted text arrives all at once, so more of it is already waiting when one of its keys is read.
bool is_pasting() {
  pollfd input = {.fd = STDIN_FILENO, .events = POLLIN, .revents = 0};
  return poll(&input, 1, 0) > 0;
}

}  // namespace

LineEditor::LineEditor(Input& fallback, Completer completer)
    : fallback_(fallback), completer_(std::move(completer)) {
  if (isatty(STDIN_FILENO) == 0 || isatty(STDOUT_FILENO) == 0) {
    return;
  }
  // Sources are UTF-8 in any locale, and libedit drops what the locale cannot spell.
  std::setlocale(LC_CTYPE, "C.UTF-8");
  HistEvent event;
  history_ = history_init();
  history(history_, &event, H_SETSIZE, kHistorySize);
  history(history_, &event, H_SETUNIQUE, 1);
  if (const char* home = std::getenv("HOME")) {
    history_file_ = std::string(home) + "/.polysetl_history";
    history(history_, &event, H_LOAD, history_file_.c_str());
  }
  editor_ = el_init("polysetl", stdin, stdout, stderr);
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

LineEditor::~LineEditor() {
  if (is_terminal()) {
    HistEvent event;
    history(history_, &event, H_SAVE, history_file_.c_str());
    el_end(editor_);
    history_end(history_);
  }
}

LineEditor& LineEditor::owner_of(editline* editor) {
  LineEditor* owner = nullptr;
  el_get(editor, EL_CLIENTDATA, &owner);
  return *owner;
}

char* LineEditor::current_prompt(editline* editor) {
  return owner_of(editor).prompt_.data();
}

unsigned char LineEditor::cancel(editline* editor, int /*key*/) {
  owner_of(editor).is_cancelled_ = true;
  return CC_EOF;
}

unsigned char LineEditor::on_tab(editline* editor, int /*key*/) {
  // No exception may pass through libedit, which is written in C.
  try {
    return owner_of(editor).complete();
  } catch (const std::exception&) {
    return CC_ERROR;
  }
}

unsigned char LineEditor::complete() {
  const LineInfo* line = el_line(editor_);
  const std::string before(line->buffer, line->cursor);
  // A tab that indents a line, or is part of pasted text, stays a tab.
  if (trim(std::string_view(before).substr(before.rfind('\n') + 1)).empty() || is_pasting()) {
    el_insertstr(editor_, "\t");
    return CC_REFRESH;
  }
  const prompt::Completions found = completer_(before);
  if (found.words.empty()) {
    return CC_ERROR;
  }
  const std::string_view typed = std::string_view(before).substr(found.start);
  const std::string shared = found.shared_start();
  if (shared.size() > typed.size() || found.words.size() == 1) {
    const auto characters = std::ranges::count_if(typed, std::not_fn(utf8::is_continuation));
    el_deletestr(editor_, static_cast<int>(characters));
    el_insertstr(editor_, shared.c_str());
    return CC_REFRESH;
  }
  std::fputs(('\n' + help::filled(join(found.words, " "), "  ")).c_str(), stdout);
  return CC_REDISPLAY;
}

LineEditor::Result LineEditor::read(std::string prompt, std::string& line) {
  if (!is_terminal()) {
    return fallback_.read_line(line) ? Result::Line : Result::End;
  }
  // Between lines it is still a signal, which must not end the process.
  struct sigaction action = {};
  action.sa_handler = [](int /*signal*/) {};
  sigaction(SIGINT, &action, nullptr);
  prompt_ = std::move(prompt);
  // Left to itself, libedit shows the prompt first, and a Ctrl-C just after that would be lost.
  el_set(editor_, EL_PREP_TERM, 1);
  int length = 0;
  const char* text = el_gets(editor_, &length);
  if (text == nullptr) {
    return std::exchange(is_cancelled_, false) || (length < 0 && errno == EINTR) ? Result::Cancelled
                                                                                 : Result::End;
  }
  line = text;
  line.erase(line.find_last_not_of("\r\n") + 1);
  return Result::Line;
}

void LineEditor::remember(std::string_view entry) {
  if (HistEvent event; is_terminal() && !trim(entry).empty()) {
    history(history_, &event, H_ENTER, std::string(trim(entry)).c_str());
  }
}

}  // namespace polysetl::cli

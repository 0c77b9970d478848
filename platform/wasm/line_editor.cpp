#include "platform/line_editor.hpp"

#include <cstdlib>
#include <utility>

#include "platform/files.hpp"
#include "platform/wasm/host.hpp"

namespace polysetl::platform {
namespace {

std::string edited_text() {
  const std::unique_ptr<char, void (*)(void*)> text(host_edited_text(), std::free);
  return text.get();
}

/// The host edits the line, and hands it back for a moment whenever Tab is pressed.
class HostLineEditor final : public LineEditor {
 public:
  explicit HostLineEditor(Completer completer) : completer_(std::move(completer)) {}

  Result read(std::string prompt, std::string& line) override {
    auto edit = static_cast<Edit>(host_edit_line(prompt.c_str()));
    while (edit == Edit::Complete) {
      const Completion found = completer_(edited_text());
      edit = static_cast<Edit>(
          host_complete_line(found.replaced, found.insertion.c_str(), found.choices.c_str()));
    }
    if (edit != Edit::Line) {
      return edit == Edit::Cancelled ? Result::Cancelled : Result::End;
    }
    line = edited_text();
    return Result::Line;
  }

  void remember(const std::string& entry) override { host_remember_entry(entry.c_str()); }

 private:
  Completer completer_;
};

}  // namespace

/// The history's file is in libedit's own format, so here a history lasts for one session.
std::unique_ptr<LineEditor> LineEditor::open(const std::string& /*history_file*/,
                                             const Completer& completer) {
  if (!is_terminal(kStandardInput) || !is_terminal(kStandardOutput)) {
    return nullptr;
  }
  return std::make_unique<HostLineEditor>(completer);
}

}  // namespace polysetl::platform

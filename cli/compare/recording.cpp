#include "cli/compare/recording.hpp"

#include <fmt/core.h>

#include <map>

#include "core/source/text.hpp"

namespace polysetl::cli {
namespace {

constexpr std::size_t kMostRecordedLines = 1'000'000;
constexpr std::size_t kMostRecordedBytes = std::size_t{64} << 20;

/// Keeps each line, with the statement that finished it.
class LineRecorder final : public Output {
 public:
  explicit LineRecorder(Recording& recording) : recording_(recording) {}

  void follow(const Machine& machine) { machine_ = &machine; }

  void write(std::string_view text) override {
    bytes_ += text.size();
    while (!text.empty()) {
      if (bytes_ > kMostRecordedBytes || recording_.lines.size() > kMostRecordedLines) {
        throw Fault(Fault::Cause::Limit,
                    fmt::format("a comparison keeps at most {} lines or {} MB of output",
                                kMostRecordedLines, kMostRecordedBytes >> 20));
      }
      if (!is_line_open_) {
        recording_.lines.emplace_back();
      }
      const std::size_t end = text.find('\n');
      is_line_open_ = end == std::string_view::npos;
      recording_.lines.back().text += text.substr(0, end);
      recording_.lines.back().origin = current_origin();
      text.remove_prefix(is_line_open_ ? text.size() : end + 1);
    }
  }

 private:
  std::size_t current_origin() {
    const Span span = machine_->current_span();
    const auto [entry, is_new] =
        known_.try_emplace({span.source, span.begin}, recording_.origins.size());
    if (is_new) {
      Origin& origin = recording_.origins.emplace_back();
      if (span.source != nullptr) {
        const std::uint32_t line = span.source->line_number(span.begin);
        origin = {span.source->name(), line, std::string(trim(span.source->line(line)))};
      }
    }
    return entry->second;
  }

  Recording& recording_;
  const Machine* machine_ = nullptr;
  std::map<std::pair<const Source*, std::uint32_t>, std::size_t> known_;
  std::size_t bytes_ = 0;
  bool is_line_open_ = false;
};

}  // namespace

Recording record(const Source& source, const RunOptions& options, Input input) {
  Recording recording;
  LineRecorder recorder(recording);
  input.choose_encoding(options.settings.host.encoding());
  Execution execution(options, input, recorder);
  recorder.follow(execution.interpreter().machine());
  Outcome outcome{kBadInput, execution.load({source})};
  if (execution.can_run()) {
    outcome = execution.run();
  }
  recording.status = outcome.status;
  for (const Diagnostic& error : outcome.errors) {
    if (error.severity == Severity::Error) {
      recording.error = recording.error.empty() ? error.message : recording.error;
      recording.report += render(error);
    }
  }
  recording.has_timed_out = recording.error == describe(Interruption::TimeLimit);
  return recording;
}

}  // namespace polysetl::cli

#include "services/report/recording.hpp"

#include <fmt/core.h>

#include <map>

#include "core/source/text.hpp"

namespace polysetl::report {
namespace {

constexpr std::size_t kMostRecordedLines = 1'000'000;
constexpr std::size_t kMostRecordedBytes = std::size_t{64} << 20;

/// Keeps each line, with the statement that finished it.
class LineRecorder final : public Output {
 public:
  explicit LineRecorder(Recording& recording) : recording_(recording) {}

  void follow(const Machine& machine) { machine_ = &machine; }
  [[nodiscard]] bool has_overflowed() const { return has_overflowed_; }

  void write(std::string_view text) override {
    bytes_ += text.size();
    while (!text.empty()) {
      if (bytes_ > kMostRecordedBytes || recording_.lines.size() > kMostRecordedLines) {
        has_overflowed_ = true;
        throw Fault(Fault::Cause::Limit,
                    fmt::format("too much output: at most {} lines or {} MB can be compared",
                                kMostRecordedLines, kMostRecordedBytes >> 20));
      }
      if (!recording_.is_last_line_open) {
        recording_.lines.emplace_back();
      }
      const std::size_t end = text.find('\n');
      recording_.is_last_line_open = end == std::string_view::npos;
      recording_.lines.back().text += text.substr(0, end);
      recording_.lines.back().origin = current_origin();
      text.remove_prefix(recording_.is_last_line_open ? text.size() : end + 1);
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
  bool has_overflowed_ = false;
};

void note_outcome(Recording& recording, const driver::Outcome& outcome) {
  recording.status = outcome.status;
  recording.ending = outcome.ending;
  for (const Diagnostic& error : outcome.errors) {
    if (error.severity == Severity::Error) {
      recording.error = recording.error.empty() ? error.message : recording.error;
      recording.report += render(error);
    }
  }
}

}  // namespace

Recording Recording::of_failure(driver::ExitStatus status, driver::Ending ending,
                                const std::string& message) {
  Recording recording;
  note_outcome(recording, {status, {{Severity::Error, {}, message}}, ending});
  return recording;
}

void record_and_report(std::vector<Source> sources, const driver::RunOptions& options, Input input,
                       const std::function<void(Recording)>& report) {
  Recording recording;
  LineRecorder recorder(recording);
  input.choose_encoding(options.settings.host.encoding());
  driver::Execution execution(options, input, recorder);
  recorder.follow(execution.interpreter().machine());
  const auto conclude = [&](const driver::Outcome& outcome) {
    note_outcome(recording, outcome);
    if (recorder.has_overflowed()) {
      recording.ending = driver::Ending::TooMuchOutput;
    }
    report(std::move(recording));
  };
  std::vector<Diagnostic> found = execution.load(std::move(sources));
  if (!execution.can_run()) {
    return conclude(execution.failure(driver::kBadInput, std::move(found)));
  }
  recording.dialect = execution.dialect().name();
  recording.syntax = ValueSyntax::of(execution.output_style());
  conclude(execution.run(conclude));
}

Recording record(const Source& source, const driver::RunOptions& options, Input input) {
  Recording result;
  record_and_report({source}, options, std::move(input),
                    [&](Recording recording) { result = std::move(recording); });
  return result;
}

}  // namespace polysetl::report

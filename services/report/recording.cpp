#include "services/report/recording.hpp"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "core/source/text.hpp"

namespace polysetl::report {
namespace {

constexpr std::size_t kMostRecordedLines = 1'000'000;
constexpr std::size_t kMostRecordedBytes = std::size_t{64} << 20;

/// Keeps each line, with the statement that finished it.
class LineRecorder final : public Output {
 public:
  LineRecorder(Recording& recording, const Input& input) : recording_(recording), input_(input) {}

  void follow(const Machine& machine) { machine_ = &machine; }
  [[nodiscard]] bool has_overflowed() const { return has_overflowed_; }

  void write(std::string_view text) override {
    note_reading();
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
  /// If input has been read since the last write, what came before may have been a prompt for it.
  void note_reading() {
    if (input_.consumed() <= bytes_read_) {
      return;
    }
    if (std::exchange(bytes_read_, input_.consumed()) == 0) {
      recording_.lines_before_reading =
          recording_.lines.size() - (recording_.is_last_line_open ? 1 : 0);
    }
    if (recording_.is_last_line_open) {
      recording_.lines.back().prompt_length = recording_.lines.back().text.size();
    }
  }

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
  const Input& input_;
  std::size_t bytes_read_ = 0;
  const Machine* machine_ = nullptr;
  std::map<std::pair<const Source*, std::uint32_t>, std::size_t> known_;
  std::size_t bytes_ = 0;
  bool has_overflowed_ = false;
};

void note_diagnostics(Recording& recording, const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::Warning) {
      recording.warnings.push_back(render(diagnostic));
    } else {
      recording.error = recording.error.empty() ? diagnostic.message : recording.error;
      recording.report += render(diagnostic);
    }
  }
}

}  // namespace

Recording Recording::of_failure(driver::ExitStatus status, driver::Ending ending,
                                const std::string& message) {
  Recording recording;
  recording.status = status;
  recording.ending = ending;
  note_diagnostics(recording, {{Severity::Error, {}, message}});
  return recording;
}

Recording record(std::vector<Source> sources, const driver::RunOptions& options, Input input,
                 const LastWords& last_words) {
  const Loading whole = [&](driver::Execution& execution) {
    return execution.load(std::move(sources));
  };
  return record_parts({whole}, options, std::move(input), last_words);
}

Recording record_parts(const std::vector<Loading>& parts, const driver::RunOptions& options,
                       Input input, const LastWords& last_words) {
  Recording recording;
  LineRecorder recorder(recording, input);
  input.choose_encoding(options.settings.host.encoding());
  driver::Execution execution(options, input, recorder);
  recorder.follow(execution.interpreter().machine());
  const auto conclude = [&](const driver::Outcome& outcome) {
    recording.status = outcome.status;
    recording.ending = recorder.has_overflowed() ? driver::Ending::TooMuchOutput : outcome.ending;
    note_diagnostics(recording, outcome.errors);
    if (last_words) {
      last_words(std::move(recording));
    }
  };
  driver::Outcome outcome;
  for (auto part = parts.begin(); part != parts.end() && outcome.status == driver::kSuccess;
       ++part) {
    note_diagnostics(recording, (*part)(execution));
    if (!execution.files().empty()) {
      recording.dialect = execution.dialect().name();
    }
    if (execution.can_run()) {
      recording.syntax = ValueSyntax::of(execution.output_style());
    }
    outcome = last_words ? execution.run(conclude) : execution.run();
  }
  conclude(outcome);
  return recording;
}

}  // namespace polysetl::report

#include "dialects/setl/runtime/streams.hpp"

#include <fmt/core.h>

#include <array>
#include <cassert>

#include "core/source/text.hpp"
#include "core/value/compare.hpp"

namespace polysetl::setl {
namespace {

std::optional<int> standard_stream_named(std::string_view name, Streams::Use use) {
  if (name.empty() || name == "-") {
    return use == Streams::Use::Write ? kStandardOutput : kStandardInput;
  }
  const std::string alias = lower_case(name);
  if (alias == "stdin" || alias == "input") {
    return kStandardInput;
  }
  if (alias == "stdout" || alias == "output") {
    return kStandardOutput;
  }
  return alias == "stderr" || alias == "error" ? std::optional(kStandardError) : std::nullopt;
}

Fault not_open(const Value& designator) {
  return wrong_value(designator.is_undefined()
                         ? "the stream is om; open yields that when it cannot open a file"
                         : "this is not an open stream",
                     {{"stream", designator}});
}

}  // namespace

Streams::Streams(Interpreter& interpreter, const Host& host)
    : interpreter_(interpreter),
      host_(host),
      pages_(interpreter),
      error_output_(host, kStandardError, "standard error") {
  for (const int number : {kStandardInput, kStandardOutput, kStandardError}) {
    add(Value::small(number), nullptr);
  }
}

Stream* Streams::open(const Value& name, platform::OpenMode mode) {
  std::unique_ptr<common::File> file = common::File::open(host_, name.as_string(), mode);
  return file != nullptr ? &add(name, std::move(file)) : nullptr;
}

Stream& Streams::open_command(const std::string& line, platform::Direction direction,
                              std::optional<std::string_view> input) {
  auto command = std::make_unique<platform::PipedCommand>(line, direction, input);
  platform::Descriptor pipe = command->pipe();
  if (!pipe.is_open()) {
    throw Fault(fmt::format("cannot run a command: {}", platform::last_error()));
  }
  const auto mode = direction == platform::Direction::Reading ? platform::kRead : platform::kAppend;
  Stream& stream = add(Value::string(line),
                       std::make_unique<common::File>(host_, std::move(pipe), "a pipe", mode));
  stream.command = std::move(command);
  return stream;
}

Stream& Streams::add(const Value& name, std::unique_ptr<common::File> file) {
  std::uint64_t number = 0;
  while (streams_.contains(number)) {
    ++number;
  }
  assert(file != nullptr || number <= kStandardError);
  return streams_[number] = {.number = number, .name = name, .file = std::move(file)};
}

void Streams::close(Stream& stream) {
  // It leaves the table first, so that it is closed even if its last output cannot be written.
  auto entry = streams_.extract(stream.number);
  assert(!entry.empty());
  Stream& closed = entry.mapped();
  if (closed.mode().writes()) {
    output_of(closed).flush();
  }
  closed.file.reset();
  if (closed.command != nullptr) {
    command_status = closed.command->wait();
  }
}

Stream* Streams::find(const Value& designator, Use use) {
  std::optional<std::uint64_t> number;
  if (designator.is_small()) {
    number = designator.as_small();
  } else if (designator.is_string()) {
    for (auto& [its_number, stream] : streams_) {
      if (equal(stream.name, designator)) {
        return &stream;
      }
    }
    number = standard_stream_named(designator.as_string(), use);
  }
  const auto found = number ? streams_.find(*number) : streams_.end();
  return found != streams_.end() ? &found->second : nullptr;
}

Stream& Streams::get(const Value& designator) {
  Stream* const stream = find(designator);
  if (stream == nullptr) {
    throw not_open(designator);
  }
  return *stream;
}

Stream* Streams::try_to_use(const Value& designator, Use use) {
  if (Stream* const stream = find(designator, use)) {
    if (use == Use::Seek ? stream->file == nullptr
                         : !(use == Use::Read ? stream->mode().reads() : stream->mode().writes())) {
      constexpr std::array kActions = {"reading", "writing", "direct access"};
      throw wrong_value(
          fmt::format("this stream is not open for {}", kActions[static_cast<std::size_t>(use)]),
          {{"stream", stream->name}});
    }
    return stream;
  }
  if (designator.is_tuple()) {
    throw Fault("a tuple as a stream is not supported: it needs sockets or timers");
  }
  if (!designator.is_string()) {
    throw not_open(designator);
  }
  constexpr std::array kModes = {platform::kRead, platform::kWriteAnew, platform::kReadAndWrite};
  Stream* const stream = open(designator, kModes[static_cast<std::size_t>(use)]);
  if (stream != nullptr) {
    stream->is_automatic = use != Use::Seek;
  }
  return stream;
}

Stream& Streams::use(const Value& designator, Use use) {
  Stream* const stream = try_to_use(designator, use);
  if (stream == nullptr) {
    throw Fault(fmt::format("cannot open {}: {}", designator.as_string(), platform::last_error()));
  }
  return *stream;
}

Input& Streams::input_of(Stream& stream) {
  assert(stream.file != nullptr || stream.number == kStandardInput);
  return stream.file != nullptr ? stream.file->input() : interpreter_.input();
}

Output& Streams::output_of(Stream& stream) {
  if (stream.file != nullptr) {
    return stream.file->output();
  }
  if (stream.number == kStandardOutput) {
    return pages_.has_title() ? pages_ : interpreter_.output();
  }
  // The two often go to one place, where they should come in the order of their writing.
  interpreter_.output().flush();
  return error_output_;
}

void Streams::note_end(Stream& stream, bool met_end) {
  met_end_ = met_end;
  stream.met_end = met_end;
  if (met_end && stream.is_automatic) {
    close(stream);
  }
}

}  // namespace polysetl::setl

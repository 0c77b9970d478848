#include "dialects/setl/runtime/streams.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "core/source/text.hpp"
#include "core/value/compare.hpp"

namespace polysetl::setl {
namespace {

constexpr int kWriteAnew = O_WRONLY | O_CREAT | O_TRUNC;

/// Whether `word` is one of `words`, which are separated by blanks.
bool is_among(std::string_view word, std::string_view words) {
  return word.find(' ') == std::string_view::npos &&
         fmt::format(" {} ", words).find(fmt::format(" {} ", word)) != std::string::npos;
}

std::optional<StandardStream> standard_stream_named(std::string_view name, Streams::Use use) {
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

std::optional<int> flags_of_mode(std::string_view mode) {
  constexpr auto kModes = std::to_array<std::pair<int, std::string_view>>({
      {O_RDONLY, "r rb input text text-in coded coded-in binary binary-in"},
      {kWriteAnew, "w wb output print text-out coded-out binary-out"},
      {O_WRONLY | O_CREAT | O_APPEND,
       "a ab append output-append print-append text-append coded-append binary-append"},
      {O_WRONLY | O_CREAT | O_EXCL,
       "n nb new new-w new-text text-new new-coded coded-new new-binary binary-new"},
      {O_RDWR,
       "r+ rb+ r+b random direct random-binary binary-random direct-binary binary-direct "
       "rw read-write input-output two-way twoway bidirectional"},
      {O_RDWR | O_CREAT | O_TRUNC, "w+ wb+ w+b"},
      {O_RDWR | O_CREAT | O_APPEND, "a+ ab+ a+b"},
      {O_RDWR | O_CREAT | O_EXCL,
       "n+ nb+ n+b new+ new-r+ new-w+ new-random random-new new-direct direct-new "
       "new-random-binary new-binary-random random-binary-new binary-random-new "
       "new-direct-binary new-binary-direct direct-binary-new binary-direct-new"},
  });
  // A part of a mode's name, and the feature that the mode belongs to.
  constexpr auto kRefused = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"socket", "sockets"},
      {"tcp-", "sockets"},
      {"udp-", "sockets"},
      {"unix-", "sockets"},
      {"pump", "process control"},
      {"signal", "signals"},
      {"ignore", "signals"},
      {"default", "signals"},
      {"real-ms", "timers"},
  });
  const std::string name = lower_case(mode);
  for (const auto& [flags, names] : kModes) {
    if (is_among(name, names)) {
      return flags;
    }
  }
  for (const auto& [part, feature] : kRefused) {
    if (name.find(part) != std::string::npos) {
      throw Fault(fmt::format("the mode '{}' is not supported: it needs {}", mode, feature));
    }
  }
  return std::nullopt;
}

Streams::Streams(Interpreter& interpreter, const Host& host)
    : interpreter_(interpreter), host_(host), error_output_(host, STDERR_FILENO, "standard error") {
  add(Value::small(kStandardInput), nullptr, O_RDONLY);
  add(Value::small(kStandardOutput), nullptr, O_WRONLY);
  add(Value::small(kStandardError), nullptr, O_WRONLY);
}

Stream* Streams::open(const Value& name, int flags) {
  std::unique_ptr<common::File> file =
      common::File::open(host_, name.as_string(), flags, Input::Content::Bytes);
  return file != nullptr ? &add(name, std::move(file), flags) : nullptr;
}

Stream& Streams::open_command(const std::string& command, bool reads) {
  RunningCommand running(popen(command.c_str(), reads ? "re" : "we"),
                         pclose);  // NOLINT(cert-env33-c)
  const int descriptor = running != nullptr ? fcntl(fileno(running.get()), F_DUPFD_CLOEXEC, 0) : -1;
  if (descriptor < 0) {
    throw Fault(fmt::format("cannot run a command: {}", std::strerror(errno)));
  }
  Stream& stream =
      add(Value::string(command),
          std::make_unique<common::File>(host_, descriptor, "a pipe", Input::Content::Bytes),
          reads ? O_RDONLY : O_WRONLY);
  stream.command = std::move(running);
  return stream;
}

Stream& Streams::add(const Value& name, std::unique_ptr<common::File> file, int flags) {
  std::uint64_t number = 0;
  while (streams_.contains(number)) {
    ++number;
  }
  return streams_[number] = {.number = number,
                             .name = name,
                             .file = std::move(file),
                             .can_read = (flags & O_ACCMODE) != O_WRONLY,
                             .can_write = (flags & O_ACCMODE) != O_RDONLY};
}

std::optional<int> Streams::close(Stream& stream) {
  // It leaves the table first, so that it is closed even if its last output cannot be written.
  auto entry = streams_.extract(stream.number);
  Stream& closed = entry.mapped();
  if (closed.can_write) {
    output_of(closed).flush();
  }
  closed.file.reset();
  return closed.command != nullptr ? std::optional(pclose(closed.command.release())) : std::nullopt;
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
                         : !(use == Use::Read ? stream->can_read : stream->can_write)) {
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
  constexpr std::array kFlags = {O_RDONLY, kWriteAnew, O_RDWR};
  Stream* const stream = open(designator, kFlags[static_cast<std::size_t>(use)]);
  if (stream != nullptr) {
    stream->is_automatic = use != Use::Seek;
  }
  return stream;
}

Stream& Streams::use(const Value& designator, Use use) {
  Stream* const stream = try_to_use(designator, use);
  if (stream == nullptr) {
    throw Fault(fmt::format("cannot open {}: {}", designator.as_string(), std::strerror(errno)));
  }
  return *stream;
}

Input& Streams::input_of(Stream& stream) {
  return stream.file != nullptr ? stream.file->input() : interpreter_.input();
}

Output& Streams::output_of(Stream& stream) {
  if (stream.file != nullptr) {
    return stream.file->output();
  }
  if (stream.number == kStandardOutput) {
    return interpreter_.output();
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

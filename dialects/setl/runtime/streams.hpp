#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "core/vm/host.hpp"
#include "core/vm/interpreter.hpp"
#include "dialects/common/runtime/files.hpp"
#include "dialects/setl/runtime/pages.hpp"
#include "platform/commands.hpp"

// SETL's streams. A program names one by its number, or by the name that it was opened with. A name
// that is not open yet is opened by its first use, and closed again when reading meets its end.
//
// The numbers look like the system's file descriptors, with the standard streams at 0, 1 and 2, but
// they are the interpreter's own. So a program can reach no file that it has not opened.
namespace polysetl::setl {

using platform::kStandardError;
using platform::kStandardInput;
using platform::kStandardOutput;

struct Stream {
  std::uint64_t number = 0;
  /// What the program opened, which for a standard stream is its number.
  Value name;
  /// The command at the far end of a pipe. It comes before the file, since it must outlive it.
  std::unique_ptr<platform::PipedCommand> command = {};
  /// Null for a standard stream.
  std::unique_ptr<common::File> file = {};
  /// It was opened by being used, and so it is closed when it has no more to give.
  bool is_automatic = false;
  /// The last attempt to read it got nothing.
  bool met_end = false;

  [[nodiscard]] platform::OpenMode mode() const {
    if (file != nullptr) {
      return file->mode();
    }
    return number == kStandardInput ? platform::kRead : platform::kAppend;
  }
};

class Streams {
 public:
  /// Why a stream is wanted, which decides how a name that is not open yet is opened.
  enum class Use : std::uint8_t { Read, Write, Seek };

  Streams(Interpreter& interpreter, const Host& host);

  /// Yields null, with the reason in `errno`, on failure.
  Stream* open(const Value& name, platform::OpenMode mode);
  /// Starts a shell command, to read its output or else to write its input. The caller must have
  /// asked the host. Throws a `Fault` on failure.
  Stream& open_command(const std::string& line, platform::Direction direction,
                       std::optional<std::string_view> input = {});
  /// Gives the lowest free number to a file that has been opened.
  Stream& add(const Value& name, std::unique_ptr<common::File> file);
  /// If the stream is a pipe, this waits for its command and sets `command_status`.
  void close(Stream& stream);

  /// Null unless it is open. The name "-" is the standard input or output, according to the use.
  Stream* find(const Value& designator, Use use = Use::Read);
  /// Throws a `Fault` unless it is open.
  Stream& get(const Value& designator);
  /// Opens it if need be, and throws a `Fault` if it cannot be used so.
  Stream& use(const Value& designator, Use use);
  /// The same, but yields null if the system will not open it.
  Stream* try_to_use(const Value& designator, Use use);

  Input& input_of(Stream& stream);
  Output& output_of(Stream& stream);
  /// The pages of the standard output.
  Pages& pages() { return pages_; }

  /// Records whether an attempt to read got nothing. That may close the stream.
  void note_end(Stream& stream, bool met_end);
  /// What `eof` yields: whether the last attempt to read any stream got nothing.
  [[nodiscard]] bool met_end() const { return met_end_; }

  void flush_all() { streams_.flush_all(); }

  /// How the last shell command ended.
  std::optional<platform::CommandStatus> command_status;

 private:
  Interpreter& interpreter_;
  const Host& host_;
  Pages pages_;
  common::CountedOutput error_output_;
  common::FileTable<Stream> streams_;
  bool met_end_ = false;
};

}  // namespace polysetl::setl

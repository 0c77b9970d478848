#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "core/source/text.hpp"
#include "dialects/common/runtime/strings.hpp"
#include "dialects/common/runtime/system.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"

// Opening, closing and positioning streams, and the file system. Where the system refuses, these
// yield om and leave the reason in `last_error`.
namespace polysetl::setl {
namespace {

std::filesystem::path path_at(Call& call, std::size_t index, Host::Access access) {
  return call.runtime.settings.host.resolve(call.string(index), access);
}

/// Passes on whether a call to the platform succeeded, and keeps the reason if it did not.
bool succeeded(Call& call, bool has_succeeded) {
  call.runtime.last_error = has_succeeded ? call.runtime.last_error : errno;
  return has_succeeded;
}

/// The same for a call to `std::filesystem`.
bool succeeded(Call& call, const std::error_code& error) {
  errno = error.value();
  return succeeded(call, !error);
}

struct NamedMode {
  platform::OpenMode mode;
  /// Separated by blanks.
  std::string_view names;
  bool is_pipe = false;
};

/// The mode that the second argument names.
const NamedMode& mode_at(Call& call) {
  using enum platform::OpenMode::Access;
  using enum platform::OpenMode::Creation;
  static constexpr auto kModes = std::to_array<NamedMode>({
      {{Read, Never}, "r rb input text text-in coded coded-in binary binary-in"},
      {{Write, Truncate}, "w wb output print text-out coded-out binary-out"},
      {{Write, Append},
       "a ab append output-append print-append text-append coded-append binary-append"},
      {{Write, Exclusive},
       "n nb new new-w new-text text-new new-coded coded-new new-binary binary-new"},
      {{ReadAndWrite, Never},
       "r+ rb+ r+b random direct random-binary binary-random direct-binary binary-direct "
       "rw read-write input-output two-way twoway bidirectional"},
      {{ReadAndWrite, Truncate}, "w+ wb+ w+b"},
      {{ReadAndWrite, Append}, "a+ ab+ a+b"},
      {{ReadAndWrite, Exclusive},
       "n+ nb+ n+b new+ new-r+ new-w+ new-random random-new new-direct direct-new "
       "new-random-binary new-binary-random random-binary-new binary-random-new "
       "new-direct-binary new-binary-direct direct-binary-new binary-direct-new"},
      {{Read, Never}, "pipe-from pipe-in", true},
      {{Write, Never}, "pipe-to pipe-out", true},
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
  const std::string name = lower_case(call.string(1));
  for (const NamedMode& named : kModes) {
    if (common::is_among(name, named.names)) {
      return named;
    }
  }
  for (const auto& [part, feature] : kRefused) {
    if (name.find(part) != std::string::npos) {
      throw Fault(
          fmt::format("the mode '{}' is not supported: it needs {}", call.string(1), feature));
    }
  }
  call.fail_value(1, R"(a mode, such as "r", "w", "a" or "r+")");
}

Value open_stream(Call& call) {
  using enum platform::Direction;
  Streams& files = call.runtime.files;
  const NamedMode& named = mode_at(call);
  if (named.is_pipe) {
    const std::string command = common::prepare_command(call);
    return integer_of(files.open_command(command, named.mode.reads() ? Reading : Writing).number);
  }
  const Stream* const stream =
      files.open(call.checked(0, call[0].is_string(), "the name of a file"), named.mode);
  return succeeded(call, stream != nullptr) ? integer_of(stream->number) : Value();
}

Value open_temporary(Call& call) {
  std::string name = path_at(call, 0, Host::Access::Write);
  platform::Descriptor descriptor = platform::open_temporary(name);
  if (!succeeded(call, descriptor.is_open())) {
    return {};
  }
  auto file = std::make_unique<common::File>(call.runtime.settings.host, std::move(descriptor),
                                             name, platform::kReadAndWrite);
  call[0] = Value::string(name);
  return integer_of(call.runtime.files.add(call[0], std::move(file)).number);
}

/// Closing om does nothing, and closing a number that is not open only sets `last_error`.
Value close_stream(Call& call) {
  Streams& files = call.runtime.files;
  if (call[0].is_small() && call[0].as_small() >= 0 && files.find(call[0]) == nullptr) {
    call.runtime.last_error = EBADF;
  } else if (!call[0].is_undefined()) {
    files.close(files.get(call[0]));
  }
  return {};
}

Value flush_stream(Call& call) {
  Streams& files = call.runtime.files;
  if (Stream& stream = files.get(call[0]); stream.mode().writes()) {
    files.output_of(stream).flush();
  }
  return {};
}

/// There is nothing to arrange: standard output is always written out before a wait for standard
/// input, and no other stream leads to someone who replies.
Value tie_streams(Call& call) {
  call.runtime.files.get(call[0]);
  call.runtime.files.get(call[1]);
  return {};
}

Value is_open(Call& call) {
  return Value::boolean(call.runtime.files.find(call[0]) != nullptr);
}

Value stream_name(Call& call) {
  return call.runtime.files.get(call[0]).name;
}

Value stream_number(Call& call) {
  return integer_of(call.runtime.files.get(call[0]).number);
}

Value stream_position(Call& call) {
  Streams& files = call.runtime.files;
  if (Stream& stream = files.get(call[0]); stream.file == nullptr && stream.mode().reads()) {
    return integer_of(files.input_of(stream).consumed());
  }
  return integer_of(files.use(call[0], Streams::Use::Seek).file->position());
}

/// Without an offset, it goes to the start.
Value seek_stream(Call& call) {
  common::File& file = *call.runtime.files.use(call[0], Streams::Use::Seek).file;
  const std::size_t origin = call.size() > 2 ? call.count(2) : SEEK_SET;
  if (origin > SEEK_END) {
    call.fail_value(2, "seek_set, seek_cur or seek_end");
  }
  const std::size_t base = origin == SEEK_SET   ? 0
                           : origin == SEEK_CUR ? file.position()
                                                : file.size();
  const std::size_t offset = call.size() > 1 ? call.count(1, -static_cast<std::int64_t>(base)) : 0;
  file.move_to(base + offset);
  return call.size() > 1 ? integer_of(base + offset) : Value();
}

/// Null unless the first argument is a stream that is open on a file.
common::File* open_file_at(Call& call) {
  const Stream* const stream = call.runtime.files.find(call[0]);
  return stream != nullptr ? stream->file.get() : nullptr;
}

Value file_size(Call& call) {
  if (common::File* const file = open_file_at(call)) {
    return integer_of(file->size());
  }
  const std::optional<std::size_t> size = platform::size_of(path_at(call, 0, Host::Access::Read));
  return succeeded(call, size.has_value()) ? integer_of(size.value_or(0)) : Value();
}

Value resize_file(Call& call) {
  if (common::File* const file = open_file_at(call)) {
    file->resize(call.count(1));
  } else {
    const std::size_t size = call.count(1);
    const std::filesystem::path path = path_at(call, 0, Host::Access::Write);
    common::count_growth(call.runtime.settings.host, platform::size_of(path).value_or(size), size);
    std::error_code error;
    std::filesystem::resize_file(path, size, error);
    succeeded(call, error);
  }
  return {};
}

Value link_exists(Call& call) {
  std::error_code ignored;
  return Value::boolean(exists(symlink_status(path_at(call, 0, Host::Access::Read), ignored)));
}

Value link_target(Call& call) {
  std::error_code error;
  const std::string target = read_symlink(path_at(call, 0, Host::Access::Read), error);
  return succeeded(call, error) ? Value::string(target) : Value();
}

template <void (*change)(const std::filesystem::path&, const std::filesystem::path&,
                         std::error_code&)>
Value change_two_names(Call& call) {
  const std::filesystem::path old_name = path_at(call, 0, Host::Access::Write);
  std::error_code error;
  change(old_name, path_at(call, 1, Host::Access::Write), error);
  succeeded(call, error);
  return {};
}

Value remove_file(Call& call) {
  succeeded(call, platform::remove_file(path_at(call, 0, Host::Access::Write)));
  return {};
}

Value matching_names(Call& call) {
  call.runtime.settings.host.require_freedom("listing folders");
  return common::tuple_of_strings(platform::glob(path_at(call, 0, Host::Access::Read)));
}

Value working_folder(Call& call) {
  call.runtime.settings.host.require_freedom("asking for the working folder");
  std::error_code error;
  const std::string folder = std::filesystem::current_path(error);
  return error ? Value() : Value::string(folder);
}

/// Without an argument, it goes to the user's home folder.
Value change_folder(Call& call) {
  call.runtime.settings.host.require_freedom("changing the working folder");
  const char* const home = std::getenv("HOME");
  if (call.size() == 0 && home == nullptr) {
    throw Fault("chdir needs an argument, since HOME is not set");
  }
  std::error_code error;
  std::filesystem::current_path(call.size() == 0 ? home : path_at(call, 0, Host::Access::Read),
                                error);
  succeeded(call, error);
  return {};
}

Value creation_mask(Call& call) {
  call.runtime.settings.host.require_freedom("changing the permissions of new files");
  const unsigned before = platform::exchange_creation_mask(call.size() > 0 ? call.count(0) : 0);
  if (call.size() == 0) {
    platform::exchange_creation_mask(before);
  }
  return Value::small(before);
}

Value last_error(Call& call) {
  return Value::string(std::strerror(call.runtime.last_error));
}

Value no_error(ArgumentList& /*call*/) {
  return Value::string(std::strerror(0));
}

Value clear_error(Call& call) {
  call.runtime.last_error = 0;
  return {};
}

constexpr std::array kFileRows = {
    procedure("open", "rr", open_stream),
    procedure("mkstemp", "u", open_temporary),
    procedure("close", "rr?", close_stream),
    value("close_await", constant<0>),
    value("close_autoreap", constant<1>),
    value("close_zombie", constant<2>),
    procedure("flush", "r", flush_stream),
    procedure("tie", "rr", tie_streams),
    procedure("untie", "rr", tie_streams),
    predicate("is_open", is_open),
    prefix("filename", stream_name),
    prefix("fileno", stream_number),
    prefix("filepos", stream_position),
    procedure("seek", "rrr?", seek_stream),
    procedure("rewind", "r", seek_stream),
    value("seek_set", constant<SEEK_SET>),
    value("seek_cur", constant<SEEK_CUR>),
    value("seek_end", constant<SEEK_END>),
    prefix("fsize", file_size),
    procedure("ftrunc", "rr", resize_file),
    predicate("fexists", common::file_exists<Runtime>),
    predicate("lexists", link_exists),
    prefix("readlink", link_target),
    procedure("link", "rr", change_two_names<std::filesystem::create_hard_link>),
    procedure("symlink", "rr", change_two_names<std::filesystem::create_symlink>),
    procedure("rename", "rr", change_two_names<std::filesystem::rename>),
    procedure("unlink", "r", remove_file),
    prefix("glob", matching_names),
    procedure("getwd", "", working_folder),
    procedure("chdir", "r?", change_folder),
    procedure("umask", "r?", creation_mask),
    value("last_error", last_error),
    value("no_error", no_error),
    procedure("clear_error", "", clear_error),
};

}  // namespace

constexpr Builtins kFileBuiltins = kFileRows;

}  // namespace polysetl::setl

#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "core/source/text.hpp"
#include "dialects/common/runtime/system.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"

// Opening, closing and positioning streams, and the file system. Where the system refuses, these
// yield om and leave the reason in `last_error`.
namespace polysetl::setl {
namespace {

std::filesystem::path path_at(Call& call, std::size_t index, Host::Access access) {
  return call.runtime.settings.host.resolve(call.string(index), access);
}

/// Takes the result of a call to the system, which is negative if that failed.
bool succeeded(Call& call, int result) {
  if (result < 0) {
    call.runtime.last_error = errno;
  }
  return result >= 0;
}

Value open_stream(Call& call) {
  const std::string mode = lower_case(call.string(1));
  if (const bool reads = mode == "pipe-from" || mode == "pipe-in";
      reads || mode == "pipe-to" || mode == "pipe-out") {
    return integer_of(call.runtime.files.open_command(common::prepare_command(call), reads).number);
  }
  const std::optional<int> flags = flags_of_mode(mode);
  if (!flags) {
    call.fail_value(1, R"(a mode, such as "r", "w", "a" or "r+")");
  }
  call.checked(0, call[0].is_string(), "the name of a file");
  const Stream* const stream = call.runtime.files.open(call[0], *flags);
  if (stream == nullptr) {
    call.runtime.last_error = errno;
    return {};
  }
  return integer_of(stream->number);
}

Value open_temporary(Call& call) {
  std::string name = path_at(call, 0, Host::Access::Write);
  const int descriptor = mkostemp(name.data(), O_CLOEXEC);
  if (!succeeded(call, descriptor)) {
    return {};
  }
  auto file = std::make_unique<common::File>(call.runtime.settings.host, descriptor, name,
                                             Input::Content::Bytes);
  call[0] = Value::string(name);
  return integer_of(call.runtime.files.add(call[0], std::move(file), O_RDWR).number);
}

Value close_stream(Call& call) {
  if (call[0].is_undefined()) {
    return {};
  }
  if (const std::optional<int> status = call.runtime.files.close(call.runtime.files.get(call[0]))) {
    call.runtime.command_status = status;
  }
  return {};
}

Value flush_stream(Call& call) {
  Streams& files = call.runtime.files;
  if (Stream& stream = files.get(call[0]); stream.can_write) {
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
  if (Stream& stream = files.get(call[0]); stream.file == nullptr && stream.can_read) {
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
  struct stat status {};
  return succeeded(call, stat(path_at(call, 0, Host::Access::Read).c_str(), &status))
             ? Value::integer(status.st_size)
             : Value();
}

Value resize_file(Call& call) {
  if (common::File* const file = open_file_at(call)) {
    file->resize(call.count(1));
  } else {
    const auto size = static_cast<off_t>(call.count(1));
    succeeded(call, truncate(path_at(call, 0, Host::Access::Write).c_str(), size));
  }
  return {};
}

Value link_exists(Call& call) {
  struct stat status {};
  return Value::boolean(lstat(path_at(call, 0, Host::Access::Read).c_str(), &status) == 0);
}

Value link_target(Call& call) {
  std::error_code error;
  const std::string target = read_symlink(path_at(call, 0, Host::Access::Read), error);
  if (error) {
    call.runtime.last_error = error.value();
    return {};
  }
  return Value::string(target);
}

template <int (*change)(const char*, const char*)>
Value change_two_names(Call& call) {
  const std::filesystem::path old_name = path_at(call, 0, Host::Access::Write);
  succeeded(call, change(old_name.c_str(), path_at(call, 1, Host::Access::Write).c_str()));
  return {};
}

Value remove_file(Call& call) {
  succeeded(call, unlink(path_at(call, 0, Host::Access::Write).c_str()));
  return {};
}

Value matching_names(Call& call) {
  call.runtime.settings.host.require_freedom("listing folders");
  glob_t found{};
  glob(path_at(call, 0, Host::Access::Read).c_str(), 0, nullptr, &found);
  const std::unique_ptr<glob_t, void (*)(glob_t*)> owner(&found, globfree);
  Value names = tuples::make({});
  for (const char* name : std::span(found.gl_pathv, found.gl_pathc)) {
    tuples::push(names, Value::string(name));
  }
  return names;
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
  succeeded(call, chdir(call.size() == 0 ? home : path_at(call, 0, Host::Access::Read).c_str()));
  return {};
}

Value creation_mask(Call& call) {
  call.runtime.settings.host.require_freedom("changing the permissions of new files");
  const mode_t before = umask(call.size() > 0 ? static_cast<mode_t>(call.count(0)) : 0);
  if (call.size() == 0) {
    umask(before);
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

constexpr std::array kFileBuiltins = {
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
    procedure("link", "rr", change_two_names<link>),
    procedure("symlink", "rr", change_two_names<symlink>),
    procedure("rename", "rr", change_two_names<std::rename>),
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

Builtins file_builtins() {
  return kFileBuiltins;
}

}  // namespace polysetl::setl

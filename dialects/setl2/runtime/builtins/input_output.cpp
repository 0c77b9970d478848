#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compat/binary_files.hpp"
#include "core/source/text.hpp"
#include "dialects/common/runtime/files.hpp"
#include "dialects/common/runtime/system.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"
#include "dialects/setl2/runtime/printer.hpp"
#include "dialects/setl2/runtime/reader.hpp"

namespace polysetl::setl2 {
namespace {

/// Whether a procedure works on the standard streams, or on the file that its first argument names.
enum class Stream : bool { Standard, Named };

struct NamedMode {
  std::string_view name;
  FileMode mode;
  platform::OpenMode opening;
};

constexpr auto kFileModes = std::to_array<NamedMode>({
    {"text-in", FileMode::TextIn, platform::kRead},
    {"text-out", FileMode::TextOut, platform::kWriteAnew},
    {"text-append", FileMode::TextAppend, platform::kAppend},
    {"binary-in", FileMode::BinaryIn, platform::kRead},
    {"binary-out", FileMode::BinaryOut, platform::kWriteAnew},
    {"random",
     FileMode::Random,
     {platform::OpenMode::Access::ReadAndWrite, platform::OpenMode::Creation::IfMissing}},
});

std::string_view name_of(FileMode mode) {
  return std::ranges::find(kFileModes, mode, &NamedMode::mode)->name;
}

/// The file whose handle is the first argument.
const OpenFile& find_file(Call& call) {
  const auto& files = call.runtime.files;
  const auto found = call[0].is_atom() ? files.find(call[0].as_atom()) : files.end();
  if (found == files.end()) {
    throw wrong_value(call[0].is_undefined()
                          ? "the file handle is om; open yields that when it cannot open a file"
                          : "this is not the handle of an open file",
                      {{"handle", call[0]}});
  }
  return found->second;
}

common::File& file_opened_as(Call& call, FileMode wanted) {
  const OpenFile& open = find_file(call);
  if (open.mode != wanted && (open.mode != FileMode::TextAppend || wanted != FileMode::TextOut)) {
    throw wrong_value(fmt::format("this needs a file opened as \"{}\", but {} is open as \"{}\"",
                                  name_of(wanted), open.file->name(), name_of(open.mode)));
  }
  return *open.file;
}

Value open_file(Call& call) {
  const std::string mode_name = lower_case(call.string(1));
  const auto named = std::ranges::find(kFileModes, mode_name, &NamedMode::name);
  if (named == kFileModes.end()) {
    if (mode_name == "socket") {
      throw Fault("sockets are not supported");
    }
    call.fail_value(
        1, R"("text-in", "text-out", "text-append", "binary-in", "binary-out" or "random")");
  }
  const FileMode mode = named->mode;
  const auto content = mode == FileMode::TextIn ? Input::Content::Text : Input::Content::Bytes;
  OpenFile open = {
      common::File::open(call.runtime.settings.host, call.string(0), named->opening, content),
      mode};
  common::File* const file = open.file.get();
  if (file == nullptr) {
    return {};
  }
  if (mode == FileMode::BinaryOut) {
    compat::write_binary_header(file->output(), call.runtime.binary);
  } else if (mode == FileMode::BinaryIn) {
    const std::optional<compat::Layout> layout = compat::read_binary_header(file->input());
    if (!layout) {
      throw wrong_value(fmt::format("{} is not a binary file that putb wrote", file->name()));
    }
    open.layout = *layout;
  }
  Value handle = Value::atom(call.interpreter.new_atom_number());
  call.runtime.files.emplace(handle.as_atom(), std::move(open));
  return handle;
}

Value close_file(Call& call) {
  find_file(call);
  call.runtime.files.extract(call[0].as_atom()).mapped().file->flush();
  return {};
}

Value flush_file(Call& call) {
  find_file(call).file->flush();
  return {};
}

template <Stream stream, bool ends_line>
Value print_values(Call& call) {
  // Found anew for each value, because a `selfstr` could close the file.
  const auto output = [&]() -> Output& {
    return stream == Stream::Named ? file_opened_as(call, FileMode::TextOut).output()
                                   : call.interpreter.output();
  };
  for (const Value& value : call.values.subspan(stream == Stream::Named ? 1 : 0)) {
    if (value.is_string()) {
      output().write(value.as_string());
    } else {
      const std::string text = to_text(call.interpreter, value);
      output().write(text);
    }
  }
  output().write(ends_line ? "\n" : "");
  return {};
}

/// Fills the arguments from `first` on, and notes whether the file ran out.
template <class ReadOne>
Value read_into(Call& call, std::size_t first, ReadOne read_one) {
  for (Value& target : call.values.subspan(first)) {
    std::optional<Value> value = read_one();
    call.runtime.met_end_of_file = !value;
    target = std::move(value).value_or(Value());
  }
  return {};
}

template <Stream stream, std::optional<Value> (*read_one)(Input&)>
Value read_text(Call& call) {
  Input& input = stream == Stream::Named ? file_opened_as(call, FileMode::TextIn).input()
                                         : call.interpreter.input();
  return read_into(call, stream == Stream::Named ? 1 : 0, [&] { return read_one(input); });
}

Value get_binary(Call& call) {
  return read_into(call, 1, [&] {
    Input& input = file_opened_as(call, FileMode::BinaryIn).input();
    const compat::Layout layout = find_file(call).layout;
    return compat::read_binary_record(input, call.runtime.binary, layout);
  });
}

Value put_binary(Call& call) {
  common::File& file = file_opened_as(call, FileMode::BinaryOut);
  for (const Value& value : call.values.subspan(1)) {
    compat::write_binary_record(file.output(), call.runtime.binary, value);
  }
  return {};
}

Value get_at(Call& call) {
  common::File& file = file_opened_as(call, FileMode::Random);
  const std::size_t position = call.count(1, 1);
  const std::size_t count = call.count(2);
  if (position - 1 + count > file.size()) {
    throw wrong_value(fmt::format("cannot read {} bytes at position {} of {}, which has only {}",
                                  count, position, file.name(), file.size()));
  }
  file.move_to(position - 1);
  call[3] = Value::string(file.input().read(count));
  return {};
}

Value put_at(Call& call) {
  common::File& file = file_opened_as(call, FileMode::Random);
  file.move_to(call.count(1, 1) - 1);
  file.output().write(call.string(2));
  file.flush();
  return {};
}

Value file_size(Call& call) {
  return Value::small(static_cast<std::int64_t>(find_file(call).file->size()));
}

Value end_of_file(Call& call) {
  return Value::boolean(call.runtime.met_end_of_file);
}

constexpr auto kFileRows = std::to_array<Builtin>({
    {"open", "rr", open_file},
    {"close", "r", close_file},
    {"fflush", "r", flush_file},
    {"print", "r*", print_values<Stream::Standard, true>},
    {"nprint", "r*", print_values<Stream::Standard, false>},
    {"printa", "rr*", print_values<Stream::Named, true>},
    {"nprinta", "rr*", print_values<Stream::Named, false>},
    {"read", "ww*", read_text<Stream::Standard, read_value>},
    {"reada", "rww*", read_text<Stream::Named, read_value>},
    {"get", "ww*", read_text<Stream::Standard, common::read_line>},
    {"geta", "rww*", read_text<Stream::Named, common::read_line>},
    {"getb", "rww*", get_binary},
    {"putb", "rr*", put_binary},
    {"gets", "rrrw", get_at},
    {"puts", "rrr", put_at},
    {"fsize", "r", file_size},
    {"eof", "", end_of_file},
    {"fexists", "r", common::file_exists<Runtime>},
});

}  // namespace

constexpr Builtins kFileBuiltins = kFileRows;

}  // namespace polysetl::setl2

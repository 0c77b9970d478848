#include <cerrno>

#include "dialects/common/runtime/files.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"
#include "dialects/setl/runtime/printer.hpp"
#include "dialects/setl/runtime/reader.hpp"

// Reading and writing streams. Most procedures come in two forms: one for a standard stream, and
// one whose first argument names the stream.
namespace polysetl::setl {
namespace {

enum class Which : bool { Standard, Named };

/// The index of the first argument that is not the stream.
constexpr std::size_t first_item(Which which) {
  return which == Which::Named ? 1 : 0;
}

Stream& source_of(Call& call, Which which) {
  return call.runtime.files.use(which == Which::Named ? call[0] : Value::small(kStandardInput),
                                Streams::Use::Read);
}

/// Calls `write` with the stream's output. Standard error has what it wrote at once.
template <class Write>
Value write_to(Call& call, Which which, Write write) {
  Stream& stream = call.runtime.files.use(
      which == Which::Named ? call[0] : Value::small(kStandardOutput), Streams::Use::Write);
  Output& output = call.runtime.files.output_of(stream);
  write(output);
  if (stream.number == kStandardError) {
    output.flush();
  }
  return {};
}

template <Which which, Value (*text_of)(Interpreter&, const Value&), bool ends_line>
Value print_values(Call& call) {
  return write_to(call, which, [&](Output& output) {
    for (std::size_t index = first_item(which); index < call.size(); ++index) {
      const Value text = text_of(call.interpreter, call[index]);
      if (index > first_item(which)) {
        output.write(" ");
      }
      output.write(text.as_string());
    }
    if (ends_line) {
      output.write("\n");
    }
  });
}

template <Which which, bool ends_lines>
Value put_strings(Call& call) {
  return write_to(call, which, [&](Output& output) {
    for (std::size_t index = first_item(which); index < call.size(); ++index) {
      output.write(call.string(index));
      if (ends_lines) {
        output.write("\n");
      }
    }
  });
}

/// A file that this opens is closed again.
Value put_file(Call& call) {
  Streams& files = call.runtime.files;
  const bool was_open = files.find(call[0], Streams::Use::Write) != nullptr;
  call.checked(1, call[1].is_string(), "a string");
  put_strings<Which::Named, false>(call);
  if (!was_open) {
    files.close(files.get(call[0]));
  }
  return {};
}

Value echo(Call& call) {
  if (!call[0].is_undefined()) {
    const Value text = to_denotation(call.interpreter, call[0]);
    call.interpreter.output().echo(call[0], std::string(text.as_string()));
  }
  return {};
}

using ReadOne = std::optional<Value> (*)(Input&);

/// Fills the arguments with one item each. `eof` becomes true only if there was none at all.
template <Which which, ReadOne read_one, bool finishes_line = false>
Value read_items(Call& call) {
  Stream& stream = source_of(call, which);
  Input& input = call.runtime.files.input_of(stream);
  const Arguments targets = call.values.subspan(first_item(which));
  std::size_t count = 0;
  for (; count < targets.size(); ++count) {
    std::optional<Value> item = read_one(input);
    if (!item) {
      break;
    }
    targets[count] = std::move(*item);
  }
  const bool met_end = targets.empty() ? input.peek() == Input::kEnd : count == 0;
  if (std::string rest; finishes_line && count == targets.size()) {
    input.read_line(rest);
  }
  call.runtime.files.note_end(stream, met_end);
  return {};
}

/// Yields one item, or om at the end.
template <Which which, ReadOne read_one>
Value read_item(Call& call) {
  Stream& stream = source_of(call, which);
  std::optional<Value> item = read_one(call.runtime.files.input_of(stream));
  call.runtime.files.note_end(stream, !item);
  return std::move(item).value_or(Value());
}

template <bool takes_it>
std::optional<Value> next_character(Input& input) {
  const int byte = takes_it ? input.get() : input.peek();
  return byte != Input::kEnd ? std::optional(Value::character(static_cast<char>(byte)))
                             : std::nullopt;
}

template <Which which>
Value unget_characters(Call& call) {
  call.runtime.files.input_of(source_of(call, which)).unget(call.string(first_item(which)));
  return {};
}

/// Up to `count` bytes of the stream that the first argument names.
Value read_bytes(Call& call, std::size_t count) {
  Stream& stream = source_of(call, Which::Named);
  const std::string bytes = call.runtime.files.input_of(stream).read(count);
  call.runtime.files.note_end(stream, count > 0 && bytes.empty());
  return Value::string(bytes);
}

Value get_counted(Call& call) {
  return read_bytes(call, call.count(1));
}

/// Unlike the rest, it yields om for a file that cannot be opened.
Value get_file(Call& call) {
  Stream* const stream = call.runtime.files.try_to_use(call[0], Streams::Use::Read);
  if (stream == nullptr) {
    call.runtime.last_error = errno;
    return {};
  }
  const std::string bytes = call.runtime.files.input_of(*stream).read(kMaxLength + 1);
  call.runtime.files.note_end(*stream, true);
  return Value::string(bytes);
}

/// The second argument is a position, counted from 1 as in a string.
void move_to_position(Call& call) {
  call.runtime.files.use(call[0], Streams::Use::Seek).file->move_to(call.count(1, 1) - 1);
}

Value get_at(Call& call) {
  move_to_position(call);
  call[3] = read_bytes(call, call.count(2));
  return {};
}

Value put_at(Call& call) {
  move_to_position(call);
  return write_to(call, Which::Named, [&](Output& output) { output.write(call.string(2)); });
}

Value end_of_file(Call& call) {
  Streams& files = call.runtime.files;
  return Value::boolean(call.size() == 0 ? files.met_end() : files.get(call[0]).met_end);
}

Value eject_page(Call& call) {
  call.runtime.files.pages().eject();
  return {};
}

Value set_title(Call& call) {
  call.runtime.files.pages().set_title(call.size() > 0 ? std::optional(std::string(call.string(0)))
                                                       : std::nullopt);
  return {};
}

constexpr std::array kTextRows = {
    procedure("(echo)", "r", echo),
    procedure("print", "r*", print_values<Which::Standard, to_text, true>),
    procedure("printa", "rr*", print_values<Which::Named, to_text, true>),
    procedure("nprint", "r*", print_values<Which::Standard, to_text, false>),
    procedure("nprinta", "rr*", print_values<Which::Named, to_text, false>),
    procedure("write", "r*", print_values<Which::Standard, to_denotation, true>),
    procedure("writea", "rr*", print_values<Which::Named, to_denotation, true>),
    procedure("putb", "rr*", print_values<Which::Named, to_denotation, true>),
    procedure("put", "r*", put_strings<Which::Standard, true>),
    procedure("puta", "rr*", put_strings<Which::Named, true>),
    procedure("putline", "rr*", put_strings<Which::Named, true>),
    procedure("putchar", "r", put_strings<Which::Standard, false>),
    procedure("putc", "rr", put_strings<Which::Named, false>),
    procedure("putfile", "rr", put_file),
    procedure("puts", "rrr", put_at),
    procedure("read", "w*", read_items<Which::Standard, read_value, true>),
    procedure("reada", "rw*", read_items<Which::Named, read_value, true>),
    procedure("getb", "rw*", read_items<Which::Named, read_value>),
    procedure("get", "w*", read_items<Which::Standard, common::read_line>),
    procedure("geta", "rw*", read_items<Which::Named, common::read_line>),
    prefix("getline", read_item<Which::Named, common::read_line>),
    procedure("getchar", "", read_item<Which::Standard, next_character<true>>),
    prefix("getc", read_item<Which::Named, next_character<true>>),
    procedure("peekchar", "", read_item<Which::Standard, next_character<false>>),
    prefix("peekc", read_item<Which::Named, next_character<false>>),
    procedure("ungetchar", "r", unget_characters<Which::Standard>),
    procedure("ungetc", "rr", unget_characters<Which::Named>),
    procedure("getn", "rr", get_counted),
    prefix("getfile", get_file),
    procedure("gets", "rrrw", get_at),
    procedure("eof", "r?", end_of_file),
    statement("eject", "", eject_page),
    statement("title", "r?", set_title),
    value("stdin", constant<kStandardInput>),
    value("stdout", constant<kStandardOutput>),
    value("stderr", constant<kStandardError>),
};

}  // namespace

constexpr Builtins kTextBuiltins = kTextRows;

}  // namespace polysetl::setl

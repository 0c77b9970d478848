#include "compat/binary_files.hpp"

#include <fmt/core.h>

#include "core/value/fault.hpp"
#include "platform/files.hpp"

namespace polysetl::compat {
namespace {

constexpr std::string_view kMagic = "setl2bin";
constexpr std::size_t kProcessBytes = 4;
constexpr std::int64_t kHighestForm = 15;

std::string peek_bytes(Input& file, std::size_t offset, std::size_t count) {
  std::string bytes;
  for (; bytes.size() < count && file.peek(offset) != Input::kEnd; ++offset) {
    bytes += static_cast<char>(file.peek(offset));
  }
  return bytes;
}

/// Whether what follows the process number reads as a time and then nothing, or the start of a
/// record. The header names no layout, but a record starts with a length and a small form code,
/// and those seldom make sense in the wrong one.
bool fits(Input& file, Layout layout) {
  const std::size_t word = layout.word_bytes;
  const std::string start = peek_bytes(file, 0, 2 * word + kFormBytes);
  if (start.size() < 2 * word + kFormBytes) {
    return start.size() == word;
  }
  const std::int64_t length = layout.number_in(start.substr(word, word));
  const std::int64_t form = layout.number_in(start.substr(2 * word));
  if (form == 0) {
    return length == kFormBytes;
  }
  return form > 0 && form <= kHighestForm &&
         length >= static_cast<std::int64_t>(kFormBytes + word) &&
         length <= static_cast<std::int64_t>(kMaxLength) &&
         // A time of 64 bits, read as two of 32, would otherwise pass for a time and a length.
         (word == 8 || file.peek(2 * word + length - 1) != Input::kEnd);
}

}  // namespace

void write_binary_header(Output& file, const BinaryValues& values) {
  std::string header(kMagic);
  append_number(header, platform::process_id(), kProcessBytes);
  append_number(header, values.stamp(), kLittleEndian64.word_bytes);
  file.write(header);
}

void write_binary_record(Output& file, BinaryValues& values, const Value& value) {
  const std::string bytes = values.encode(value);
  std::string length;
  append_number(length, static_cast<std::int64_t>(bytes.size()), kLittleEndian64.word_bytes);
  file.write(length);
  file.write(bytes);
}

std::optional<Layout> read_binary_header(Input& file) {
  if (file.read(kMagic.size()) != kMagic) {
    return std::nullopt;
  }
  file.read(kProcessBytes);
  for (const Layout layout : {kLittleEndian64, kBigEndian32, kLittleEndian32}) {
    if (fits(file, layout)) {
      file.read(layout.word_bytes);
      return layout;
    }
  }
  throw wrong_value("the binary file is cut short or damaged: its first record cannot be read");
}

std::optional<Value> read_binary_record(Input& file, BinaryValues& values, Layout layout) {
  const std::string length_bytes = file.read(layout.word_bytes);
  if (length_bytes.empty()) {
    return std::nullopt;
  }
  if (length_bytes.size() < layout.word_bytes) {
    throw wrong_value("the binary file is cut short: it ends inside a record's length");
  }
  const auto length = static_cast<std::size_t>(layout.number_in(length_bytes));
  const std::string bytes = file.read(length);
  if (bytes.size() < length) {
    throw wrong_value(
        fmt::format("the binary file is cut short or damaged: a record of {} bytes has only {}",
                    length, bytes.size()));
  }
  return values.decode(bytes, layout);
}

}  // namespace polysetl::compat

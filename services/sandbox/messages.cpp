#include "services/sandbox/messages.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <type_traits>

namespace polysetl::sandbox {
namespace {

/// Either appends fields to a message, or fills them from one. Each `transfer` below lists the
/// fields of one type for both purposes, so the two directions cannot disagree.
struct Codec {
  std::string written = {};
  /// It has a value only when fields are being filled.
  std::optional<std::string_view> unread = std::nullopt;

  void operator()(auto&... fields) { (transfer(*this, fields), ...); }

  /// Yields the next `count` bytes of the message. When it is being written, those are `bytes`.
  std::string_view pass(const void* bytes, std::size_t count) {
    if (!unread) {
      written.append(static_cast<const char*>(bytes), count);
      return std::string_view(written).substr(written.size() - count);
    }
    // The second of these throws `std::out_of_range` if the message ends too soon.
    const std::string_view next = unread->substr(0, count);
    unread = unread->substr(count);
    return next;
  }
};

template <class T>
concept Scalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

void transfer(Codec& codec, Scalar auto& number) {
  std::memcpy(&number, codec.pass(&number, sizeof(number)).data(), sizeof(number));
}

void transfer(Codec& codec, std::string& text) {
  std::size_t length = text.size();
  codec(length);
  text = codec.pass(text.data(), length);
}

template <class T>
void transfer(Codec& codec, std::vector<T>& items) {
  std::size_t count = items.size();
  codec(count);
  // The count may be a lie, so room is made for one item at a time.
  for (std::size_t index = 0; index < count; ++index) {
    codec(index < items.size() ? items[index] : items.emplace_back());
  }
}

template <class First, class Second>
void transfer(Codec& codec, std::pair<First, Second>& pair) {
  codec(pair.first, pair.second);
}

void transfer(Codec& codec, report::Origin& origin) {
  codec(origin.file, origin.line, origin.text);
}

void transfer(Codec& codec, report::PrintedLine& line) {
  codec(line.text, line.origin, line.prompt_length);
}

void transfer(Codec& codec, report::ValueSyntax::Brackets& brackets) {
  codec(brackets.open, brackets.close, brackets.is_set);
}

void transfer(Codec& codec, report::ValueSyntax::Constant& constant) {
  codec(constant.word, constant.meaning);
}

void transfer(Codec& codec, compat::SourceFile& file) {
  codec(file.name, file.bytes);
}

void transfer(Codec& codec, Host::Redirection& redirection) {
  codec(redirection.from, redirection.to);
}

/// Some fields are not plain data. Each is copied out before the transfer and put back after it.
void transfer(Codec& codec, std::filesystem::path& path) {
  std::string name = path.string();
  codec(name);
  path = name;
}

void transfer(Codec& codec, std::optional<driver::Order>& order) {
  bool is_given = order.has_value();
  driver::Order given = order.value_or(driver::Order());
  codec(is_given, given.kind, given.seed);
  order = is_given ? std::optional(given) : std::nullopt;
}

void transfer(Codec& codec, Host& host) {
  std::vector<Host::Redirection> redirections = host.redirections();
  TextEncoding encoding = host.encoding();
  bool has_code_page = encoding.code_page != nullptr;
  CodePage code_page = has_code_page ? *encoding.code_page : CodePage();
  codec(redirections, encoding.form, has_code_page);
  if (has_code_page) {
    std::ranges::for_each(code_page, std::ref(codec));
    encoding.code_page = std::make_shared<CodePage>(code_page);
  }
  host = Host();
  host.choose_encoding(std::move(encoding));
  for (auto& [from, to] : redirections) {
    host.map_path(std::move(from), std::move(to));
  }
}

void transfer(Codec& codec, Settings& settings) {
  std::vector<std::pair<std::string, std::string>> options(settings.options.begin(),
                                                           settings.options.end());
  codec(settings.optimise, settings.arguments, settings.search_path, settings.host, options);
  settings.options = {options.begin(), options.end()};
}

void transfer(Codec& codec, report::Job& job) {
  driver::RunOptions& options = job.options;
  codec(options.dialect, options.settings, options.order, options.sandbox, options.territory,
        options.timeout, options.max_memory, options.max_output, options.compilation, job.files,
        job.folder, job.drivers, job.is_notebook, job.presumes_dialect);
}

void transfer(Codec& codec, report::Recording& recording) {
  codec(recording.lines, recording.is_last_line_open, recording.lines_before_reading,
        recording.origins, recording.status, recording.ending, recording.error, recording.report,
        recording.warnings, recording.dialect, recording.syntax.brackets, recording.syntax.quotes,
        recording.syntax.constants);
}

std::string encode(auto& value) {
  Codec codec;
  codec(value);
  return std::move(codec.written);
}

/// Yields nothing if the message ends too soon.
template <class T>
std::optional<T> decode(std::string_view message) {
  try {
    T value;
    Codec{.unread = message}(value);
    return value;
  } catch (const std::out_of_range&) {
    return std::nullopt;
  }
}

bool is_sound(const report::Recording& recording) {
  return recording.ending <= driver::Ending::Refused && recording.syntax.is_sound() &&
         std::ranges::all_of(recording.lines, [&](const report::PrintedLine& line) {
           return line.origin < recording.origins.size() && line.prompt_length <= line.text.size();
         });
}

}  // namespace

std::string framed(std::string_view message) {
  std::size_t length = message.size();
  return encode(length).append(message);
}

std::optional<std::string> take_message(std::string& bytes) {
  constexpr std::size_t kHeader = sizeof(std::size_t);
  const std::optional<std::size_t> length =
      bytes.size() >= kHeader ? decode<std::size_t>(bytes) : std::nullopt;
  if (!length || *length > bytes.size() - kHeader) {
    return std::nullopt;
  }
  std::string message = bytes.substr(kHeader, *length);
  bytes.erase(0, kHeader + *length);
  return message;
}

std::string encode_job(report::Job job) {
  return encode(job);
}

std::optional<report::Job> decode_job(std::string_view message) {
  return decode<report::Job>(message);
}

std::string encode_recording(report::Recording recording) {
  return encode(recording);
}

std::optional<report::Recording> decode_recording(std::string_view message) {
  std::optional<report::Recording> recording = decode<report::Recording>(message);
  return recording && is_sound(*recording) ? std::move(recording) : std::nullopt;
}

}  // namespace polysetl::sandbox

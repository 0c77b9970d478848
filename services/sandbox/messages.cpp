#include "services/sandbox/messages.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <type_traits>

namespace polysetl::sandbox {
namespace {

// Each `transfer` lists the fields of one type. It is given an `Encoder` or a `Decoder`, so the two
// directions cannot disagree.

template <class T>
concept Scalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

void transfer(auto& codec, report::Origin& origin) {
  codec(origin.file, origin.line, origin.text);
}

void transfer(auto& codec, report::PrintedLine& line) {
  codec(line.text, line.origin);
}

void transfer(auto& codec, report::ValueSyntax::Brackets& brackets) {
  codec(brackets.open, brackets.close);
}

void transfer(auto& codec, report::ValueSyntax::Constant& constant) {
  codec(constant.word, constant.meaning);
}

void transfer(auto& codec, report::Recording& recording) {
  report::ValueSyntax& syntax = recording.syntax;
  codec(recording.lines, recording.is_last_line_open, recording.origins, recording.status,
        recording.ending, recording.error, recording.report, recording.dialect, syntax.sets,
        syntax.tuples, syntax.quotes, syntax.constants);
}

void transfer(auto& codec, compat::SourceFile& file) {
  codec(file.name, file.bytes);
}

void transfer(auto& codec, Host::Redirection& redirection) {
  codec(redirection.from, redirection.to);
}

template <class First, class Second>
void transfer(auto& codec, std::pair<First, Second>& pair) {
  codec(pair.first, pair.second);
}

/// Some fields are not plain data. Each is copied out before the transfer and put back after it.
void transfer(auto& codec, std::filesystem::path& path) {
  std::string name = path.string();
  codec(name);
  path = name;
}

void transfer(auto& codec, Host& host) {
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

void transfer(auto& codec, Settings& settings) {
  std::vector<std::pair<std::string, std::string>> options(settings.options.begin(),
                                                           settings.options.end());
  codec(settings.optimise, settings.arguments, settings.search_path, settings.host, options);
  settings.options = {options.begin(), options.end()};
}

void transfer(auto& codec, Job& job) {
  driver::RunOptions& options = job.options;
  codec(options.dialect, options.settings, options.order, options.sandbox, options.territory,
        options.timeout, options.max_memory, options.max_output, options.compilation, job.files,
        job.folder);
}

class Encoder {
 public:
  void operator()(auto&... fields) { (add(fields), ...); }
  std::string take() { return std::move(message_); }

 private:
  template <class T>
  void add(T& field) {
    if constexpr (Scalar<T>) {
      message_.append(reinterpret_cast<const char*>(&field), sizeof(field));
    } else {
      transfer(*this, field);
    }
  }

  void add(std::string& text) { message_ += framed(text); }

  template <class T>
  void add(std::vector<T>& items) {
    MessageLength count = items.size();
    add(count);
    std::ranges::for_each(items, std::ref(*this));
  }

  std::string message_;
};

/// Throws `std::out_of_range` if the message ends too soon.
class Decoder {
 public:
  explicit Decoder(std::string_view message) : rest_(message) {}

  void operator()(auto&... fields) { (fill(fields), ...); }

 private:
  std::string_view take(std::size_t count) {
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  template <class T>
  void fill(T& field) {
    if constexpr (Scalar<T>) {
      std::memcpy(&field, take(sizeof(field)).data(), sizeof(field));
    } else {
      transfer(*this, field);
    }
  }

  void fill(bool& flag) { flag = take(1)[0] != 0; }
  void fill(std::string& text) { text = take(length_in(take(sizeof(MessageLength)))); }

  template <class T>
  void fill(std::vector<T>& items) {
    for (MessageLength left = length_in(take(sizeof(MessageLength))); left > 0; --left) {
      fill(items.emplace_back());
    }
  }

  std::string_view rest_;
};

bool is_sound(const report::Recording& recording) {
  return recording.ending <= driver::Ending::Refused && recording.syntax.is_sound() &&
         std::ranges::all_of(recording.lines, [&](const report::PrintedLine& line) {
           return line.origin < recording.origins.size();
         });
}

}  // namespace

std::string framed(std::string_view message) {
  const MessageLength length = message.size();
  return std::string(reinterpret_cast<const char*>(&length), sizeof(length)).append(message);
}

MessageLength length_in(std::string_view header) {
  MessageLength length = 0;
  std::memcpy(&length, header.data(), sizeof(length));
  return length;
}

std::string encode_job(Job job) {
  Encoder encoder;
  encoder(job);
  return encoder.take();
}

Job decode_job(std::string_view message) {
  Job job;
  Decoder{message}(job);
  return job;
}

std::string encode_recording(report::Recording recording) {
  Encoder encoder;
  encoder(recording);
  return encoder.take();
}

std::optional<report::Recording> decode_recording(std::string_view message) {
  report::Recording recording;
  try {
    Decoder{message}(recording);
  } catch (const std::out_of_range&) {
    return std::nullopt;
  }
  return is_sound(recording) ? std::optional(std::move(recording)) : std::nullopt;
}

}  // namespace polysetl::sandbox

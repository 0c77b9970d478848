#include "services/prompt/completion.hpp"

#include <algorithm>
#include <filesystem>

#include "core/source/utf8.hpp"
#include "driver/printable.hpp"

namespace polysetl::prompt {

std::string Completions::shared_start() const {
  if (words.empty()) {
    return {};
  }
  const std::string& first = words.front();
  std::size_t length = first.size();
  for (const std::string& word : words) {
    length = std::min<std::size_t>(length, std::ranges::mismatch(first, word).in1 - first.begin());
  }
  while (length > 0 && utf8::is_continuation(first[length])) {
    --length;
  }
  return first.substr(0, length);
}

Completions complete_among(std::string_view text, std::size_t start,
                           std::vector<std::string> choices) {
  std::erase_if(choices,
                [&](const std::string& choice) { return !choice.starts_with(text.substr(start)); });
  std::ranges::sort(choices);
  return {start, std::move(choices)};
}

Completions complete_file(std::string_view text, std::size_t start) {
  // Only the last part of the path is replaced, so that a list of choices is short.
  const std::size_t name_start = start + (text.substr(start).rfind('/') + 1);
  const std::string_view folder = text.substr(start, name_start - start);
  const bool wants_hidden = text.substr(name_start).starts_with('.');
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator file(folder.empty() ? "." : folder, error), end;
       file != end; file.increment(error)) {
    const std::string name = file->path().filename();
    // A name with control characters in it could not be shown or typed.
    if ((wants_hidden || !name.starts_with('.')) && driver::printable(name) == name) {
      std::error_code unknown_kind;
      names.push_back(file->is_directory(unknown_kind) ? name + '/' : name);
    }
  }
  return complete_among(text, name_start, std::move(names));
}

std::size_t start_of_open_string(std::string_view text) {
  std::size_t start = std::string_view::npos;
  for (std::size_t index = text.rfind('\n') + 1; index < text.size(); ++index) {
    if (start != std::string_view::npos) {
      start = text[index] == text[start - 1] ? std::string_view::npos : start;
    } else if (text[index] == '"' || text[index] == '\'') {
      start = index + 1;
    }
  }
  return start;
}

}  // namespace polysetl::prompt

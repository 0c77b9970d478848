#include "dialects/common/runtime/files.hpp"

#include <fmt/core.h>

#include <cassert>
#include <utility>

namespace polysetl::common {

std::unique_ptr<File> File::open(const Host& host, std::string_view name, platform::OpenMode mode,
                                 Input::Content content) {
  const std::filesystem::path path =
      host.resolve(name, mode.writes() ? Host::Access::Write : Host::Access::Read);
  platform::Descriptor descriptor = platform::open_file(path, mode);
  return descriptor.is_open()
             ? std::make_unique<File>(host, std::move(descriptor), path.string(), mode, content)
             : nullptr;
}

File::File(const Host& host, platform::Descriptor descriptor, std::string name,
           platform::OpenMode mode, Input::Content content)
    : CountedOutput(host, descriptor.number(), name),
      descriptor_(std::move(descriptor)),
      name_(std::move(name)),
      mode_(mode),
      content_(content) {
  // Text is converted as it is read, so its positions are not those at which to write.
  assert(descriptor_.is_open() && (content == Input::Content::Bytes || !mode.writes()));
}

void File::require(bool has_succeeded, std::string_view action) const {
  if (!has_succeeded) {
    throw Fault(fmt::format("cannot {} {}: {}", action, name_, platform::last_error()));
  }
}

Input& File::input() {
  if (!input_) {
    input_start_ = position();
    input_.emplace(descriptor_.number(), name_, content_);
    input_->choose_encoding(host().encoding());
  }
  return *input_;
}

Output& File::output() {
  // The input has read ahead of the program, so writing must go back. A device that has no
  // positions refuses that, and keeps its input.
  if (input_ && platform::seek(descriptor_.number(), position())) {
    input_.reset();
  }
  return *this;
}

void File::write(std::string_view text) {
  if (may_be_past_end_ && !text.empty() && mode_.creation != platform::OpenMode::Creation::Append) {
    count_growth(host(), size(), position());
    may_be_past_end_ = false;
  }
  CountedOutput::write(text);
}

std::size_t File::size() {
  flush();
  const std::optional<std::size_t> size = platform::size_of(descriptor_.number());
  require(size.has_value(), "find the size of");
  return size.value_or(0);
}

void File::resize(std::size_t new_size) {
  output().flush();
  count_growth(host(), size(), new_size);
  require(platform::resize(descriptor_.number(), new_size), "change the size of");
  may_be_past_end_ = true;
}

std::size_t File::position() {
  if (input_) {
    return input_start_ + input_->consumed();
  }
  flush();
  return platform::position_of(descriptor_.number()).value_or(0);
}

void File::move_to(std::size_t position) {
  flush();
  require(platform::seek(descriptor_.number(), position), "move to another position in");
  input_.reset();
  may_be_past_end_ = true;
}

void count_growth(const Host& host, std::size_t old_size, std::size_t new_size) {
  host.count_output(new_size > old_size ? new_size - old_size : 0);
}

std::optional<Value> read_line(Input& input) {
  std::string line;
  return input.read_line(line) ? std::optional(Value::string(line)) : std::nullopt;
}

}  // namespace polysetl::common

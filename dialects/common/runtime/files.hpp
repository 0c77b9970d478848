#pragma once

#include <cstdint>
#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "core/value/fault.hpp"
#include "core/vm/host.hpp"
#include "core/vm/streams.hpp"
#include "platform/files.hpp"

// The files that a program opens. A dialect adds its own modes and handles.
namespace polysetl::common {

/// Output to a descriptor that counts towards the run's limit on output.
class CountedOutput : public Output {
 public:
  CountedOutput(const Host& host, int descriptor, std::string name)
      : host_(host), output_(descriptor, std::move(name)) {}

  void write(std::string_view text) override {
    host_.count_output(text.size());
    output_.write(text);
  }
  void flush() override { output_.flush(); }

 protected:
  [[nodiscard]] const Host& host() const { return host_; }

 private:
  const Host& host_;
  FileOutput output_;
};

/// An open file with buffers. Reading and writing share one position, which counts from 0.
/// Every operation throws a `Fault` if the system refuses it.
class File final : private CountedOutput {
 public:
  /// Opens what a program means by `name`, if the host allows that. Yields null, with the reason in
  /// `errno`, if the system will not open the file or it is a folder.
  static std::unique_ptr<File> open(const Host& host, std::string_view name,
                                    platform::OpenMode mode,
                                    Input::Content content = Input::Content::Bytes);

  File(const Host& host, platform::Descriptor descriptor, std::string name, platform::OpenMode mode,
       Input::Content content = Input::Content::Bytes);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] platform::OpenMode mode() const { return mode_; }
  /// Each of these serves until the other is asked for, or the position is moved.
  Input& input();
  Output& output();

  using CountedOutput::flush;
  /// Counts what is still in the buffer too.
  std::size_t size();
  void resize(std::size_t new_size);
  std::size_t position();
  void move_to(std::size_t position);

 private:
  void write(std::string_view text) override;
  void require(bool has_succeeded, std::string_view action) const;

  platform::Descriptor descriptor_;
  std::string name_;
  platform::OpenMode mode_;
  Input::Content content_;
  /// It is there while the file is being read, and started at the position `input_start_`.
  std::optional<Input> input_;
  std::size_t input_start_ = 0;
  /// The position or the size has been set since the last write, which may now leave a gap.
  bool may_be_past_end_ = false;
};

/// The zeros that lengthen a file count as output, although the program does not write them.
void count_growth(const Host& host, std::size_t old_size, std::size_t new_size);

/// The next line as a string without its end, or nothing at the end of the text.
std::optional<Value> read_line(Input& input);

/// A program's open files by number. An `Entry` is a file with what the dialect knows about it.
template <class Entry>
struct FileTable : std::map<std::uint64_t, Entry> {
  /// Goes on through every file even if one fails, and then throws the first `Fault`.
  void flush_all() {
    std::exception_ptr failure;
    for (auto& [number, entry] : *this) {
      try {
        if (entry.file != nullptr) {
          entry.file->flush();
        }
      } catch (const Fault&) {
        failure = failure ? failure : std::current_exception();
      }
    }
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
};

}  // namespace polysetl::common

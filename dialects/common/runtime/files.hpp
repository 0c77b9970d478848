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

// The files that a program opens. A dialect adds its own modes and handles.
namespace polysetl::common {

/// Output to a descriptor that counts towards the run's limit on output.
class CountedOutput final : public Output {
 public:
  CountedOutput(const Host& host, int descriptor, std::string name)
      : host_(host), output_(descriptor, std::move(name)) {}

  void write(std::string_view text) override {
    host_.count_output(text.size());
    output_.write(text);
  }
  void flush() override { output_.flush(); }

 private:
  const Host& host_;
  FileOutput output_;
};

/// An open file with buffers. Reading and writing share one position, which counts from 0.
/// Every operation throws a `Fault` if the system refuses it.
class File {
 public:
  /// Opens what a program means by `name`, if the host allows that. `flags` are those of the
  /// system's `open`. Yields null, with the reason in `errno`, if the system will not open the file
  /// or it is a folder.
  static std::unique_ptr<File> open(const Host& host, std::string_view name, int flags,
                                    Input::Content content);

  /// Takes over the descriptor.
  File(const Host& host, int descriptor, std::string name, Input::Content content);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Each of these serves until the other is asked for, or the position is moved.
  Input& input();
  Output& output();

  void flush() { output_.flush(); }
  /// Counts what is still in the buffer too.
  std::size_t size();
  void resize(std::size_t size);
  std::size_t position();
  void move_to(std::size_t position);

 private:
  [[noreturn]] void fail(std::string_view action) const;

  const Host& host_;
  int descriptor_;
  std::string name_;
  Input::Content content_;
  CountedOutput output_;
  /// It is there while the file is being read, and started at the position `input_start_`.
  std::optional<Input> input_;
  std::size_t input_start_ = 0;
};

/// The next line as a string without its end, or nothing at the end of the text.
std::optional<Value> read_line(Input& input);

/// A program's open files by number. An `Entry` is a file with what the dialect knows about it.
template <class Entry>
using FileTable = std::map<std::uint64_t, Entry>;

/// Goes on through every file even if one fails, and then throws the first `Fault`.
template <class Entry>
void flush_all(FileTable<Entry>& files) {
  std::exception_ptr failure;
  for (auto& [number, entry] : files) {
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

}  // namespace polysetl::common

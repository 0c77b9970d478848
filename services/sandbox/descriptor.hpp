#pragma once

#include <string>

// File descriptors that close themselves, for the code that talks to other processes.
namespace polysetl::sandbox {

/// A negative number stands for none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  void reset(int number = -1);

  /// Appends what one `read` gives. Yields false at the end of the file, or if the read fails.
  bool read_some(std::string& bytes) const;

 private:
  int number_;
};

/// A new program inherits neither end.
struct Pipe {
  /// Throws a `Fault` if the system refuses.
  Pipe();

  Descriptor reading_end;
  Descriptor writing_end;
};

}  // namespace polysetl::sandbox

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "core/vm/interpreter.hpp"

namespace polysetl::setl {

/// The standard output as the pages of a line printer, for the book's `eject` and `title`. Text
/// needs to come through it only while there is a title.
class Pages final : public Output {
 public:
  explicit Pages(Interpreter& interpreter) : interpreter_(interpreter) {}

  void write(std::string_view text) override;
  void flush() override { interpreter_.output().flush(); }

  void eject();
  /// A title starts a new page. Without one, printing is continuous again.
  void set_title(std::optional<std::string> title);
  [[nodiscard]] bool has_title() const { return title_.has_value(); }

 private:
  Interpreter& interpreter_;
  std::optional<std::string> title_;
  /// Only the pages that have a title are counted.
  std::size_t page_number_ = 0;
  std::size_t lines_left_ = 0;
};

}  // namespace polysetl::setl

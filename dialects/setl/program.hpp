#pragma once

#include "core/dialect.hpp"
#include "dialects/setl/front_end.hpp"

namespace polysetl::setl {

class SetlProgram final : public Program {
 public:
  SetlProgram(Interpreter& interpreter, Settings settings);

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override;
  void run() override;
  std::string dump(Stage stage) override;
  void finish() override { library_.finish(); }
  bool is_complete(const Source& entry) override { return front_end_.is_complete(entry); }
  std::vector<std::string> exported_names() override;
  Value exported_value(std::string_view name) override;

 private:
  analysis::Analysis table_;
  Library library_;
  FrontEnd front_end_;
};

}  // namespace polysetl::setl

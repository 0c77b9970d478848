#include "core/compile/passes.hpp"

#include <algorithm>

namespace polysetl::compiler {

void add_hotspots(Function& function) {
  const std::size_t length = function.code.size();
  std::vector<bool> starts_loop(length);
  for (std::size_t index = 0; index < length; ++index) {
    const Instruction& instruction = function.code[index];
    if (instruction.jumps() && static_cast<std::size_t>(instruction.jump) <= index) {
      starts_loop[instruction.jump] = true;
    }
  }
  function.hotspots.resize(1 + std::count(starts_loop.begin() + 1, starts_loop.end(), true));

  std::vector<Instruction> code;
  std::vector<Span> spans;
  code.reserve(length + function.hotspots.size());
  spans.reserve(code.capacity());
  std::vector<std::int32_t> moved_to(length + 1);
  auto spot = function.hotspots.begin();
  for (std::size_t index = 0; index < length; ++index) {
    moved_to[index] = static_cast<std::int32_t>(code.size());
    if (index == 0 || starts_loop[index]) {
      code.push_back({.opcode = Opcode::Heat, .payload = address_of(*spot++)});
    }
    code.push_back(function.code[index]);
    spans.resize(code.size(), function.spans[index]);
  }
  moved_to.back() = static_cast<std::int32_t>(code.size());
  function.code = std::move(code);
  function.spans = std::move(spans);
  renumber(function, moved_to);
}

}  // namespace polysetl::compiler

#pragma once

#include <array>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/compile/emitter.hpp"
#include "core/ir/ir.hpp"

// Some constructs must run an instruction however control leaves them: a dynamic binding is
// undone, and a loop lets go of its source. Nothing records that at run time. The compiler keeps
// the open constructs on a stack, and copies their exit instructions in front of each jump that
// leaves them. For errors, it adds the same instructions to the function's cleanups.
namespace polysetl::compiler {

/// What an Exit or a Goto needs to know about its label.
struct LabelInfo {
  JumpLabel position;
  /// The innermost Scope or Each around it, or null.
  const ir::Node* enclosing = nullptr;
  /// For a block: where its value goes.
  Destination destination = std::nullopt;
  /// For a block that is a condition: where its exits go on false and on true.
  std::optional<std::array<JumpLabel, 2>> outcomes = std::nullopt;
};

class Scopes {
 public:
  explicit Scopes(Emitter& emitter) : emitter_(emitter) {}

  [[nodiscard]] std::size_t depth() const { return open_.size(); }
  /// `node` is null for what lasts as long as the call.
  void open(const ir::Node* node, std::optional<Instruction> on_exit = std::nullopt);
  /// The same, but an error runs `on_exit` too.
  void open_protected(const ir::Node* node, Instruction on_exit);
  /// Ends the scopes above `depth`.
  void close(std::size_t depth, Span span);

  /// Emits the exits of the scopes above `depth`, then calls `transfer` to emit a jump or return.
  /// They stay open for the code that follows.
  void leave(std::size_t depth, Span span, const std::function<void()>& transfer);
  /// Leaves the scopes that `label` is outside, and jumps to `position`.
  void leave_for(const LabelInfo& label, JumpLabel position, Span span);

  void declare_mark(ir::Label label, const ir::Node* enclosing);
  /// Calls `compile_body` while `label` stands for `block`, and puts the block's end after that.
  void within_block(ir::Label label, LabelInfo block, const std::function<void()>& compile_body);
  /// A jump's label must be that of a Mark in the function, or of a Block around the jump.
  [[nodiscard]] LabelInfo find(ir::Label label) const { return labels_.at(label); }

 private:
  struct OpenScope {
    const ir::Node* node;
    std::optional<Instruction> on_exit;
    /// If an error runs `on_exit`: the position from which no cleanup covers the code yet.
    std::optional<std::uint32_t> protected_from;
  };

  Emitter& emitter_;
  std::vector<OpenScope> open_;
  std::unordered_map<ir::Label, LabelInfo> labels_;
};

}  // namespace polysetl::compiler

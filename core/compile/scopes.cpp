#include "core/compile/scopes.hpp"

#include <algorithm>

namespace polysetl::compiler {

void Scopes::open(const ir::Node* node, std::optional<Instruction> on_exit) {
  open_.push_back({node, on_exit, std::nullopt});
}

void Scopes::open_protected(const ir::Node* node, Instruction on_exit) {
  open_.push_back({node, on_exit, emitter_.position()});
}

void Scopes::close(std::size_t depth, Span span) {
  leave(depth, span, [] {});
  open_.resize(depth);
}

void Scopes::leave(std::size_t depth, Span span, const std::function<void()>& transfer) {
  for (std::size_t index = open_.size(); index-- > depth;) {
    if (const OpenScope& scope = open_[index]; scope.on_exit) {
      emitter_.emit(*scope.on_exit, span);
      if (scope.protected_from) {
        emitter_.add_cleanup(*scope.protected_from, *scope.on_exit);
      }
    }
  }
  transfer();
  for (OpenScope& scope : std::span(open_).subspan(depth)) {
    if (scope.protected_from) {
      scope.protected_from = emitter_.position();
    }
  }
}

void Scopes::leave_for(const LabelInfo& label, JumpLabel position, Span span) {
  // The function's own scopes, for its parameters, have no node and come first.
  const auto innermost = std::find_if(open_.rbegin(), open_.rend(), [&](const OpenScope& scope) {
    return scope.node == label.enclosing;
  });
  assert((innermost != open_.rend() || label.enclosing == nullptr) && "a jump enters a scope");
  leave(open_.rend() - innermost, span, [&] { emitter_.jump(position, span); });
}

void Scopes::declare_mark(ir::Label label, const ir::Node* enclosing) {
  labels_[label] = {emitter_.new_label(), enclosing};
}

void Scopes::within_block(ir::Label label, LabelInfo block,
                          const std::function<void()>& compile_body) {
  block.enclosing = open_.empty() ? nullptr : open_.back().node;
  auto hidden = labels_.extract(label);
  labels_[label] = block;
  compile_body();
  emitter_.bind(block.position);
  labels_.erase(label);
  labels_.insert(std::move(hidden));
}

}  // namespace polysetl::compiler

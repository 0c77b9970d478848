#include <algorithm>
#include <map>

#include "balm/types.hpp"
#include "core/value/compare.hpp"
#include "core/vm/semantics.hpp"
#include "dialects/setlb/resolve/resolver.hpp"

// The names in statements and expressions, and the rules about where each may stand.
namespace polysetl::setlb {
namespace {

/// Checks that the tags of one CASE have one type, and that none is given twice.
class TagChecker {
 public:
  explicit TagChecker(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void add_name(const Node& tag) {
    if (has_right_type(tag, cdc::kBlank, "a blank atom")) {
      require_new(tag, *names_.try_emplace(tag.text, &tag).first->second);
    }
  }

  void add_constant(const Node& tag, const Value& value) {
    if (value.is_undefined() || has_right_type(tag, cdc::type_code_of(value).as_small(),
                                               Semantics().describe_type(value))) {
      require_new(tag, *constants_.try_emplace(value, &tag).first->second);
    }
  }

 private:
  struct IsBefore {
    bool operator()(const Value& left, const Value& right) const {
      return compare(left, right) < 0;
    }
  };

  struct Sample {
    const Node* tag;
    std::int64_t type;
    std::string description;
  };

  bool has_right_type(const Node& tag, std::int64_t type, const std::string& description) {
    if (!first_) {
      first_ = {&tag, type, description};
    } else if (type != first_->type) {
      diagnostics_.error(tag.focus,
                         "the tags of a CASE must have one type, but this is " + description,
                         {{"this tag is " + first_->description, first_->tag->span}});
    }
    return type == first_->type;
  }

  void require_new(const Node& tag, const Node& first) {
    if (&tag != &first) {
      diagnostics_.error(tag.focus, "this tag is given twice",
                         {{"it is first given here", first.span}});
    }
  }

  Diagnostics& diagnostics_;
  std::optional<Sample> first_;
  syntax::NameTable<const Node*> names_;
  std::map<Value, const Node*, IsBefore> constants_;
};

}  // namespace

void Resolver::resolve(const Node* node) {
  if (node != nullptr) {
    with_stack_room([&] { resolve_node(*node); });
  }
}

void Resolver::resolve_all(View::NodeList nodes) {
  for (const Node* node : nodes) {
    resolve(node);
  }
}

void Resolver::resolve_within(const Node& region, const Node& block) {
  regions_.push_back(&region);
  resolve(&block);
  regions_.pop_back();
}

void Resolver::resolve_node(const Node& node) {
  switch (node.kind) {
    case Kind::Module:
    case Kind::Label:
      return;
    case Kind::Subroutine:
    case Kind::Function:
      return note(node, context_.common_symbol(Sort::Global, node.text), Role::Declare);
    case Kind::Declare:
    case Kind::Local:
      return resolve_declaration(node);
    case Kind::Assign:
    case Kind::Is:
      resolve(&Assignment(node).value());
      return resolve_target(Assignment(node).target());
    case Kind::Insert:
    case Kind::Remove:
      resolve_place(SetChange(node).set(), Role::Read);
      return resolve(&SetChange(node).member());
    case Kind::Extract:
      resolve_place(SetChange(node).set(), Role::Read);
      return resolve_target(SetChange(node).member());
    case Kind::Read:
      for (const Node* target : node.children) {
        resolve_target(*target);
      }
      return;
    case Kind::Member:
      resolve_target(Iterator(node).target());
      return resolve(&Member(node).source());
    case Kind::Range:
      resolve_target(Iterator(node).target());
      resolve(&Range(node).first());
      return resolve(&Range(node).last());
    case Kind::Loop:
      resolve(&Loop(node).iterators());
      return resolve_within(node, Loop(node).body());
    case Kind::While:
      resolve(&While(node).condition());
      if (const Node* doing = While(node).doing()) {
        resolve_within(*doing, *doing);
      }
      return resolve_within(node, While(node).body());
    case Kind::Case:
      return resolve_case(node);
    case Kind::Goto:
      return resolve_goto(node);
    case Kind::Return:
      return resolve_return(node);
    case Kind::Call:
    case Kind::Apply:
      return resolve_call(node);
    case Kind::Name:
      return note(node, meaning_of(node.text), Role::Read);
    case Kind::Skip:
      return error(node, "'-' skips a component only in a tuple that is assigned to");
    case Kind::ImagesOver:
      if (Application(node).arguments().size() != 1) {
        error(node, "the brackets of F[S] hold one set");
      }
      return resolve_all(node.children);
    default:
      return resolve_all(node.children);
  }
}

void Resolver::resolve_target(const Node& node) {
  if (node.kind != Kind::Tuple) {
    return resolve_place(node, Role::Write);
  }
  for (const Node* component : node.children) {
    if (component->kind != Kind::Skip) {
      with_stack_room([&] { resolve_target(*component); });
    }
  }
}

/// A change in place counts as a read, because it fails unless the variable has a value already.
void Resolver::resolve_place(const Node& node, Role role) {
  if (node.kind == Kind::Name) {
    const Symbol* constant = find_constant(node.text);
    if (constant != nullptr) {
      error(node, fmt::format("{} is a {}, which is a constant and cannot be assigned", node.text,
                              constant->sort == Sort::Label ? "label" : "tag of a CASE"));
    }
    note(node, constant != nullptr ? *constant : variable(node.text), role);
  } else if (is_part(node) && !Application(node).arguments().empty()) {
    with_stack_room([&] { resolve_place(Application(node).callee(), Role::Read); });
    resolve_all(Application(node).arguments());
  } else {
    error(node, "this cannot be assigned; it must be a name, or a part of one such as F(X)");
    resolve(&node);
  }
}

void Resolver::resolve_declaration(const Node& node) {
  if (node.kind == Kind::Local && !body_.is_routine()) {
    nesting_error(node, "LOCAL belongs inside a routine");
  }
  for (const Node* name : node.kind == Kind::Local ? node.children : Declaration(node).names()) {
    const bool is_tag = resolution_.known.declared_tags.contains(name->text);
    note(*name,
         node.kind == Kind::Local
             ? variable(name->text)
             : context_.common_symbol(is_tag ? Sort::Tag : Sort::Global, name->text),
         Role::Declare);
  }
}

void Resolver::resolve_goto(const Node& node) {
  const Node& target = Goto(node).label();
  const auto is_in_reach = [&](const Label& label) {
    return std::ranges::find(regions_, label.region) != regions_.end();
  };
  const Label* named = target.kind == Kind::Name ? find_label(target.text) : nullptr;
  if (named != nullptr && is_in_reach(*named)) {
    return note(target, *named->symbol, Role::Mention);
  }
  if (target.kind != Kind::Name || (named == nullptr && survey_.gives_value(target.text))) {
    std::vector<const Symbol*>& reachable = resolution_.reachable_labels[&node];
    for (const auto& namesakes : labels_) {
      for (const Label& label : namesakes.second) {
        if (is_in_reach(label)) {
          reachable.push_back(label.symbol);
        }
      }
    }
    return resolve(&target);
  }
  if (const auto namesakes = labels_.find(target.text); namesakes != labels_.end()) {
    const Label& label = named != nullptr ? *named : namesakes->second.back();
    const std::string_view place = label.region->kind == Kind::When    ? "enter a block of a CASE"
                                   : label.region->kind == Kind::Chunk ? "leave its chunk"
                                                                       : "enter a loop";
    nesting_error(target, fmt::format("a jump cannot {}", place),
                  {{"the label is here", label.node->span}});
    return note(target, *label.symbol, Role::Mention);
  }
  if (body_.tags.contains(target.text)) {
    return error(target, fmt::format("{} is a tag, and tags are not labels", target.text));
  }
  report_missing_label(target);
}

void Resolver::report_missing_label(const Node& name) {
  if (context_.damage.may_explain(name.focus)) {
    return;
  }
  std::vector<std::string> labels;
  for (const auto& namesakes : labels_) {
    labels.push_back(namesakes.first);
  }
  std::ranges::sort(labels);
  context_.diagnostics.add(cdc::with_suggestion(
      {Severity::Error, name.focus,
       fmt::format("there is no label {} in this routine or chunk", name.text)},
      cdc::intended_name(name.text, labels)));
}

void Resolver::resolve_return(const Node& node) {
  const Node* value = Return(node).value();
  if (!body_.is_routine()) {
    nesting_error(node, "RETURN belongs inside a routine; EXIT; ends the run");
  } else if (value != nullptr && body_.node->kind == Kind::Subroutine) {
    nesting_error(node, "a subroutine returns no value; a function is defined with DEFINEF");
  }
  resolve(value);
}

void Resolver::resolve_case(const Node& node) {
  const Case statement(node);
  resolve(&statement.subject());
  TagChecker checker(context_.diagnostics);
  for (const Node* when : statement.branches()) {
    for (const Node* tag : When(*when).tags()) {
      resolve(tag);
      if (resolution_.is(*tag, Sort::Label)) {
        error(*tag, fmt::format("{} is a label, and so cannot be a tag", tag->text));
      } else if (tag->kind == Kind::Name) {
        checker.add_name(*tag);
      } else if (const std::optional<Value> value = constant_tag(*tag)) {
        checker.add_constant(*tag, *value);
      } else {
        error(*tag, "a tag must be a name or an atomic constant");
      }
    }
    resolve_within(*when, When(*when).body());
  }
  if (const Node* last = statement.otherwise()) {
    resolve_within(*last, When(*last).body());
  }
}

}  // namespace polysetl::setlb

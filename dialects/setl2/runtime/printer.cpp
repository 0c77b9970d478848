#include "dialects/setl2/runtime/printer.hpp"

#include <array>
#include <cstdio>

#include "dialects/setl2/runtime/class_shape.hpp"

namespace polysetl::setl2 {

void Setl2Printer::print_other(const Value& value) {
  if (value.is_record()) {
    print_object(value);
  } else if (value.is_real()) {
    // The C library's own form, since that is what the original prints.
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%#.11g", value.as_real());
    write(text.data());
  } else {
    Printer::print_other(value);
  }
}

void Setl2Printer::print_object(const Value& object) {
  const Function* selfstr = ClassShape::hook_of(object, {Op::None});
  if (selfstr != nullptr && !is_summarising()) {
    Value copy = object;
    return print(interpreter_.call(*selfstr, {&copy, 1}));
  }
  const auto& record = object.as<Record>();
  write("<" + record.shape().name() + ":");
  for (std::size_t index = 0; index < record.fields().size() && !is_full(); ++index) {
    write(" " + record.shape().field_names()[index] + " => ");
    print(record.fields()[index]);
  }
  write(">");
}

std::string to_text(Interpreter& interpreter, const Value& value) {
  Setl2Printer printer(interpreter);
  printer.print(value);
  return printer.take();
}

}  // namespace polysetl::setl2

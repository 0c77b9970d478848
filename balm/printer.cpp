#include "balm/printer.hpp"

#include "balm/lists.hpp"
#include "balm/types.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"
#include "core/value/set.hpp"
#include "core/value/tuple.hpp"

namespace polysetl::cdc {

void SrtlPrinter::print_tuple(Values components) {
  if (components.empty() && !spelling_.is_balm) {
    return write("NULT.");
  }
  print_list(components, {"<", " ", ">"});
}

void SrtlPrinter::print_set(Values members) {
  if (members.empty() && !spelling_.is_balm) {
    return write("NL.");
  }
  print_list(members,
             {info_of(spelling_.notation).open_set, " ", info_of(spelling_.notation).close_set});
}

void SrtlPrinter::print_quoted(std::string_view text) {
  const std::string_view quote = spelling_.is_balm ? "\"" : info_of(spelling_.notation).quote;
  write(quote);
  for (std::size_t at = 0; (at = text.find(quote)) != std::string_view::npos && !is_full();) {
    write(text.substr(0, at + quote.size()));
    write(quote);
    text.remove_prefix(at + quote.size());
  }
  write(text);
  write(quote);
}

void SrtlPrinter::print_other(const Value& value) {
  const bool is_balm = spelling_.is_balm;
  if (value.is_undefined()) {
    write(is_balm ? "UNDEF" : "OM.");
  } else if (value.is_true()) {
    write(is_balm ? "TRUE" : "T.");
  } else if (value.is_false()) {
    write(is_balm ? "NIL" : "F.");
  } else if (value.is_real()) {
    write(upper_case(shortest_real(value.as_real())));
  } else if (value.is_atom()) {
    write(interpreter_.shared<TypeRegistry>().name_of_atom(value));
  } else if (value.is_procedure()) {
    write("CODE." + value.as<Procedure>().code().name);
  } else if (const auto* kinded = extension_cast<Kinded>(value)) {
    print_nested(kinded->content());
  } else if (is_cons(value) || is_vector(value)) {
    if (open_.contains(value.object())) {
      return write("...");
    }
    is_cons(value) ? print_pairs(value) : print_vector(value);
  } else {
    Printer::print_other(value);
  }
}

void SrtlPrinter::print_pairs(const Value& list) {
  std::vector<const Object*> opened;
  const Value* rest = &list;
  for (; is_cons(*rest) && !is_full() && open_.insert(rest->object()).second;
       rest = &tail_of(*rest)) {
    write(opened.empty() ? "(" : " ");
    opened.push_back(rest->object());
    print_nested(head_of(*rest));
  }
  if (!rest->is_false()) {
    write(is_cons(*rest) ? " " : " . ");
    print_nested(*rest);
  }
  write(")");
  for (const Object* pair : opened) {
    open_.erase(pair);
  }
}

void SrtlPrinter::print_vector(const Value& vector) {
  open_.insert(vector.object());
  print_list(Cells::of(vector), {"[", " ", "]"});
  open_.erase(vector.object());
}

OutputStyle output_style_of(Notation notation) {
  const NotationInfo& info = info_of(notation);
  return {.sets = {{info.open_set, info.close_set}},
          .tuples = {{"<", ">"}},
          .quotes = {info.quote},
          .constants = {{"OM.", Value()},
                        {"NL.", Set::make()},
                        {"NULT.", tuples::make({})},
                        {"T.", Value::boolean(true)},
                        {"F.", Value::boolean(false)}}};
}

void print_line(Interpreter& interpreter, Spelling spelling, Values items) {
  SrtlPrinter printer(interpreter, spelling);
  for (const Value& item : items) {
    const auto* kinded = extension_cast<Kinded>(item);
    printer.write(&item == items.data() ? "" : " ");
    printer.print(kinded != nullptr ? kinded->content() : item);
  }
  printer.write("\n");
  interpreter.output().write(printer.take());
}

void echo(Interpreter& interpreter, Spelling spelling, const Value& value) {
  SrtlPrinter printer(interpreter, spelling);
  printer.print_nested(value);
  interpreter.output().echo(value, printer.take());
}

}  // namespace polysetl::cdc

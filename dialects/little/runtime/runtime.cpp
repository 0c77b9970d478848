#include "dialects/little/runtime/runtime.hpp"

#include "core/source/text.hpp"
#include "core/value/fault.hpp"
#include "core/vm/trace.hpp"

namespace polysetl::little {
namespace {

cdc::Field field_in(Arguments arguments) {
  const Word first = word_of(arguments[0]);
  const Word length = word_of(arguments[1]);
  if (!is_field(first, length)) [[unlikely]] {
    throw wrong_value(describe_bad_field(first, length));
  }
  return {static_cast<unsigned>(first), static_cast<unsigned>(length)};
}

Value extract_field(Interpreter& /*interpreter*/, Arguments arguments) {
  return value_of(field_in(arguments).of(word_of(arguments[2])));
}

Value insert_field(Interpreter& /*interpreter*/, Arguments arguments) {
  Word word = word_of(arguments[2]);
  field_in(arguments).set(word, word_of(arguments[3]));
  return value_of(word);
}

Value fail_in_goby(Interpreter& /*interpreter*/, Arguments arguments) {
  throw wrong_value(fmt::format("the index of this GOBY is {}, but it has {}",
                                word_of(arguments[0]), count_of(word_of(arguments[1]), "label")));
}

Value trace_assignment(Interpreter& interpreter, Arguments arguments) {
  const std::string subscript =
      arguments[1].is_undefined() ? "" : fmt::format("({})", word_of(arguments[1]));
  trace_remark(interpreter, fmt::format("{}{} = {}", arguments[0].as_string(), subscript,
                                        word_of(arguments[2])));
  return {};
}

}  // namespace

Runtime::Runtime()
    : allocate("allocate", 2, 2,
               [this](Interpreter& /*interpreter*/, Arguments arguments) {
                 memory[arguments[0]].words.resize(word_of(arguments[1]));
                 return Value();
               }),
      load("load", 2, 2,
           [this](Interpreter& /*interpreter*/, Arguments arguments) {
             return value_of(memory[arguments[0]].at(word_of(arguments[1])));
           }),
      store("store", 3, 3,
            [this](Interpreter& /*interpreter*/, Arguments arguments) {
              Area& area = memory[arguments[0]];
              area.at(word_of(arguments[1])) = word_of(arguments[2]) & area.mask;
              return Value();
            }),
      extract("extract", 3, 3, extract_field),
      insert("insert", 4, 4, insert_field),
      miss_label("miss label", 2, 2, fail_in_goby),
      trace("trace", 3, 3, trace_assignment) {
  for (const OperatorEntry& op : operators()) {
    operation.try_emplace(op.id, std::string(op.name), 2, 2,
                          [apply = op.apply](Interpreter& /*interpreter*/, Arguments operands) {
                            return value_of(apply(word_of(operands[0]), word_of(operands[1])));
                          });
  }
  for (const Intrinsic& entry : intrinsics()) {
    intrinsic.try_emplace(&entry, std::string(entry.name), entry.parameters.size(),
                          entry.parameters.size(),
                          [this, body = entry.body](Interpreter& interpreter, Arguments arguments) {
                            return body(*this, interpreter, arguments);
                          });
  }
}

const Code& Runtime::code_at(Word number) {
  return code.try_emplace(number, Code{std::to_string(number)}).first->second;
}

}  // namespace polysetl::little

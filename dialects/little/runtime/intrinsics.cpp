#include "dialects/little/runtime/intrinsics.hpp"

#include <array>

#include "balm/printer.hpp"
#include "balm/routines.hpp"
#include "balm/storage/reader.hpp"
#include "balm/types.hpp"
#include "dialects/little/runtime/runtime.hpp"

namespace polysetl::little {
namespace {

Value write_line(Interpreter& interpreter, const std::string& line) {
  interpreter.output().write(line + '\n');
  return {};
}

Value show_integer(Runtime& /*runtime*/, Interpreter& interpreter, Arguments arguments) {
  return write_line(interpreter, std::to_string(word_of(arguments[0])));
}

Value show_word(Runtime& /*runtime*/, Interpreter& interpreter, Arguments arguments) {
  return write_line(interpreter, cdc::displayed(word_of(arguments[0])));
}

Value show_string(Runtime& runtime, Interpreter& interpreter, Arguments arguments) {
  return write_line(interpreter, runtime.memory[arguments[0]].characters());
}

/// The arguments are STORAGE, the first address past the heap, and a root word.
Value print_object(Runtime& runtime, Interpreter& interpreter, Arguments arguments) {
  const auto code_at = [&](cdc::RootType type, cdc::Address address) {
    return type == cdc::RootType::Label ? make_extension<cdc::LabelValue>(std::to_string(address))
                                        : Procedure::make(runtime.code_at(address));
  };
  const std::span<const Word> heap =
      std::span(runtime.memory[arguments[0]].words).first(word_of(arguments[1]) - 1);
  const Value object =
      cdc::ObjectReader(heap, cdc::Graphics::Either, code_at).read(word_of(arguments[2]));
  cdc::print_line(interpreter, {}, {&object, 1});
  return {};
}

/// The library hashes a real by its decimal digits, which LITTLE has no arithmetic to find.
Value hash_real(Runtime& /*runtime*/, Interpreter& /*interpreter*/, Arguments arguments) {
  return value_of(cdc::library_hash(cdc::real_in(word_of(arguments[0]))));
}

/// The arguments are two pieces of text.
Value stop_with(Runtime& runtime, Interpreter& /*interpreter*/, Arguments arguments) {
  throw wrong_value(runtime.memory[arguments[0]].characters() +
                    runtime.memory[arguments[1]].characters());
}

/// The arguments are a text, and a number for each `{}` in it.
Value stop_with_numbers(Runtime& runtime, Interpreter& /*interpreter*/, Arguments arguments) {
  throw wrong_value(fmt::format(fmt::runtime(runtime.memory[arguments[0]].characters()),
                                word_of(arguments[1]), word_of(arguments[2])));
}

/// The arguments are a message, a routine's name, and the word that the routine cannot take.
Value stop_at_root(Runtime& runtime, Interpreter& /*interpreter*/, Arguments arguments) {
  throw wrong_type(fmt::format("{}{}: it is given {}", runtime.memory[arguments[0]].characters(),
                               runtime.memory[arguments[1]].characters(),
                               cdc::describe_root(word_of(arguments[2]))));
}

/// The arguments are a routine's name, and a root word that points to no block of its type.
Value stop_at_pointer(Runtime& runtime, Interpreter& /*interpreter*/, Arguments arguments) {
  const Word root = word_of(arguments[1]);
  throw wrong_value(fmt::format(
      "*--* BAD POINTER FOR ROUTINE {}: it is given {} that points to {}, where there is none; the "
      "collector moves blocks, so keep root words in variables that TACK declares",
      runtime.memory[arguments[0]].characters(), cdc::describe_root(root),
      cdc::field::kPointer.of(root)));
}

Value miss_code(Runtime& /*runtime*/, Interpreter& /*interpreter*/, Arguments arguments) {
  throw wrong_value(
      fmt::format("*--* INVALID DATA VALUE FOR ROUTINE OF: there is no code at {}; "
                  "give GENFUN the name of a SUBR with no parameters",
                  word_of(arguments[0])));
}

constexpr auto kIntrinsics = std::to_array<Intrinsic>({
    {"SHOWINT", "w", show_integer},
    {"SHOWWORD", "w", show_word},
    {"SHOWSTR", "r", show_string},
    {"print_object", "rww", print_object},
    {"hash_real", "w", hash_real, true},
    {"stop_with", "rr", stop_with},
    {"stop_with_numbers", "rww", stop_with_numbers},
    {"stop_at_root", "rrw", stop_at_root},
    {"stop_at_pointer", "rw", stop_at_pointer},
    {kCallCode, "w", miss_code},
});

}  // namespace

std::span<const Intrinsic> intrinsics() {
  return kIntrinsics;
}

}  // namespace polysetl::little

// The run-time library that is written in LITTLE, against the core's values and against the model
// that `polysetl srtl` shows. Reading the library takes a while, so each test runs a few long decks
// rather than many short ones.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <iterator>
#include <random>
#include <sstream>

#include "balm/bit_strings.hpp"
#include "balm/printer.hpp"
#include "balm/routines.hpp"
#include "balm/storage/objects.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"
#include "support/running.hpp"

namespace polysetl::testing {
namespace {

using cdc::Word;
namespace field = cdc::field;

/// Writes a deck, and keeps the core's value of each object that it has the deck make.
class DeckWriter {
 public:
  DeckWriter(unsigned seed, int storage_size) : random_(seed) {
    write("+*STORAGESZ = {}** SIZE V(WS), P(WS), I(WS); DIMS V(9);", storage_size);
  }

  template <class... Arguments>
  void write(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }
  [[nodiscard]] const std::string& text() const { return text_; }

  int below(int bound) { return static_cast<int>(random_() % bound); }

  /// Has the deck push a random object. Small integers are common, so that tuples often share their
  /// first components.
  Value push_object(int depth) {
    switch (below(depth > 0 ? 12 : 8)) {
      case 0:
        return push_integer(integers::power(Value::small(below(15) - 7), Value::small(below(50))));
      case 1:
        return push_real((below(200) - 100) / 8.0);
      case 2:
        return push_characters(pick_letters("AZ09 +(", below(24)));
      case 3:
        return push_bits(pick_letters("01", below(2) == 0 ? below(3) : below(130)));
      case 8:
        return push_collection(true, depth);
      case 9:
      case 10:
      case 11:
        return push_collection(false, depth);
      default:
        return push_integer(Value::small(below(3)));
    }
  }

  Value push_collection(bool is_set, int depth) {
    Value whole = is_set ? Set::make() : tuples::make({});
    const int count = below(is_set ? 9 : 6);
    for (int index = 0; index < count; ++index) {
      const Value part = push_object(depth - 1);
      is_set ? static_cast<void>(Set::insert(whole, part)) : tuples::push(whole, part);
    }
    for (int index = count; index > 0; --index) {
      write("POP1(V({}));", index);
    }
    // A collection would not adjust the pointers in V, so nothing may be reserved until it is used.
    write("ARG3 = {}({}, V); RESERVE(1); PUSH1(ARG3);", is_set ? "GENSET" : "GENTUP", count);
    return whole;
  }

 private:
  std::string pick_letters(std::string_view alphabet, int count) {
    std::string letters(count, ' ');
    std::ranges::generate(letters, [&] { return alphabet[random_() % alphabet.size()]; });
    return letters;
  }

  void push_generated(std::string_view generator, std::size_t count,
                      const std::vector<Word>& digits) {
    for (std::size_t index = 0; index < digits.size(); ++index) {
      write("V({}) = {};", digits.size() - index, digits[index]);
    }
    write("RESERVE(1); PUSH1({}({}, V));", generator, count);
  }

  Value push_integer(Value number) {
    std::vector<Word> digits = integers::to_digits(number, cdc::kWordBits);
    digits.push_back(integers::sign(number) < 0 ? Word{1} << (cdc::kWordBits - 1) : 0);
    push_generated("GENINT", digits.size(), digits);
    return number;
  }

  Value push_bits(const std::string& bits) {
    std::vector<Word> digits = integers::to_digits(*integers::parse('0' + bits, 2), cdc::kWordBits);
    digits.resize(std::max<std::size_t>(1, (bits.size() + cdc::kWordBits - 1) / cdc::kWordBits));
    push_generated("GENBOOL", bits.size(), digits);
    return cdc::make_bits(Value::string(bits));
  }

  Value push_real(double number) {
    write("RESERVE(1); PUSH1(GENREAL({}));", cdc::to_cdc_real(number));
    return Value::real(number);
  }

  Value push_characters(const std::string& letters) {
    write("RESERVE(1); PUSH1(GENCHAR({}, '{}'));", letters.size(), letters);
    return Value::string(letters);
  }

  std::mt19937 random_;
  std::string text_;
};

/// Applies random operations to a few sets and tuples, both in a deck and to the core's values.
class OperationWriter {
 public:
  explicit OperationWriter(unsigned seed) : deck_(seed, kStorageSize) {
    // A collection clears a pointer to garbage, which is how the deck counts them.
    deck_.write("SIZE COLLECTIONS(WS); PTR(GARBAGE) GET1(P); GARBAGE = P;");
    for (int index = 0; index < kVariables; ++index) {
      deck_.write("TACK(X{})", index);
      clear(index);
    }
  }

  void add_operation() {
    if (deck_.below(3) == 0) {
      // Garbage fills all but a few words, so that the collector runs in the middle of a routine.
      deck_.write("GET1(P); IF (P + {0} .LT. T) THEN GET(T - P - {0}, P); ENDIF;",
                  5 + deck_.below(40));
    }
    const int index = deck_.below(kVariables);
    is_set(index) ? operate_on_set(index) : operate_on_tuple(index);
    show(fmt::format("X{}", index), values_.at(index));
    if (words_of(values_.at(index)) > kStorageSize / (kVariables + 6)) {
      clear(index);
    }
    deck_.write(
        "IF (GARBAGE .EQ. 0) THEN COLLECTIONS = COLLECTIONS + 1; GET1(P); GARBAGE = P; ENDIF;");
  }

  void check(int least_collections) {
    deck_.write("CALL SHOWINT(COLLECTIONS .GE. {});", least_collections);
    const Result result = run(deck_.text(), options_for("little"));
    EXPECT_EQ(result.error, "");
    EXPECT_EQ(result.output, expected_.text() + "1\n");
  }

 private:
  static constexpr int kVariables = 4;
  static constexpr int kStorageSize = 1000;

  static bool is_set(int index) { return index < 3; }

  static cdc::Address words_of(const Value& value) {
    cdc::Storage storage(10 * kStorageSize);
    cdc::Objects(storage, {}, cdc::Graphics::Either).push(value);
    return storage.heap_end();
  }

  void clear(int index) {
    deck_.write("X{} = {}(0, V);", index, is_set(index) ? "GENSET" : "GENTUP");
    values_.at(index) = is_set(index) ? Set::make() : tuples::make({});
  }

  void show(std::string_view root, const Value& value) {
    deck_.write("CALL SHOWOBJ({});", root);
    cdc::print_line(interpreter_, {}, {&value, 1});
  }

  Value apply(Op op, Value left, Value right) {
    return apply_binary(interpreter_.machine(), op, left, right);
  }

  /// Pushes a new object, or now and then a variable, whose blocks then become shared.
  Value push_operand() {
    if (deck_.below(10) > 0) {
      return deck_.below(2) == 0 ? deck_.push_collection(false, 1) : deck_.push_object(1);
    }
    const int index = deck_.below(kVariables);
    deck_.write("RESERVE(1); PUSH1(X{});", index);
    return values_.at(index);
  }

  void operate_on_set(int index) {
    Value& set = values_.at(index);
    const int choice = deck_.below(10);
    if (choice == 0 && !set.as<Set>().empty()) {
      // Whichever member ARB finds can be removed and put back.
      deck_.write(
          "ARG1 = X{0}; CALL ARB; ARG1 = RESULT; ARG2 = X{0}; CALL DIMINIS; ARG3 = ARG1; "
          "ARG1 = ARG2; CALL NELT; ARG1 = ARG3; CALL AUGMENT; X{0} = ARG2;",
          index);
      return show("RESULT", Value::integer(static_cast<int>(set.as<Set>().size()) - 1));
    }
    if (choice == 1) {
      Value key = deck_.push_object(0);
      deck_.write("POP1(ARG2); ARG1 = X{}; CALL OF;", index);
      return show("RESULT", get_part(interpreter_.machine(), Op::FlatElement, set, {&key, 1}));
    }
    const Value member = push_operand();
    deck_.write("POP1(ARG1); ARG2 = X{}; CALL ELMT;", index);
    show("RESULT", apply(Op::In, member, set));
    // Adding and then removing is the way to remove something that is sure to be there.
    if (choice > 2) {
      deck_.write("CALL AUGMENT;");
      set = apply(Op::With, set, member);
    }
    if (choice < 5) {
      deck_.write("CALL DIMINIS;");
      set = apply(Op::Without, set, member);
    }
    deck_.write("X{} = ARG2;", index);
    const int other = deck_.below(kVariables);
    deck_.write("ARG1 = X{}; CALL EQUAL;", other);
    show("RESULT", apply(Op::Equal, values_.at(other), set));
  }

  void operate_on_tuple(int index) {
    Value& tuple = values_.at(index);
    if (deck_.below(3) == 0) {
      tuple = apply(Op::Add, tuple, deck_.push_collection(false, 1));
      return deck_.write("POP1(ARG2); ARG1 = X{0}; CALL CONCATT; X{0} = RESULT;", index);
    }
    const Value component = push_operand();
    deck_.write("POP1(ARG1); ARG2 = X{}; CALL ELMT;", index);
    show("RESULT", apply(Op::In, component, tuple));
    deck_.write("ARG2 = ARG1; ARG1 = X{0}; CALL TUPADD1; X{0} = ARG1;", index);
    tuples::push(tuple, component);
  }

  DeckWriter deck_;
  Input no_input_;
  StringOutput expected_;
  Interpreter interpreter_{no_input_, expected_, {.memory = std::size_t{32} << 20}};
  std::array<Value, kVariables> values_;
};

TEST(LittleLibraryProperty, SetsAndTuplesAgreeWithTheCoresThroughCollections) {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    SCOPED_TRACE(seed);
    OperationWriter writer(seed);
    for (int count = 0; count < 400; ++count) {
      writer.add_operation();
    }
    writer.check(50);
  }
}

/// The words of an object, less what depends on the history of the heap: the addresses, the counts
/// of references, and the order within a chain. `heap` starts with the word at address 1.
std::string words_of_object(std::span<const Word> heap, Word root) {
  const cdc::RootType type = cdc::root_type_of(root);
  field::kLink.set(root, 0);
  if (!points_to_heap(type)) {
    return cdc::octal(root);
  }
  const std::span<const Word> block = heap.subspan(field::kPointer.of(root) - 1);
  field::kPointer.set(root, 0);
  if (type == cdc::RootType::SpecialPair) {
    return fmt::format("{} ({} {})", cdc::octal(root), words_of_object(heap, block[0]),
                       words_of_object(heap, block[1]));
  }
  Word header = block[0];
  field::kReferences.set(header, 0);
  std::vector<std::string> words = {cdc::octal(header)};
  const std::size_t first_root = 1 + field::kHeaderSize.of(header);
  for (std::size_t index = 1; index < field::kBlockSize.of(header); ++index) {
    if (index < first_root || index >= first_root + field::kPointerSize.of(header)) {
      words.push_back(cdc::octal(block[index]));
      continue;
    }
    std::vector<std::string> chain = {words_of_object(heap, block[index])};
    for (Word next = field::kLink.of(block[index]); next != 0;
         next = field::kLink.of(heap[next - 1])) {
      chain.push_back(words_of_object(heap, heap[next - 1]));
    }
    std::ranges::sort(chain);
    words.push_back(join(chain, " -> "));
  }
  return fmt::format("{} ({})", cdc::octal(root), join(words, " "));
}

TEST(LittleLibraryProperty, BuildsTheSameWordsAsTheModel) {
  constexpr int kObjects = 80;
  DeckWriter deck(73, 30'000);
  std::vector<Value> values;
  values.reserve(kObjects);
  for (int index = 0; index < kObjects; ++index) {
    values.push_back(index % 2 == 0 ? deck.push_object(2) : deck.push_collection(true, 2));
  }
  deck.write("CALL GARBCOL; DOM(I, 1, {}); ARG1 = STACK(T + {} - I); CALL HASH;", kObjects,
             kObjects + 1);
  deck.write("CALL SHOWINT(RESULT); CALL SHOWINT(ARG1); EDOM;");
  deck.write("GET1(P); DOM(I, 1, P); CALL SHOWINT(HEAP(I)); EDOM;");
  const Result result = run(deck.text(), options_for("little"));
  ASSERT_EQ(result.error, "");

  std::istringstream output(result.output);
  const std::vector<Word> printed{std::istream_iterator<Word>(output), {}};
  const std::span<const Word> heap = std::span(printed).subspan(2 * values.size());
  for (std::size_t index = 0; index < values.size(); ++index) {
    cdc::Storage model(10'000);
    cdc::Objects(model, {}, cdc::Graphics::Either).push(values[index]);
    EXPECT_EQ(printed[2 * index], cdc::library_hash(values[index]));
    EXPECT_EQ(words_of_object(heap, printed[2 * index + 1]),
              words_of_object(model.heap(), model.stacked()));
  }
}

}  // namespace
}  // namespace polysetl::testing

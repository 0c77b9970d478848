#include "services/help/storage_lesson.hpp"

#include <fmt/core.h>

#include <map>

#include "balm/storage/listing.hpp"
#include "core/value/compare.hpp"
#include "dialects/setlb/setlb.hpp"

namespace polysetl::help {
namespace {

using balm::Address;

balm::Graphics graphics_of(balm::Notation notation) {
  if (notation == balm::Notation::Publication) {
    return balm::Graphics::Either;
  }
  return notation == balm::Notation::Card ? balm::Graphics::Cdc : balm::Graphics::Ascii;
}

/// Stores values in the model, and shows its words.
class StorageLesson {
 public:
  StorageLesson(Interpreter& interpreter, const balm::SrtlSemantics& semantics)
      : semantics_(semantics),
        objects_(storage_, interpreter.shared<balm::TypeRegistry>(),
                 graphics_of(semantics.value_spelling().notation)) {}

  void store(const Value& value) {
    objects_.push(value);
    values_.push_back(value);
  }

  [[nodiscard]] std::string show_values() const {
    std::string text;
    for (std::size_t index = 0; index < values_.size(); ++index) {
      text += fmt::format("{}{}\n", index > 0 ? "\n" : "", semantics_.summarise(values_[index]));
      for (const balm::ListedWord& word : explain_words(objects_, semantics_, root_of(index))) {
        text += format_word(storage_, word);
      }
      if (const Value stored = objects_.load(storage_[root_of(index)]);
          !equal(stored, values_[index])) {
        text += fmt::format("A real keeps 48 bits, so this reads back as {}\n",
                            semantics_.summarise(stored));
      }
    }
    return text;
  }

  std::string show_collection() {
    const std::string before = show_heap("before");
    const balm::Word kept = storage_.pop();
    for (; values_.size() > 1; values_.erase(values_.begin())) {
      storage_.pop();
    }
    storage_.reserve(1);
    storage_.push(kept);
    storage_.collect();
    return before + show_heap("after");
  }

 private:
  [[nodiscard]] Address root_of(std::size_t index) const {
    return storage_.top() + values_.size() - index;
  }

  /// What only the earlier values reach is garbage, since all but the last are dropped.
  [[nodiscard]] std::string show_heap(std::string_view when) const {
    std::map<Address, std::string> meanings;
    for (std::size_t index = 0; index < values_.size(); ++index) {
      for (const balm::ListedWord& word : explain_words(objects_, semantics_, root_of(index))) {
        meanings[word.address] = (index + 1 < values_.size() ? "(dropped) " : "") + word.meaning;
      }
    }
    std::string text =
        fmt::format("\nThe heap {} collection: {} words\n", when, storage_.heap_end() - 1);
    for (Address address = 1; address < storage_.heap_end(); ++address) {
      text += format_word(storage_,
                          {address, 0, meanings.try_emplace(address, "(garbage)").first->second});
    }
    const Address root = root_of(values_.size() - 1);
    return text + "The stack word that is kept:\n" +
           format_word(storage_, {root, 0, meanings[root]});
  }

  const balm::SrtlSemantics& semantics_;
  balm::Storage storage_{balm::Storage::kMostWords};
  balm::Objects objects_;
  std::vector<Value> values_;
};

}  // namespace

std::string describe_storage(Interpreter& interpreter, const Program& deck,
                             std::span<const NamedValue> values, bool collects) {
  StorageLesson lesson(interpreter, setlb::semantics_of(deck));
  for (const auto& [name, value] : values) {
    try {
      lesson.store(value);
    } catch (const Fault& fault) {
      throw Fault(fmt::format("cannot store {}: {}", name, fault.message));
    }
  }
  const std::string listing = lesson.show_values();
  return collects ? listing + lesson.show_collection() : listing;
}

}  // namespace polysetl::help

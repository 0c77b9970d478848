#include "services/help/storage_lesson.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "balm/storage/listing.hpp"
#include "core/value/compare.hpp"
#include "dialects/setlb/setlb.hpp"

namespace polysetl::help {
namespace {

using cdc::Address;

/// This listing belongs to the heap before it, so in text no blank line parts them.
constexpr std::string_view kKeptWordTitle = "The stack word that is kept:";

cdc::Graphics graphics_of(cdc::Notation notation) {
  if (notation == cdc::Notation::Publication) {
    return cdc::Graphics::Either;
  }
  return notation == cdc::Notation::Card ? cdc::Graphics::Cdc : cdc::Graphics::Ascii;
}

/// Stores values in the model, and shows its words.
class StorageLesson {
 public:
  StorageLesson(Interpreter& interpreter, const cdc::SrtlSemantics& semantics)
      : semantics_(semantics),
        objects_(storage_, interpreter.shared<cdc::TypeRegistry>(),
                 graphics_of(semantics.value_spelling().notation)) {}

  void store(const Value& value) {
    objects_.push(value);
    values_.push_back(value);
  }

  void list_values() {
    for (std::size_t index = 0; index < values_.size(); ++index) {
      listings_.push_back({semantics_.summarise(values_[index])});
      for (const cdc::ListedWord& word : explain_words(objects_, semantics_, root_of(index))) {
        list_word(word);
      }
      if (const Value stored = objects_.load(storage_[root_of(index)]);
          !equal(stored, values_[index])) {
        listings_.back().remark =
            "A real keeps 48 bits, so this reads back as " + semantics_.summarise(stored);
      }
    }
  }

  void list_collection() {
    list_heap("before");
    const cdc::Word kept = storage_.pop();
    for (; values_.size() > 1; values_.erase(values_.begin())) {
      storage_.pop();
    }
    storage_.reserve(1);
    storage_.push(kept);
    storage_.collect();
    list_heap("after");
  }

  std::vector<WordListing> take() { return std::move(listings_); }

 private:
  [[nodiscard]] Address root_of(std::size_t index) const {
    return storage_.top() + values_.size() - index;
  }

  void list_word(const cdc::ListedWord& word) {
    listings_.back().words.push_back({word, storage_[word.address]});
  }

  /// Every value but the last is dropped, so the words that only those reach are marked.
  void list_heap(std::string_view when) {
    std::map<Address, std::string> meanings;
    for (std::size_t index = 0; index < values_.size(); ++index) {
      for (const cdc::ListedWord& word : explain_words(objects_, semantics_, root_of(index))) {
        meanings[word.address] = (index + 1 < values_.size() ? "(dropped) " : "") + word.meaning;
      }
    }
    listings_.push_back(
        {fmt::format("The heap {} collection: {} words", when, storage_.heap_end() - 1)});
    for (Address address = 1; address < storage_.heap_end(); ++address) {
      list_word({address, 0, meanings.try_emplace(address, "(garbage)").first->second});
    }
    const Address root = root_of(values_.size() - 1);
    listings_.push_back({std::string(kKeptWordTitle)});
    list_word({root, 0, meanings[root]});
  }

  const cdc::SrtlSemantics& semantics_;
  cdc::Storage storage_{cdc::Storage::kMostWords};
  cdc::Objects objects_;
  std::vector<Value> values_;
  std::vector<WordListing> listings_;
};

}  // namespace

std::vector<WordListing> storage_of(Interpreter& interpreter, const Program& deck,
                                    std::span<const NamedValue> values, bool collects) {
  StorageLesson lesson(interpreter, setlb::semantics_of(deck));
  for (const auto& [name, value] : values) {
    try {
      lesson.store(value);
    } catch (const Fault& fault) {
      throw Fault(fmt::format("cannot store {}: {}", name, fault.message));
    }
  }
  lesson.list_values();
  if (collects) {
    lesson.list_collection();
  }
  return lesson.take();
}

std::string storage_as_text(std::span<const WordListing> listings) {
  constexpr std::size_t kDeepestIndent = 20;
  std::string text;
  for (const auto& [title, words, remark] : listings) {
    text += fmt::format("{}{}\n", text.empty() || title == kKeptWordTitle ? "" : "\n", title);
    for (const StoredWord& word : words) {
      text += fmt::format("{:6}  {}  {:{}}{}\n", word.address, cdc::octal(word.bits), "",
                          2 * std::min(word.depth, kDeepestIndent), word.meaning);
    }
    text += remark.empty() ? "" : remark + '\n';
  }
  return text;
}

}  // namespace polysetl::help

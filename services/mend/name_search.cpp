#include "core/source/text.hpp"
#include "services/mend/search.hpp"

// Many slips make no error: they turn one name into another, or a number into a name. A sound
// program may look the same, so these steps ask for more than that a repair helps.
namespace polysetl::mend {
namespace {

bool makes_number(const Repair& repair) {
  return !repair.text.empty() && std::ranges::all_of(repair.text, is_digit);
}

bool is_one_of(std::string_view sign, std::string_view signs) {
  return sign.size() == 1 && signs.find(sign) != std::string_view::npos;
}

/// Repairs of a word itself, of the gap before it, and of a comma that may be its dot.
std::vector<Repair> suspects_for_word(std::size_t index, const Search& search) {
  const Layout& layout = search.layout();
  const Piece& word = layout.pieces[index];
  const bool allows_rare = word.end - word.begin > 3 && search.is_damaged();
  std::vector<Repair> repairs;
  for (std::size_t at = index - std::min<std::size_t>(index, 1);
       at <= index + 1 && at < layout.pieces.size(); ++at) {
    for (Repair& repair : repairs_at(layout, search.lexicon(), at)) {
      const bool is_of_word = repair.begin < word.end && repair.end > word.begin;
      const bool is_its_dot = repair.begin == word.end && repair.text == "." &&
                              search.lexicon().is_built_in(layout.spelling(index));
      if ((is_of_word || is_its_dot) && (!repair.is_rare || allows_rare) &&
          !search.draft().is_undone_by(repair)) {
        repairs.push_back(std::move(repair));
      }
    }
  }
  return repairs;
}

/// A name may lack a value because it was misread in the place that gives it one.
void add_lost_binders(const OddName& name, const Search& search, std::vector<Repair>& repairs) {
  const Layout& layout = search.layout();
  const std::string wanted = upper_case(layout.spelling(layout.piece_at(name.offset)));
  const auto [first, last] = layout.statement_at(name.offset);
  for (std::size_t index = first; index <= last; ++index) {
    for (Repair& repair : repairs_at(layout, search.lexicon(), index)) {
      if (!repair.is_rare && upper_case(repair.text) == wanted &&
          !search.draft().is_undone_by(repair)) {
        repairs.push_back(std::move(repair));
      }
    }
  }
}

/// Two names that look alike, of which one is only set and the other only read, are surely one. But
/// if the text has each as often, nothing tells which is the right spelling.
void doubt_twins(std::size_t index, Search& search) {
  const Layout& layout = search.layout();
  const std::string_view word = layout.spelling(index);
  const auto respelling = [&](std::size_t from, std::size_t to) {
    return search.attempt({layout.pieces[from].begin, layout.pieces[from].end,
                           std::string(layout.spelling(to)),
                           search.lexicon().evidence_for(layout.spelling(to))});
  };
  for (const Reading& reading : search.lexicon().readings_of(word)) {
    const auto& names = search.verdict().odd_names;
    const auto twin = std::ranges::find_if(names, [&](const OddName& other) {
      return !other.is_unset && layout.spelling(layout.piece_at(other.offset)) == reading.text;
    });
    if (twin != names.end()) {
      const std::size_t other = layout.piece_at(twin->offset);
      return search.doubt({respelling(index, other), respelling(other, index)});
    }
  }
}

/// Whether some name has no value, and cannot be explained as a misreading.
bool is_fragment(const Search& search) {
  return std::ranges::any_of(search.verdict().odd_names, [&](const OddName& name) {
    const std::string_view word = search.layout().spelling(search.layout().piece_at(name.offset));
    return name.is_unset &&
           std::ranges::all_of(search.lexicon().readings_of(word), &Reading::is_rare);
  });
}

/// A sound program may set a name that it never reads, or read one that it never sets, and a
/// fragment is full of those. So an odd name that is well formed needs some other evidence.
bool is_surely_misread(const OddName& name, const Repair& repair, const Search& search) {
  const Layout& layout = search.layout();
  const std::size_t index = layout.piece_at(name.offset);
  const std::string_view word = layout.spelling(index);
  const bool looks_misread = search.lexicon().looks_misread(word);
  const bool gives_it_a_value = upper_case(repair.text) == upper_case(word);
  if ((word.size() > 1 && looks_misread) || gives_it_a_value) {
    return true;
  }
  if (!makes_number(repair)) {
    return search.is_damaged() || looks_misread ||
           (name.is_unset && word.size() > 1 && repair.text.find(' ') == std::string::npos);
  }
  // Arithmetic on a name that has no value is sure to fail.
  const bool is_operand = is_one_of(layout.spelling(index - 1), "+-*/") ||
                          is_one_of(layout.spelling(index + 1), "+-*/");
  return !is_one_of(layout.spelling(index + 1), "({[") && !is_fragment(search) &&
         (search.is_damaged() || looks_misread || is_operand || word == "O");
}

bool mend_odd_name(const OddName& name, Search& search) {
  const std::size_t index = search.layout().piece_at(name.offset);
  if (!search.layout().is_word(index)) {
    return false;
  }
  const Verdict& before = search.verdict();
  std::vector<Repair> repairs = suspects_for_word(index, search);
  if (name.is_unset) {
    add_lost_binders(name, search, repairs);
  }
  // A statement with an error is missing from the table, which then cannot choose among readings.
  const bool is_table_enough =
      before.errors.empty() || (repairs.size() == 1 && !makes_number(repairs[0]));
  std::vector<Trial> helpful;
  for (const Repair& repair : repairs) {
    Trial trial = search.attempt(repair);
    if (trial.verdict.errors.size() < before.errors.size() ||
        (is_table_enough && trial.verdict.badness() < before.badness())) {
      helpful.push_back(std::move(trial));
    }
  }
  if (std::ranges::any_of(helpful, [&](const Trial& trial) {
        return is_surely_misread(name, trial.repair, search);
      })) {
    return search.decide(std::move(helpful));
  }
  if (name.is_unset && helpful.empty()) {
    doubt_twins(index, search);
  } else if (name.is_unset) {
    search.doubt(helpful);
  }
  return false;
}

bool mend_suspicious_place(const Suspicion& suspicion, Search& search) {
  std::vector<Trial> harmless;
  for (const Repair& repair : suspicion.repairs) {
    if (Trial trial = search.attempt(repair);
        trial.verdict.badness() <= search.verdict().badness() &&
        !search.draft().is_undone_by(repair)) {
      harmless.push_back(std::move(trial));
    }
  }
  if (search.is_damaged()) {
    return search.decide(std::move(harmless));
  }
  search.doubt(harmless);
  return false;
}

}  // namespace

bool mend_odd_names(Search& search) {
  return search.mend_each(
      [&]() -> const auto& { return search.verdict().odd_names; },
      [&](const OddName& name) { return mend_odd_name(name, search); });
}

bool mend_suspicious_places(Search& search) {
  return search.mend_each(
      [&] { return find_suspicions(search.layout(), search.lexicon()); },
      [&](const Suspicion& suspicion) { return mend_suspicious_place(suspicion, search); });
}

}  // namespace polysetl::mend

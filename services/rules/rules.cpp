#include "services/rules/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/source/text.hpp"

namespace polysetl::rules {
namespace {

constexpr auto kMarks = std::to_array<Mark>({
    {"R", Status::Reconstructed},
    {"D", Status::Decided},
    {"73", Status::Attested, "Newsletter 73", "the SETL Newsletter on the run-time library"},
    {"106", Status::Attested, "Newsletter 106", "it announces a system that was not yet running"},
    {"172", Status::Attested, "Newsletter 172", "a proposal of 1976"},
    {"P", Status::Attested, "the Primer",
     "one line of Mullish and Goldstein's A SETLB Primer (1973), known at second hand"},
    {"1", Status::Attested, "Newsletter 1", "a fragment, known at second hand"},
    {"H", Status::Attested, "Harrison's abstracts", "those of his papers of 1969 and 1973"},
    {"Savard", Status::Attested, "Savard's page", "the one on the CALL statement of EXALT"},
    {"book", Status::Attested, "Dewar's book", "The SETL Programming Language (1979)"},
    {"GNU", Status::Attested, "GNU SETL", "the documents and the behaviour of version 8.13"},
    {"Ada", Status::Attested, "Ada/Ed", "the SETL that survives in the sources of that translator"},
    {"report", Status::Attested, "Snyder's report", "The SETL2 Programming Language (1990)"},
    {"update", Status::Attested, "Snyder's update", "that of September 1990"},
    {"original", Status::Attested, "the original SETL2", "the behaviour of version 3.0"},
});

struct TableFile {
  std::string_view dialect;
  std::string_view text;
};

constexpr auto kTableFiles = std::to_array<TableFile>({
    {
        "setlb",
#include "setlb.txt.inc"
    },
    {
        "setl",
#include "setl.txt.inc"
    },
    {
        "setl2",
#include "setl2.txt.inc"
    },
    {
        "balm",
#include "balm.txt.inc"
    },
    {
        "little",
#include "little.txt.inc"
    },
    {
        "exalt",
#include "exalt.txt.inc"
    },
});

/// Removes `prefix` from the start of `line`, if it is there.
bool take_prefix(std::string_view& line, std::string_view prefix) {
  const bool is_there = line.starts_with(prefix);
  line.remove_prefix(is_there ? prefix.size() : 0);
  return is_there;
}

void append_words(std::vector<std::string>& words, std::string_view line) {
  while (!line.empty()) {
    const std::string_view word = line.substr(0, line.find(' '));
    words.emplace_back(word);
    line = trim(line.substr(word.size()));
  }
}

void append_line(std::string& text, std::string_view line) {
  text.append(text.empty() ? "" : " ").append(line);
}

/// Reads the files of all the dialects, one after another.
class TableReader {
 public:
  void read(const TableFile& file) {
    Table& table = tables_.emplace_back(Table{std::string(file.dialect)});
    section_ = {};
    for (std::string_view line : lines_of(file.text)) {
      if (take_prefix(line, "# ")) {
        open_section(line);
      } else if (take_prefix(line, "== ")) {
        open_rule(table, line);
      } else if (line == "Marks only the exceptions.") {
        table.marks_only_exceptions = true;
      } else if (line.empty()) {
        continue;
      } else if (section_.heading.empty()) {
        append_line(table.preface, line);
      } else if (section_.has_rules) {
        add_line(table.rules.back(), line);
      } else if (take_prefix(line, "Elsewhere: ")) {
        section_.elsewhere = line;
      }
    }
  }

  /// Whether a rule needs its section's words on other dialects is known only once all are read.
  std::vector<Table> finish() {
    std::size_t index = 0;
    for (Table& table : tables_) {
      for (Rule& rule : table.rules) {
        if (rule.elsewhere.empty() && !has_counterpart(rule)) {
          rule.elsewhere = fallbacks_[index];
        }
        ++index;
      }
    }
    return std::move(tables_);
  }

 private:
  struct Section {
    std::string_view page = {};
    std::string_view heading = {};
    std::string_view elsewhere = {};
    bool has_rules = false;
  };

  void open_section(std::string_view line) {
    const std::size_t colon = line.find(": ");
    section_ = colon == std::string_view::npos
                   ? Section{.heading = line}
                   : Section{.page = line.substr(0, colon), .heading = line.substr(colon + 2)};
  }

  /// The heading is `name [mark] [mark]: subject`.
  void open_rule(Table& table, std::string_view heading) {
    const std::size_t colon = heading.find(": ");
    std::vector<std::string> words;
    append_words(words, heading.substr(0, colon));
    assert(words.size() > 1 && "a rule needs a mark");
    Rule rule{.key = table.dialect + '.' + words[0],
              .dialect = table.dialect,
              .subject = std::string(heading.substr(colon + 2)),
              .topic = words[0],
              .page = std::string(section_.page),
              .section = std::string(section_.heading)};
    for (const std::string& word : std::span(words).subspan(1)) {
      const auto mark = std::ranges::find(kMarks, word.substr(1, word.size() - 2), &Mark::tag);
      assert(mark != kMarks.end() && (rule.marks.empty() || rule.status == mark->status));
      rule.marks.push_back(&*mark);
      rule.status = mark->status;
      rule.source.append(rule.source.empty() ? "" : " and ").append(mark->name);
    }
    table.rules.push_back(std::move(rule));
    fallbacks_.push_back(section_.elsewhere);
    section_.has_rules = true;
  }

  static void add_line(Rule& rule, std::string_view line) {
    if (take_prefix(line, "Topic: ")) {
      rule.topic = line;
    } else if (take_prefix(line, "Trap: ")) {
      rule.topic = line;
      rule.is_trap = true;
    } else if (take_prefix(line, "Elsewhere: ")) {
      rule.elsewhere = line;
    } else if (take_prefix(line, "Built-ins: ")) {
      append_words(rule.builtins, line);
    } else if (take_prefix(line, "Keywords: ")) {
      append_words(rule.keywords, line);
    } else if (line == "Shows as an error.") {
      rule.shows_as_error = true;
    } else if (line == "Only refuses.") {
      rule.only_refuses = true;
    } else {
      append_line(rule.text, line);
    }
  }

  [[nodiscard]] bool has_counterpart(const Rule& rule) const {
    return std::ranges::any_of(tables_, [&](const Table& other) {
      return other.dialect != rule.dialect &&
             std::ranges::count(other.rules, rule.topic, &Rule::topic) > 0;
    });
  }

  std::vector<Table> tables_;
  Section section_;
  /// For each rule so far, what its section says of other dialects.
  std::vector<std::string_view> fallbacks_;
};

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array kNames = {"attested", "reconstructed", "our decision"};
  return kNames[static_cast<std::size_t>(status)];
}

const std::vector<Table>& all_tables() {
  static const std::vector<Table> tables = [] {
    TableReader reader;
    for (const TableFile& file : kTableFiles) {
      reader.read(file);
    }
    return reader.finish();
  }();
  return tables;
}

const Table* table_of(std::string_view dialect) {
  const auto found = std::ranges::find(all_tables(), dialect, &Table::dialect);
  return found != all_tables().end() ? &*found : nullptr;
}

const Rule* find_rule(std::string_view key) {
  const Table* table = table_of(key.substr(0, key.find('.')));
  if (table == nullptr) {
    return nullptr;
  }
  const auto found = std::ranges::find(table->rules, key, &Rule::key);
  return found != table->rules.end() ? &*found : nullptr;
}

std::vector<const Rule*> rules_on(std::string_view topic) {
  std::vector<const Rule*> found;
  for (const Table& table : all_tables()) {
    for (const Rule& rule : table.rules) {
      if (rule.topic == topic) {
        found.push_back(&rule);
      }
    }
  }
  return found;
}

std::string mark_of(const Rule& rule) {
  return std::string(name_of(rule.status)) + (rule.source.empty() ? "" : " in " + rule.source);
}

bool is_marked(const Rule& rule) {
  return rule.status != Status::Attested || !table_of(rule.dialect)->marks_only_exceptions;
}

std::vector<Difference> differences_from(const Rule& rule) {
  std::vector<Difference> differences;
  for (const Rule* other : rules_on(rule.topic)) {
    if (other->dialect == rule.dialect) {
      continue;
    }
    const std::string text =
        other->text == rule.text ? fmt::format("As in {}.", upper_case(rule.dialect)) : other->text;
    const auto alike = std::ranges::find(differences, text, &Difference::text);
    if (alike != differences.end()) {
      alike->dialects.push_back(other->dialect);
    } else {
      differences.push_back({{other->dialect}, text});
    }
  }
  if (!rule.elsewhere.empty()) {
    differences.push_back({{}, rule.elsewhere});
  }
  return differences;
}

std::string sentence_of(const Difference& difference) {
  return difference.dialects.empty()
             ? difference.text
             : upper_case(join(difference.dialects, ", ")) + ": " + difference.text;
}

}  // namespace polysetl::rules

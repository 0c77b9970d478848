#include <optional>

#include "compat/source_files.hpp"
#include "dialects/setlb/setlb.hpp"
#include "services/help/relation_graph.hpp"
#include "services/help/storage_lesson.hpp"
#include "services/prompt/session.hpp"
#include "web/engine/bridge/messages.hpp"
#include "web/engine/bridge/requests.hpp"

namespace polysetl::bridge {
namespace {

/// Works out a `Subject` as a prompt would: first the set-up, and then the expression.
class Subject {
 public:
  explicit Subject(const Json& params)
      : session_(options_in(params), input_, output_),
        execution_(session_.execution_for(dialect_in(params))) {
    execute(params.value("setUpPath", "program"), params.value("setUp", ""));
    output_.echoed.reset();
    execute("expression", params.at("expression").get<std::string>() + '\n');
    if (!output_.echoed) {
      throw SourceError("there is no value to show; give an expression that has one");
    }
  }

  [[nodiscard]] const Value& value() const { return *output_.echoed; }
  driver::Execution& execution() { return execution_; }

 private:
  /// Keeps the value that a prompt would show.
  struct EchoKeeper final : PageOutput {
    void echo(const Value& value, const std::string& /*text*/) override { echoed = value; }

    std::optional<Value> echoed;
  };

  static const Dialect& dialect_in(const Json& params) {
    const Dialect& dialect = dialect_called(params.at("dialect"));
    if (!dialect.is_interactive()) {
      throw SourceError(std::string(dialect.name()) +
                        " has no prompt, so its values cannot be drawn");
    }
    return dialect;
  }

  void execute(std::string name, std::string_view code) {
    const auto found = execution_.load({compat::decode_source(std::move(name), code)});
    if (!execution_.can_run()) {
      throw Failure(found);
    }
    if (const driver::Outcome outcome = execution_.run(); !outcome.errors.empty()) {
      throw Failure(outcome.errors);
    }
  }

  Input input_ = page_input();
  EchoKeeper output_;
  prompt::Session session_;
  driver::Execution& execution_;
};

Json describe_word(const help::StoredWord& word) {
  Json fields = Json::array();
  for (const auto& [name, field, value] : word.fields) {
    fields.push_back(
        {{"name", name}, {"first", field.first}, {"width", field.width}, {"value", value}});
  }
  return {{"address", word.address},
          {"depth", word.depth},
          {"octal", cdc::octal(word.bits)},
          {"meaning", word.meaning},
          {"fields", std::move(fields)}};
}

}  // namespace

Json graph(const Json& params) {
  const Subject subject(params);
  const help::Graph drawn = help::graph_of(subject.value());
  Json arrows = Json::array();
  for (const help::Graph::Arrow& arrow : drawn.arrows) {
    arrows.push_back({{"from", arrow.from}, {"to", arrow.to}, {"label", arrow.label}});
  }
  return {{"nodes", drawn.nodes}, {"arrows", std::move(arrows)}};
}

Json words(const Json& params) {
  if (&dialect_called(params.at("dialect")) != &setlb::dialect()) {
    throw SourceError("only a SETLB value is stored in 60-bit words");
  }
  Subject subject(params);
  const help::NamedValue named{params.at("expression"), subject.value()};
  const help::WordListing listing = help::storage_of(
      subject.execution().interpreter(), subject.execution().program(), {&named, 1}, false)[0];
  Json list = Json::array();
  for (const help::StoredWord& word : listing.words) {
    list.push_back(describe_word(word));
  }
  return {{"value", listing.title}, {"words", std::move(list)}};
}

}  // namespace polysetl::bridge

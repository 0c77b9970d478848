#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "services/translate/translation.hpp"

namespace polysetl::cli {

ExitStatus translate_command(Command& command) {
  driver::RunOptions options;
  std::string path;
  std::string target;
  bool is_json = false;
  command.add_operand("FILE", path, "The SETLB or SETL program, or - for standard input")
      ->required();
  command.add_option("--to", target, "The dialect to write it in")
      ->transform(one_of({"setl2"}))
      ->required();
  add_source_options(command, options);
  command.add_flag("--json", is_json,
                   "Write the translation, its matching lines and its notes as JSON");
  command.footer(
      "The result goes to standard output. Notes of where it may differ go to standard error.");
  command.read();

  const Source source = compat::read_source(path, options.settings.host.encoding());
  const translating::Translation translation = translating::translate_to_setl2(source, options);
  if (is_json) {
    write_output(translating::report_as_json(translation));
  } else {
    for (const translating::Finding& finding : translation.findings) {
      show(finding.diagnostic);
    }
    write_output(translation.text.value_or(""));
  }
  return translation.text ? kSuccess : kBadInput;
}

}  // namespace polysetl::cli

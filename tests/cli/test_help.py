"""polysetl help."""

from support import CommandTest


class Help(CommandTest):
    def test_a_name_is_explained_in_each_dialect_that_has_it(self):
        text = self.output("help", "arb")
        headings = [line for line in text.splitlines() if line[:1].isalpha()]
        self.assertEqual(headings, ["SETL2", "SETL", "SETLB", "SETLB", "BALM", "LITTLE"])

    def test_a_dialect_can_be_named_in_either_way(self):
        text = self.output("help", "setl", "split")
        self.assertIn("split(s, p)", text)
        self.assertIn("> [a b c] [one two]", text)
        self.assertEqual(self.output("help", "-d", "SETL", "SPLIT"), text)

    def test_dots_signs_and_glyphs_are_names(self):
        for words in [["nelt."], ["#"], ["↓"], ["--", "#"]]:
            self.assertIn("NELT. S", self.output("help", "setlb", *words))
        self.assertIn(".F. FIRST, LENGTH, X", self.output("help", "little", "f"))

    def test_a_package_procedure_says_what_to_use(self):
        self.assertIn("in the package regex", self.output("help", "regex_find"))
        self.assertIn("regex_find_all", self.output("help", "regex"))

    def test_a_reconstruction_says_that_it_is_one(self):
        self.assertIn("Evidence: reconstructed", self.output("help", "balm", "gensym"))

    def test_a_built_in_that_is_not_supported_says_so(self):
        self.assertIn("SETL: Not supported", self.output("help", "fork"))

    def test_an_unknown_name_gets_suggestions(self):
        for words, advice in [(["sqr"], "did you mean 'sqrt'?"),
                              (["balm", "makevector"], "did you mean 'MAKVECTOR'?"),
                              (["setl", "upper"], "did you mean 'to_upper'?"),
                              (["setl2", "gsub"], "it belongs to SETL"),
                              (["xyzzy"], "there is no help for 'xyzzy'\n")]:
            self.assertIn(advice, self.errors(2, "help", *words))

    def test_with_no_name_it_lists_what_there_is(self):
        self.assertIn("compare", self.output("help"))
        self.assertIn("MAKVECTOR", self.output("help", "balm"))
        self.assertEqual(self.output("help", "run"), self.output("run", "--help"))
        self.assertIn("-d", self.errors(2, "help", "--markdown"))

    def test_a_program_that_is_named_help_still_runs(self):
        self.write("help", "program p; print(6 * 7); end p;")
        self.assertEqual(self.output("help"), "42\n")

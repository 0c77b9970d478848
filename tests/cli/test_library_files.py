"""The built-ins that reach files and the system, each in a folder of its own."""

from support import CommandTest


class Setl2Files(CommandTest):
    def test_fsize_takes_a_file_in_any_mode(self):
        program = """
            f := open("a", "text-out"); printa(f, "abc"); print(fsize(f)); close(f);
            f := open("a", "text-in"); print(fsize(f)); geta(f, line); print(line, fsize(f));
            f := open("a", "text-append"); nprinta(f, "d"); print(fsize(f));
            f := open("b", "binary-out"); putb(f, "abc"); size := fsize(f); close(f);
            print(fsize(open("b", "binary-in")) = size and size > 0);"""
        self.assertEqual(self.output("-e", program), "4\n4\nabc4\n5\nTRUE\n")

    def test_flat_strings_go_to_and_from_files(self):
        self.write("a", "abcdef")
        program = """use string_utility_pak;
            flat_file_put("a", 3, flat_from_setl("XY"));
            print(flat_to_setl(flat_file_get("a", 2, 99)), flat_file_get("none", 1, 1));"""
        self.assertEqual(self.output("-e", program), "bXYef<om>\n")
        self.assertIn("sandbox does not allow", self.errors(1, "--sandbox", "-e", program))

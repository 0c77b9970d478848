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


class SetlFiles(CommandTest):
    def run_setl(self, program, *options):
        return self.output("-d", "setl", *options, "-e", program).splitlines()

    def test_a_name_opens_itself_and_closes_at_its_end(self):
        self.assertEqual(self.run_setl("""
            printa('a', 1, 'x y'); putb('a', 'x y'); print(is_open 'a', fileno 'a'); close('a');
            print([getline 'a' : until eof], is_open 'a');
            reada('a', n); getb('a', s); print(n, s, filepos 'a', filename 3);
            print(getfile 'none', last_error); clear_error; print(last_error = no_error);"""), [
            "#T 3", "['1 x y' '''x y'''] #F", "1 x y 11 a", "* No such file or directory", "#T"])

    def test_reading_and_writing_share_a_position(self):
        self.assertEqual(self.run_setl("""
            f := open('a', 'w+'); putc(f, 'abcdef'); rewind(f);
            print(getn(f, 2)); putc(f, 'X'); print(getc f, filepos f, seek(f, -1, seek_end));
            puts(f, 8, 'Z'); gets(f, 2, 3, s); print(s, fsize f);
            ftrunc(f, 4); close(f);
            print(getfile 'a', open('a', 'n'), filepos open('a', 'a'));"""), [
            "ab", "d 4 5", "bXd 8", "abXd * 4"])

    def test_the_file_system(self):
        self.assertEqual(self.run_setl("""
            putfile('a.x', 'abc'); link('a.x', 'b.x'); rename('b.x', 'c.x'); symlink('gone', 'd.x');
            print(glob '[a-c].x', fsize 'c.x', readlink 'd.x', fexists 'd.x', lexists 'd.x');
            unlink('a.x'); name := 'tXXXXXX'; close(mkstemp(name));
            print(fexists 'a.x', fexists name, name = 'tXXXXXX');"""), [
            "['a.x' 'c.x'] 3 gone #F #T", "#F #T #F"])

    def test_commands_and_the_environment(self):
        self.assertEqual(self.run_setl("""
            setenv('WORD', 'there'); nprint('hello '); print(system('echo $WORD; exit 3'), status);
            print(#filter('tr a b', 300000 * 'a'), filter('tr a b', 'aca'), status, getenv 'NONE');
            setenv('TZ', 'UTC'); print(fdate(86400001, '%d %s %%s'));"""), [
            "hello there", "3 3", "300000 bcb 0 *", "02 001 %s"])

    def test_pipes_from_and_to_commands(self):
        self.assertEqual(self.run_setl("""
            f := open('echo a; echo b; exit 4', 'pipe-from'); print([getline f : until eof]);
            close(f); print(status);
            f := open('sort', 'pipe-to'); puta(f, 'y', 'x'); close(f); print(status);"""), [
            "[a b]", "4", "x", "y", "0"])

    def test_the_sandbox_refuses_everything_but_reading(self):
        self.write("a", "text")
        self.assertEqual(self.run_setl("print(getfile 'a', fsize 'a');", "--sandbox"), ["text 4"])
        for call in [
            "putfile('b', '')", "printa('a', 1)", "open('a', 'r+')", "seek('a', 1)", "unlink('a')",
            "ftrunc('a', 0)", "rename('a', 'b')", "symlink('a', 'b')", "mkstemp(name)", "umask",
            "getfile '../a'", "fsize '..'", "lexists '../a'", "readlink '../a'", "glob '*'",
            "chdir('.')", "getwd", "getenv 'HOME'", "setenv('A')", "system('true')",
            "filter('true')", "open('true', 'pipe-from')", "hostname", "getuid",
        ]:
            with self.subTest(call):
                program = f"name := 'XXXXXX'; x := {call};"
                errors = self.errors(1, "-d", "setl", "--sandbox", "-e", program)
                self.assertIn("the sandbox does not allow", errors)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["a"])
        self.assertEqual(self.read("a"), "text")

    def test_a_refused_feature_is_named(self):
        for call, feature in [
            ("fork", "process control"), ("select(om, 1)", "timers"), ("socketpair", "sockets"),
            ("pack_int 1", "raw memory"), ("open('INT', 'signal')", "signals"),
        ]:
            with self.subTest(call):
                process = self.start("polysetl", "-d", "setl", "-e", f"x := {call};")
                errors = process.communicate()[1]
                self.assertIn(f"not supported: it needs {feature}".encode(), errors)
